"""A fold's body, split by constructor and by the outcomes of its tests on fields.

A test must compare one field with a constant, or with one of the fold's other parameters. Then the
values next to each threshold stand for all values of the field, so the cases are complete, and
each can occur whatever the other arguments are.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from itertools import product
from math import prod

from consequent import tuning
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, CONS, NIL, Kind, Sort, bounds, erase
from consequent.records import record
from consequent.smt.terms import Operator, Term, Terms, subterms
from consequent.smt.theories.axioms.substitution import Substitution
from consequent.smt.theories.folds.recognition import Body

_ORDERED = frozenset({Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR})


class NoKnownRange(Exception):
    """The fold has none of the forms whose range can be worked out."""


@record
class Representative:
    """A value of a tested field: `offset` more than a parameter, or than zero if there is none.

    A Boolean counts as 0 or 1. Where only equality is tested, 1 stands for any other value.
    """

    field: int
    parameter: int | None
    offset: int


@record
class Case:
    """What the fold returns on one constructor, when its tests come out in one way."""

    constructor: str
    fields: tuple[Term, ...]
    tested: tuple[Representative, ...]
    children: Mapping[Term, int]  # a variable for the result on each child, with its field
    result: Term


@record
class _Test:
    """It says `sign * (field - parameter - threshold)` is zero, or at most zero."""

    atom: Term
    parameter: int | None
    threshold: int
    sign: int = 1

    def holds_at(self, offset: int) -> bool:
        difference = self.sign * (offset - self.threshold)
        return difference <= 0 if self.atom.head is Operator.AT_MOST else difference == 0


def constructors_of(program: Program, sort: Sort) -> list[tuple[str, tuple[Sort, ...]]]:
    """Each with the erased sorts of its fields. A list has two, and a set or a number has none."""
    if sort.kind is Kind.LIST:
        return [(NIL, ()), (CONS, (sort.args[0], sort))]
    if sort.kind not in (Kind.DATA, Kind.TUPLE):
        return []
    return [(case.name, tuple(map(erase, case.fields))) for case in program.constructors(sort)]


def cases_of(body: Body, function: Function, position: int) -> list[Case]:
    """Raises `NoKnownRange` unless the fold is total, and sees its children only by recursion."""
    terms, sort = body.terms, function.params[position].sort
    if function.preconditions or sort.cases:
        raise NoKnownRange
    sort, cases = erase(sort), []
    for constructor, sorts in constructors_of(terms.program, sort):
        if any(it != sort and _can_hold(terms.program, it, sort) for it in sorts):
            raise NoKnownRange
        fields = tuple(map(terms.fresh, sorts))
        args = [terms.fresh(erase(param.sort)) for param in function.params]
        args[position] = _construct(terms, constructor, fields, sort)
        step = body.evaluate(function, tuple(args))
        if step.can_fail or any(call.args[position] not in fields for call in step.recursions):
            raise NoKnownRange
        results = {call.result: terms.fresh(call.result.sort) for call in step.recursions}
        children = {results[c.result]: fields.index(c.args[position]) for c in step.recursions}
        result = Substitution(terms, body.budget, results)(step.result)
        for tested, truths in _outcomes(terms, result, fields, args, sort):
            value = Substitution(terms, body.budget, truths)(result)
            if any(fields[it.field] in subterms(value) for it in tested):
                raise NoKnownRange
            cases.append(Case(constructor, fields, tested, children, value))
    return cases


def _can_hold(program: Program, outer: Sort, inner: Sort) -> bool:
    def parts(sort: Sort) -> list[Sort]:
        if sort.kind is not Kind.DATA:
            return list(sort.args)
        return [field for _, fields in constructors_of(program, sort) for field in fields]

    return inner in reachable([outer], parts)


def _construct(terms: Terms, constructor: str, fields: tuple[Term, ...], sort: Sort) -> Term:
    if sort.kind is not Kind.LIST:
        return terms.construct(constructor, fields, sort)
    return terms.cons(*fields) if fields else terms.nil(sort)


def _outcomes(
    terms: Terms, result: Term, fields: tuple[Term, ...], args: list[Term], folded: Sort
) -> Iterator[tuple[tuple[Representative, ...], dict[Term, Term]]]:
    """Each way in which the tests can come out together, with the truth of each test."""
    by_field = []
    for index, field in enumerate(fields):
        tests = [it for atom in subterms(result) if (it := _test(terms, atom, field, args))]
        if not tests:
            continue
        if field.sort == folded or len({test.parameter for test in tests}) > 1:
            raise NoKnownRange
        distinct = {tuple(it.holds_at(n) for it in tests): n for n in _offsets(field, tests)}
        by_field.append(
            [
                (Representative(index, tests[0].parameter, n), [(t, t.holds_at(n)) for t in tests])
                for n in distinct.values()
            ]
        )
    if prod(map(len, by_field)) > tuning.MOST_FOLD_CASES:
        raise NoKnownRange
    for chosen in product(*by_field):
        truths = {test.atom: terms.boolean(truth) for _, own in chosen for test, truth in own}
        yield tuple(representative for representative, _ in chosen), truths


def _offsets(field: Term, tests: list[_Test]) -> list[int]:
    if field.sort != BIG_INT and (field.sort == BOOLEAN or tests[0].parameter is not None):
        return [0, 1]
    near = {0, *(test.threshold + step for test in tests for step in (-1, 0, 1))}
    limits = bounds(field.sort)
    inside = (n for n in near if limits is None or limits[0] <= n <= limits[1])
    return sorted(inside, key=lambda n: (-abs(n), n))  # the last of each outcome is kept


def _test(terms: Terms, atom: Term, field: Term, args: list[Term]) -> _Test | None:
    """None if the term is no test of this field that representatives can settle."""
    if field.sort == BOOLEAN:
        return _Test(atom, None, 1) if atom is field else None
    if atom.head is Operator.EQUAL and field in atom.args and field.sort != BIG_INT:
        (other,) = (arg for arg in atom.args if arg is not field)
        if other in args and other.sort == field.sort:
            return _Test(atom, args.index(other), 0)
    if field.sort.kind not in _ORDERED:
        return None
    if atom.head is Operator.AT_MOST:
        constant, factors = linear_parts(terms.offset(atom.args[0], -atom.data))
    elif atom.head is Operator.EQUAL and atom.args[0].sort.kind in _ORDERED:
        constant, factors = linear_parts(terms.subtract(*atom.args))
    else:
        return None
    sign = factors.pop(field, 0)
    if abs(sign) != 1:
        return None
    match list(factors.items()):
        case []:
            return _Test(atom, None, -sign * constant, sign)
        # No `Int` lies above `Int.MaxValue`, so only a `BigInt` has every outcome.
        case [(other, factor)] if other in args and factor == -sign and field.sort == BIG_INT:
            return _Test(atom, args.index(other), -sign * constant, sign)
    return None


def linear_parts(term: Term) -> tuple[int, dict[Term, int]]:
    """An integer term's constant, and the factor of each of its other summands."""
    if term.head is Operator.INTEGER:
        return term.data, {}
    if term.head is Operator.SUM:
        return term.data[0], dict(zip(term.args, term.data[1], strict=True))
    return 0, {term: 1}
