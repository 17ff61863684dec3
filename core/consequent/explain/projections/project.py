"""Finding the two projections. Each is checked to follow from its side."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import combinations, permutations

from consequent.explain.explanation import Projections
from consequent.explain.projections.cases import Case, cases
from consequent.explain.projections.notation import Notation
from consequent.explain.projections.sides import Sides
from consequent.logic.expressions import CheckKind
from consequent.logic.runs import Variable
from consequent.logic.sorts import Kind
from consequent.logic.terms import Head, Term, subterms
from consequent.obligations.budget import Budget, OutOfBudget
from consequent.obligations.obligation import Obligation
from consequent.solver.entailment import Entailment, Undecided

# With more, a projection is too long to help anyone.
_MOST_LISTS = 9
_MOST_CLAUSES = 6
_WORK = 1_500_000
_ATOMS = frozenset({Head.EQUAL, Head.AT_MOST, Head.MEMBER, Head.IS_SUFFIX})


@dataclass(frozen=True, slots=True)
class Projected:
    """Conjunctions over the free sets of `sides`."""

    case: Case
    sides: Sides
    list_side: list[Term]
    set_side: list[Term]
    is_list_side_exact: bool
    is_set_side_exact: bool
    clash: list[Term]  # the part of `list_side` that `set_side` contradicts


def projections(
    obligation: Obligation, names: Mapping[Variable, str], budget: Budget
) -> Projections | None:
    found = project(obligation, names, budget)
    if found is None:
        return None
    terms, show = found.sides.terms, Notation(found.sides.terms, found.sides.names).show

    def lines(parts: list[Term]) -> str:
        texts = [f"({show(p)})" if p.head is Head.OR and parts[1:] else show(p) for p in parts]
        return " ∧\n".join(texts) or "true"

    clash = show(terms.and_(*found.clash))
    conflict = f"the lists require {clash}, which the other side rules out, so no run fails here"
    if not found.clash:
        conflict = "the sets and arithmetic cannot hold, whatever the lists are"
    tests = found.case.tests
    return Projections(
        lines(found.list_side),
        lines(found.set_side),
        found.is_list_side_exact,
        found.is_set_side_exact,
        conflict,
        Notation(terms, found.case.names).show(terms.and_(*tests)) if tests else "",
    )


def project(
    obligation: Obligation, names: Mapping[Variable, str], budget: Budget
) -> Projected | None:
    """Of the case with the most lists. None if its proof takes more than lists and sets."""
    if obligation.target.kind in (CheckKind.TERMINATION, CheckKind.SOLVE, CheckKind.CONSISTENCY):
        return None
    with suppress(OutOfBudget, Undecided):
        budget = budget.portion(_WORK)
        split = [(case, Sides(case)) for case in cases(obligation, names, budget)]
        for case, sides in sorted(split, key=lambda pair: -len(pair[1].lists)):
            if not 0 < len(sides.lists) <= _MOST_LISTS:
                continue
            with (
                Entailment(obligation.program, case.terms, budget, sides.list_side) as lists,
                Entailment(obligation.program, case.terms, budget, _not_empty(sides)) as sets,
            ):
                if lists.model([]) is None:
                    continue  # no run goes this way
                if lists.model(sides.set_side) is not None:
                    return None
                return _Projector(sides, lists, sets).project(case)
    return None


def _not_empty(sides: Sides) -> list[Term]:
    terms = sides.terms
    return [terms.less(terms.zero, terms.size(sides.sigma(whole))) for whole in sides.lists]


class _Projector:
    def __init__(self, sides: Sides, lists: Entailment, sets: Entailment) -> None:
        self._sides = sides
        self._terms = sides.terms
        self._lists = lists
        self._sets = sets

    def project(self, case: Case) -> Projected | None:
        sides, terms, sets = self._sides, self._terms, self._sets
        other = [sides.on_sets(part) for part in sides.set_side]
        facts = self._lists.consequences(list(dict.fromkeys(self._candidates())))
        known = sets.independent(list(dict.fromkeys(map(sides.on_sets, facts))))
        for _ in range(_MOST_CLAUSES):
            clause = self._missing_clause([*known, *other])
            if clause is None:
                break
            known.append(clause)
        needed = sets.core([*known, *other])
        if needed is None:
            return None
        clash = [part for part in known if part in needed]
        shared = [sides.on_sets(part) for part in sides.set_side if sides.is_shared(part)]
        if sets.core([*clash, *shared]) is None:
            # What the numbers imply is then best said as the opposite of what the lists do.
            shown = [terms.not_(terms.and_(*clash))]
        else:
            shown = sets.core(shared, given=clash) or []
        assert sets.entails(other, terms.and_(*shown))
        is_whole = sets.entails(shown, terms.and_(*other))
        return Projected(case, sides, known, shown, self._is_exact(known), is_whole, clash)

    def _candidates(self) -> Iterator[Term]:
        """Short facts about lists that can be said of sets. Those to keep come first."""
        sides, terms = self._sides, self._terms
        pairs = [(x, y) for x, y in permutations(sides.lists, 2) if x.sort == y.sort]
        yield from (terms.is_nil(whole) for whole in sides.lists)
        yield from (terms.equal(x, y) for x, y in pairs)
        yield from (f for f in sides.list_side if any(a.head is Head.SUFFIX_AT for a in f.args))
        yield from (terms.is_suffix(x, y) for x, y in pairs)
        for gap in (1, 2, 3):
            yield from (
                terms.equal(terms.length(x), terms.offset(terms.length(y), gap)) for x, y in pairs
            )
        viewed = {t.args[0] for t in subterms(*sides.set_side) if t.head is Head.CONTENT}
        for x, y in pairs:
            if x in viewed and y in viewed:
                for element in (e for e in sides.elements if e.sort == x.sort.args[0]):
                    first = terms.elements([element], terms.content(x).sort)
                    yield terms.equal(terms.content(x), terms.union(first, terms.content(y)))
                yield terms.subset(terms.content(x), terms.content(y))
        yield from (terms.not_(terms.is_nil(whole)) for whole in sides.lists)
        yield from (terms.differ(x, y) for x, y in pairs)
        yield from (terms.not_(terms.is_suffix(x, y)) for x, y in pairs)

    def _missing_clause(self, formulas: list[Term]) -> Term | None:
        """A consequence of the list side that rules out a model of the formulas."""
        sides, terms = self._sides, self._terms
        asked = [t for t in subterms(*sides.set_side) if t.head in _ATOMS and sides.is_shared(t)]
        lengths = [terms.length(whole) for whole in sides.lists]
        comparisons = [terms.at_most(x, y) for x, y in permutations(lengths, 2)]
        bounds = [
            terms.at_most(terms.size(view), terms.length(view.args[0]))
            for view in subterms(*sides.set_side)
            if view.head is Head.CONTENT
        ]
        positive = (c.args[0] if c.head is Head.NOT else c for c in self._candidates())
        atoms = list(dict.fromkeys([*bounds, *asked, *positive, *comparisons]))
        model = self._sets.model(formulas, reading=[sides.on_sets(atom) for atom in atoms])
        if model is None:
            return None
        literals = [a if model.holds(sides.on_sets(a)) else terms.not_(a) for a in atoms]
        impossible = self._lists.core(literals)
        if impossible is None:
            return None
        return terms.or_(*(terms.not_(sides.on_sets(literal)) for literal in impossible))

    def _is_exact(self, known: list[Term]) -> bool:
        """Sets that form a chain are the σ's of lists, whose lengths then settle the list side."""
        sides, terms = self._sides, self._terms
        if sides.elements and not set(sides.elements).isdisjoint(subterms(*sides.set_side)):
            return False
        views = (Head.CONTENT, Head.HEADS, Head.MEMBER)
        if any(term.head in views for term in subterms(*sides.set_side)):
            return False
        needs = [
            terms.or_(terms.is_suffix(x, y), terms.is_suffix(y, x))
            for x, y in combinations(sides.lists, 2)
            if x.sort == y.sort
        ]
        for fact in sides.list_side:
            tail = next((arg for arg in fact.args if arg.head is Head.TAIL), None)
            if tail is not None:
                part = next(arg for arg in fact.args if arg is not tail)
                length = terms.maximum(terms.offset(terms.length(tail.args[0]), -1), terms.zero)
                needs.append(terms.equal(terms.length(part), length))
            elif any(arg.head is Head.HEAD for arg in fact.args):
                continue
            elif all(map(_is_about_suffixes, subterms(fact))):
                needs.append(fact)
            else:
                return False
        return self._sets.entails(known, sides.on_sets(terms.and_(*needs)))


def _is_about_suffixes(term: Term) -> bool:
    if term.head is Head.VARIABLE:
        return term.sort.kind is Kind.LIST
    return term.head not in (Head.CONS, Head.APPEND, Head.REVERSE)
