"""The exact range of a fold, and whether the fold is sufficiently surjective.

A fold is sufficiently surjective if, for any number, all values that are deep enough share their
result with more than that number of others. docs/internals/folds.md has the argument for each form.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from functools import reduce
from itertools import product

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.sorts import BIG_INT, Kind, Sort
from consequent.records import record
from consequent.smt.backend import Backend, Unsatisfiable
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.axioms.substitution import Substitution
from consequent.smt.theories.folds.cases import Case, NoKnownRange, Representative, linear_parts


@record
class Rule:
    """A case that adds `weight`, and a multiple of some fields, to the results on its children."""

    constructor: str
    sorts: tuple[Sort, ...]  # of the fields
    tested: tuple[Representative, ...]
    children: tuple[int, ...]
    weight: int
    summed: tuple[tuple[int, int], ...] = ()  # each a field and its factor
    gathered: tuple[int, ...] = ()  # the fields that go into a collection


@record
class Truths:
    """The range of a fold into `Boolean`."""

    values: frozenset[bool]


@record
class Heights:
    """All the integers from `least` up."""

    least: int


@record
class Sums:
    """The total weights of the trees that these rules can build."""

    rules: tuple[Rule, ...]


@record
class Collections:
    """The sets, bags or lists of the elements that these rules gather. A weight counts elements."""

    kind: Kind
    rules: tuple[Rule, ...]

    @property
    def can_be_empty(self) -> bool:
        return 0 in _leaf_weights(self.rules)


Range = Truths | Heights | Sums | Collections


def range_of(terms: Terms, budget: Budget, cases: Sequence[Case], result: Sort) -> Range:
    """Raises `NoKnownRange` unless the cases have one of the four forms."""
    if result.kind is Kind.BOOLEAN:
        return _truths(terms, budget, cases)
    if result.kind in (Kind.SET, Kind.BAG, Kind.LIST):
        return _collections(cases, result.kind)
    if result.kind not in (Kind.BIG_INT, Kind.MACHINE_INT):
        raise NoKnownRange
    if any(_compares(case) for case in cases):
        return _heights(terms, budget, cases)
    rules = tuple(map(_sum_rule, cases))
    # A machine integer could overflow on the way to a total that fits.
    if result != BIG_INT and any(rule.weight < 0 or rule.summed for rule in rules):
        raise NoKnownRange
    return Sums(rules)


def is_sufficiently_surjective(found: Range, has_several_values: Callable[[Sort], bool]) -> bool:
    """It is not if all deep values are one chain of equal links, as with Peano numbers."""
    if isinstance(found, Truths | Heights):
        return True
    inner = [rule for rule in found.rules if rule.children]
    if len(inner) != 1 or (isinstance(found, Collections) and found.kind is Kind.SET):
        return True
    (link,) = inner
    fixed = {*link.children, *link.gathered, *(it.field for it in link.tested)}
    varies = any(has_several_values(s) for i, s in enumerate(link.sorts) if i not in fixed)
    return varies or len(link.children) > 1 or link.weight == 0


def _truths(terms: Terms, budget: Budget, cases: Sequence[Case]) -> Truths:
    tables: list[tuple[set[bool], bool]] = []  # the children's results, and what they give
    for case in cases:
        if 2 ** len(case.children) > tuning.MOST_FOLD_CASES:
            raise NoKnownRange
        for truths in product((False, True), repeat=len(case.children)):
            given = dict(zip(case.children, map(terms.boolean, truths), strict=True))
            value = Substitution(terms, budget, given)(case.result)
            if value.head is not Operator.BOOLEAN:
                raise NoKnownRange
            tables.append((set(truths), value.data))
    values: set[bool] = set()
    while (more := {value for needed, value in tables if needed <= values}) != values:
        values = more
    return Truths(frozenset(values))


def _compares(case: Case) -> bool:
    return any(part.head is Operator.ITE for part in linear_parts(case.result)[1])


def _heights(terms: Terms, budget: Budget, cases: Sequence[Case]) -> Heights:
    """Each case is a constant, or the greatest or least of its children plus 0 or 1."""
    leaves = [case.result.data for case in cases if case.result.head is Operator.INTEGER]
    inner = [case for case in cases if case.result.head is not Operator.INTEGER]
    steps = [_height_step(terms, budget, case) for case in inner]
    forks = [step for step, case in zip(steps, inner, strict=True) if len(case.children) > 1]
    if 1 not in steps or not forks or not leaves:
        raise NoKnownRange
    return Heights(min(leaves))


def _height_step(terms: Terms, budget: Budget, case: Case) -> int:
    # In a context of its own, since a remembered range skips these questions.
    with closing(Backend()) as backend:
        for step, choose in (
            product((1, 0), (terms.maximum, terms.minimum)) if case.children else ()
        ):
            differs = terms.differ(case.result, terms.offset(reduce(choose, case.children), step))
            answer = backend.check([differs], budget, tuning.WORK_PER_HEIGHT_CASE)
            if isinstance(answer, Unsatisfiable):
                return step
    raise NoKnownRange


def _sum_rule(case: Case) -> Rule:
    weight, factors = linear_parts(case.result)
    children, summed = [], []
    for part, factor in factors.items():
        if part in case.children and factor == 1:
            children.append(case.children[part])
        elif part in case.fields and part.sort == BIG_INT:
            summed.append((case.fields.index(part), factor))
        else:
            raise NoKnownRange
    sorts = tuple(field.sort for field in case.fields)
    return Rule(case.constructor, sorts, case.tested, tuple(children), weight, tuple(summed))


def _collections(cases: Sequence[Case], kind: Kind) -> Collections:
    rules = tuple(map(_gathering_rule, cases))
    # The weights that one more inner node can add, with leaves for its other children.
    leaves = _leaf_weights(rules)
    growths = {
        rule.weight + (len(rule.children) - 1) * leaf
        for rule in rules
        for leaf in leaves
        if rule.children
    }
    # Without a formula for its size, a set or bag must be able to have any.
    has_every_size = bool(leaves) and min(leaves) <= 1 and (1 in growths or kind is Kind.SET)
    if not any(growths) or not (has_every_size or kind is Kind.LIST):
        raise NoKnownRange
    return Collections(kind, rules)


def _leaf_weights(rules: Sequence[Rule]) -> set[int]:
    return {rule.weight for rule in rules if not rule.children}


def _gathering_rule(case: Case) -> Rule:
    children, gathered, weight = [], [], 0
    for is_element, piece in pieces(case.result):
        if is_element:
            weight += 1
            gathered += _fields_of(piece, case)
        elif piece in case.children:
            children.append(case.children[piece])
        else:
            raise NoKnownRange
    used = [*children, *gathered]
    if len(set(used)) < len(used):
        raise NoKnownRange
    sorts = tuple(field.sort for field in case.fields)
    return Rule(case.constructor, sorts, case.tested, tuple(children), weight, (), tuple(gathered))


def pieces(collection: Term) -> Iterator[tuple[bool, Term]]:
    """What is put together, in order. Each piece says whether it is an element or a collection."""
    head, args = collection.head, collection.args
    if head in (Operator.UNION, Operator.APPEND):
        yield from (piece for arg in args for piece in pieces(arg))
    elif head is Operator.CONS:
        yield True, args[0]
        yield from pieces(args[1])
    elif head in (Operator.ELEMENTS, Operator.NIL):
        yield from ((True, arg) for arg in args)
    elif head is Operator.STORE and args[0].head is Operator.ELEMENTS and _is_one(args[2]):
        yield True, args[1]
    else:
        yield False, collection


def _is_one(count: Term) -> bool:
    return count.head is Operator.INTEGER and bool(count.data == 1)


def _fields_of(element: Term, case: Case) -> list[int]:
    """An element must be able to have any value, so it is a field or a tuple of fields."""
    if element.head is Operator.CONSTRUCT and element.sort.kind is Kind.TUPLE:
        return [field for part in element.args for field in _fields_of(part, case)]
    if element not in case.fields:
        raise NoKnownRange
    return [case.fields.index(element)]
