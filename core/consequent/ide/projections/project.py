"""Finding the two projections. Each is checked to follow from its side."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import combinations, islice, permutations

from consequent import tuning
from consequent.ide.goals.result import Fact
from consequent.ide.projections.notation import Notation
from consequent.ide.projections.result import Projections
from consequent.ide.projections.sides import Sides
from consequent.ide.reasons.cases import Case, cases
from consequent.ide.reasons.result import KNOWN, NEEDED_TO_FAIL, Reason
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.sorts import Kind
from consequent.prover.entailment import Entailment, Undecided
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.vcgen.obligation import Obligation

_ATOMS = frozenset({Operator.EQUAL, Operator.AT_MOST, Operator.MEMBER, Operator.IS_SUFFIX})


@record
class Projected:
    """Conjunctions over the free sets of `sides`."""

    case: Case
    sides: Sides
    list_side: list[Term]
    set_side: list[Term]
    is_list_side_exact: bool
    is_set_side_exact: bool
    clash: list[Term]  # the part of `list_side` that `set_side` contradicts
    opposed: list[Term]  # the part of the set side that does so, before it is projected


def projections(
    obligation: Obligation, vocabulary: Vocabulary, budget: Budget
) -> Projections | None:
    found = project(obligation, vocabulary, budget)
    if found is None:
        return None
    terms, show = found.sides.terms, Notation(found.sides.terms, found.sides.names).show

    def lines(parts: list[Term]) -> str:
        texts = [f"({show(p)})" if p.head is Operator.OR and parts[1:] else show(p) for p in parts]
        return " ∧\n".join(texts) or "true"

    conflict = f"these contradict each other, because of {show(terms.and_(*found.clash))}"
    if not found.clash:
        conflict = "that is impossible, whatever the lists are"
    return Projections(
        lines(found.list_side),
        lines(found.set_side),
        found.is_list_side_exact,
        found.is_set_side_exact,
        conflict,
        found.case.condition,
        _reason(found),
    )


def _reason(found: Projected) -> Reason | None:
    """The conflict in Scala. None if the lists have no part in it."""
    sides, case = found.sides, found.case
    if not found.clash:
        return None
    given = [Fact(sides.in_scala(part), "the lists give this") for part in found.clash]
    tests = set(map(case.printer.show, case.tests))
    denied = [it for it in found.opposed if it in sides.denial]
    known = [sides.in_scala(it) for it in found.opposed if it not in denied]
    opposed = [Fact(text, KNOWN) for text in known if text not in tests]
    opposed += (Fact(sides.in_scala(part), NEEDED_TO_FAIL) for part in denied)
    if len(given) + len(opposed) > tuning.MOST_REASON_LINES or not denied:
        opposed = [Fact(sides.in_scala(part), NEEDED_TO_FAIL) for part in found.set_side]
    facts = (*given, *opposed)
    conclusion = f"these cannot {'both' if len(facts) == 2 else 'all'} be true, so no run fails"
    return Reason(facts, conclusion, case.condition)


def project(obligation: Obligation, vocabulary: Vocabulary, budget: Budget) -> Projected | None:
    """Of the case with the most lists. None if its proof takes more than lists and sets."""
    with suppress(OutOfBudget, Undecided):
        budget = budget.portion(tuning.REASON_WORK)
        split = [(case, Sides(case)) for case in cases(obligation, vocabulary, budget)]
        split = [pair for pair in split if 0 < len(pair[1].lists) <= tuning.MOST_PROJECTED_LISTS]
        for case, sides in sorted(split, key=lambda pair: -len(pair[1].lists)):
            ask = partial(Entailment, obligation.program, case.terms, budget)
            with ask(sides.list_side) as lists:
                if lists.model([]) is not None:  # else no run goes this way
                    return _Projector(sides, lists, ask).project(case)
    return None


class _Projector:
    def __init__(
        self, sides: Sides, lists: Entailment, ask: Callable[[list[Term]], Entailment]
    ) -> None:
        terms = self._terms = sides.terms
        self._sides = sides
        self._lists = lists
        not_empty = [terms.less(terms.zero, terms.size(sides.sigma(x))) for x in sides.lists]
        # Each question gets a query of its own, since unused sets make all answers slower.
        self._sets = partial(ask, not_empty)
        self._pairs = [(x, y) for x, y in permutations(sides.lists, 2) if x.sort == y.sort]

    def project(self, case: Case) -> Projected | None:
        sides, terms = self._sides, self._terms
        facts = self._lists.consequences(list(dict.fromkeys(self._shapes())))
        facts += self._contents(facts)
        with self._sets() as sets:
            known = sets.independent(list(dict.fromkeys(map(sides.on_sets, facts))))
        other = [sides.on_sets(part) for part in sides.set_side]
        with self._sets() as sets:
            while (needed := sets.core([*known, *other])) is None:
                clause = self._missing_clause([*known, *other])
                if clause is None or len(known) > tuning.MOST_PROJECTED_CONJUNCTS:
                    return None
                known.append(clause)
            clash = [part for part in known if part in needed]
            shown = [part for part in other if part in needed]
            if not all(sides.is_shared(p) for p in sides.set_side if sides.on_sets(p) in shown):
                # What the numbers imply is then best said as the opposite of what the lists do.
                shown = [terms.not_(terms.and_(*clash))]
            opposed = [part for part in sides.set_side if sides.on_sets(part) in needed]
            is_whole = set(shown) == set(other) or shown == [terms.false]
            return Projected(
                case, sides, known, shown, self._is_exact(known, sets), is_whole, clash, opposed
            )

    def _shapes(self) -> Iterator[Term]:
        """Short facts about lists that can be said of their σ's. Those to keep come first."""
        terms, lists, pairs = self._terms, self._sides.lists, self._pairs
        yield from (terms.is_nil(whole) for whole in lists)
        yield from (terms.equal(x, y) for x, y in pairs)
        yield from (terms.is_suffix(x, y) for x, y in pairs)
        yield from (self._is_longer(x, y, gap) for gap in (1, 2, 3) for x, y in pairs)
        yield from (terms.not_(terms.is_nil(whole)) for whole in lists)
        yield from (terms.differ(x, y) for x, y in pairs)
        yield from (terms.not_(terms.is_suffix(x, y)) for x, y in pairs)

    def _is_longer(self, longer: Term, shorter: Term, gap: int) -> Term:
        terms = self._terms
        return terms.equal(terms.length(longer), terms.offset(terms.length(shorter), gap))

    def _contents(self, shapes: list[Term]) -> list[Term]:
        """What these shapes mean for the contents that the other side speaks of."""
        terms = self._terms
        viewed = {t.args[0] for t in subterms(*self._sides.set_side) if t.head is Operator.CONTENT}
        empty = (x for x in self._sides.lists if x in viewed and terms.is_nil(x) in shapes)
        found = [terms.is_empty(terms.content(x)) for x in empty]
        for x, y in self._pairs:
            if x in viewed and y in viewed and terms.is_suffix(y, x) in shapes:
                whole, rest = terms.content(x), terms.content(y)
                heads = (e for e in self._sides.elements if self._is_longer(x, y, 1) in shapes)
                firsts = (
                    terms.elements([e], whole.sort) for e in heads if e.sort == x.sort.args[0]
                )
                exact = (terms.equal(whole, terms.union(first, rest)) for first in firsts)
                found += [*islice((it for it in exact if self._lists.entails([], it)), 1)] or [
                    terms.subset(rest, whole)
                ]
        return [fact for fact in found if self._lists.entails([], fact)]

    def _missing_clause(self, formulas: list[Term]) -> Term | None:
        """A consequence of the list side that rules out a model of the formulas."""
        sides, terms = self._sides, self._terms
        parts = list(subterms(*sides.set_side))
        asked = [part for part in parts if part.head in _ATOMS and sides.is_shared(part)]
        lengths = [terms.length(whole) for whole in sides.lists]
        related = [terms.is_suffix(x, y) for x, y in self._pairs]
        related += [terms.at_most(x, y) for x, y in permutations(lengths, 2)]
        contents = (part for part in parts if part.head is Operator.CONTENT)
        bounds = [terms.at_most(terms.size(view), terms.length(*view.args)) for view in contents]
        for atoms in (asked, [*asked, *related], [*bounds, *asked, *related]):
            with self._sets() as sets:
                model = sets.model(formulas, reading=[sides.on_sets(atom) for atom in atoms])
                assert model is not None
                literals = [a if model.holds(sides.on_sets(a)) else terms.not_(a) for a in atoms]
            impossible = self._lists.core(
                list(dict.fromkeys(literals)), rounds=tuning.PROJECTION_ROUNDS
            )
            if impossible is not None:
                return terms.or_(*(terms.not_(sides.on_sets(literal)) for literal in impossible))
        return None

    def _is_exact(self, known: list[Term], sets: Entailment) -> bool:
        """Sets that form a chain are the σ's of lists, whose lengths then settle the list side."""
        sides, terms = self._sides, self._terms
        if sides.elements and not set(sides.elements).isdisjoint(subterms(*sides.set_side)):
            return False
        views = (Operator.CONTENT, Operator.HEADS, Operator.MEMBER)
        if any(term.head in views for term in subterms(*sides.set_side)):
            return False
        needs = [
            terms.or_(terms.is_suffix(x, y), terms.is_suffix(y, x))
            for x, y in combinations(sides.lists, 2)
            if x.sort == y.sort
        ]
        for fact in sides.list_side:
            tail = next((arg for arg in fact.args if arg.head is Operator.TAIL), None)
            if tail is not None:
                part = next(arg for arg in fact.args if arg is not tail)
                length = terms.maximum(terms.offset(terms.length(tail.args[0]), -1), terms.zero)
                needs.append(terms.equal(terms.length(part), length))
            elif any(arg.head in (Operator.HEAD, Operator.SUFFIX_AT) for arg in fact.args):
                continue
            elif all(map(_is_about_suffixes, subterms(fact))):
                needs.append(fact)
            else:
                return False
        return sets.entails(known, sides.on_sets(terms.and_(*needs)))


def _is_about_suffixes(term: Term) -> bool:
    if term.head is Operator.VARIABLE:
        return term.sort.kind is Kind.LIST
    return term.head not in (Operator.CONS, Operator.APPEND, Operator.REVERSE)
