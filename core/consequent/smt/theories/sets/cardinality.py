"""Sizes of sets, reduced to linear arithmetic.

A size is the number of distinct named elements in the set, plus the flow of the others through a
`Network`. This is the reduction of Kuncak and Rinard, "Towards Efficient Satisfiability Checking
for Boolean Algebra with Presburger Arithmetic", without listing the Venn regions. It is exact, so
it decides any Boolean combination of equations and sizes.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

from consequent import tuning
from consequent.ir.graphs import reachable
from consequent.ir.sorts import Sort
from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.agenda import LemmaGroup
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.sets.diagrams import Diagrams, atoms_of, narrow_order
from consequent.smt.theories.sets.network import Network, Region, TooWide, build_network


@record
class _Encoding:
    covers: tuple[int, ...]  # how many points, sizes, equations and denials there were
    guard: Term
    network: Network


class Cardinality:
    """For the sets of one sort."""

    def __init__(self, context: Context, sort: Sort, points: Collection[Term]) -> None:
        self._context = context
        self._terms = context.terms
        self._sort = sort
        self._points = points
        self.sizes: list[Term] = []
        self._atoms: dict[Term, list[Term]] = {}
        self._encodings: list[_Encoding] = []
        self._scope: LemmaGroup | None = None

    def measured(self, links: Sequence[Term] = ()) -> list[Term]:
        """The equations that are connected to some size."""
        if not self.sizes:
            return []
        equations = list(dict.fromkeys([*self._context.index.equations[self._sort], *links]))
        equations_of: dict[Term, list[Term]] = {}
        for equation in equations:
            for atom in self._atoms_of(equation):
                equations_of.setdefault(atom, []).append(equation)
        connected = reachable(
            (atom for size in self.sizes for atom in self._atoms_of(size.args[0])),
            lambda t: self._atoms_of(t) if t.head is Operator.EQUAL else equations_of.get(t, ()),
        )
        return [term for term in connected if term.head is Operator.EQUAL]

    def regions(self, model: Model, links: Sequence[Term]) -> list[Region] | None:
        """None if the model is not exact yet. `links` are equations that hold by congruence."""
        if not self.sizes:
            return []
        network = self.network(model, links)
        if network is None:
            return None
        is_small = self._context.is_small_enough(network.total, model.integer(network.total))
        return network.regions(model) if is_small else None

    def network(self, model: Model, links: Sequence[Term]) -> Network | None:
        """The one that covers all the sizes. If the model has none, the next model will."""
        coverage = self._coverage(self.measured())
        for encoding in self._encodings:
            if encoding.covers == coverage and model.holds(encoding.guard):
                return encoding.network
        self._encode(model, self.measured(links))
        return None

    def _atoms_of(self, term: Term) -> list[Term]:
        if term not in self._atoms:
            self._atoms[term] = atoms_of(term)
        return self._atoms[term]

    def _coverage(self, equations: list[Term]) -> tuple[int, ...]:
        denials = sum(equation in self._context.index.denied for equation in equations)
        return len(self._points), len(self.sizes), len(equations), denials

    def _encode(self, model: Model, equations: list[Term]) -> None:
        context, terms = self._context, self._terms
        expressions = [*(size.args[0] for size in self.sizes), *equations]
        diagrams = Diagrams(narrow_order([self._atoms_of(term) for term in expressions]))
        guard, network = self._smallest_network(model, diagrams, expressions, equations)
        lemmas = [*network.lemmas, *self._definitions(network, diagrams, equations)]

        if guard is terms.true:
            if self._scope is not None:
                self._scope.retired = True
            self._scope = context.assume_for_now(lemmas)
        else:
            context.assume_consequence(terms.implies(guard, terms.and_(*lemmas)))
            context.prefer(guard)
        for equation in equations:
            context.watch(equation)
        self._encodings.append(_Encoding(self._coverage(equations), guard, network))

    def _smallest_network(
        self, model: Model, diagrams: Diagrams, expressions: list[Term], equations: list[Term]
    ) -> tuple[Term, Network]:
        context, terms = self._context, self._terms
        measured = dict.fromkeys(diagrams.of(term) for term in expressions)
        empty = {diagrams.of(equation) for equation in equations if context.is_assumed(equation)}
        holding = {eq: eq for eq in equations if model.holds(eq) and not context.is_assumed(eq)}
        vanishing = {
            terms.at_most(size, terms.zero): size.args[0]
            for size in self.sizes
            if model.integer(size) == 0
        }
        attempts: tuple[dict[Term, Term], ...] = ({}, holding, holding | vanishing)
        for conditions in attempts:
            limit = None if conditions is attempts[-1] else tuning.MOST_VENN_STATES
            left_out = empty | {diagrams.of(term) for term in conditions.values()}
            try:
                network = build_network(context, diagrams, measured, left_out, limit)
            except TooWide:
                continue
            return terms.and_(*conditions), network
        raise AssertionError("the last attempt has no limit")

    def _definitions(
        self, network: Network, diagrams: Diagrams, equations: list[Term]
    ) -> list[Term]:
        terms, lemmas = self._terms, []
        firsts = self._first_names()
        for size in self.sizes:
            (whole,) = size.args
            named = (terms.and_(first, terms.member(p, whole)) for p, first in firsts.items())
            total = terms.add(terms.count(named), network.counts[diagrams.of(whole)])
            lemmas.append(terms.equal(size, total))
        for equation in equations:
            left, right = equation.args
            agree = terms.and_(
                terms.at_most(network.counts[diagrams.of(equation)], terms.zero),
                *(terms.equal(terms.member(p, left), terms.member(p, right)) for p in firsts),
            )
            is_denied = equation in self._context.index.denied
            lemmas.append((terms.equal if is_denied else terms.implies)(equation, agree))
        capacity = self._context.cardinality(self._sort.args[0])
        if capacity is not None:
            used = terms.add(terms.count(firsts.values()), network.total)
            lemmas.append(terms.at_most(used, terms.integer(capacity)))
        self._context.budget.spend(5 * len(firsts) * len(lemmas))
        return lemmas

    def _first_names(self) -> dict[Term, Term]:
        """For each named element: no earlier one is equal to it."""
        terms = self._terms
        firsts = {point: terms.true for point in self._points if point.head is Operator.INTEGER}
        for point in self._points:
            if point not in firsts:
                self._context.budget.spend(5 * len(firsts))
                firsts[point] = terms.and_(*(terms.differ(point, other) for other in firsts))
        return firsts
