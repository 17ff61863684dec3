"""Venn regions, counted as a flow.

An element without a name goes down a decision diagram, one atom at a time. A state is what remains
to be decided of each measured expression, so regions that no expression tells apart any more
merge. Counts along the edges form a flow, and any integer flow splits back into paths, which are
regions. A chain of n sets takes O(n) variables, where its Venn diagram has 2^n regions.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import field

from consequent.ir.sorts import BIG_INT
from consequent.ir.values import Value
from consequent.records import record
from consequent.smt.terms import Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.diagrams import ALWAYS, Diagrams

# Pairs of a measured diagram and what is left of it.
_State = tuple[tuple[int, int], ...]
_END: _State = ()


class TooWide(Exception):
    pass


@record(frozen=False, eq=False)
class Region:
    """Elements without names that are in just these atoms."""

    atoms: frozenset[Term]
    count: int
    # Another theory's choice of the elements, where fresh values would not do.
    populate: Callable[[ModelValues], list[Value]] | None = None


@record(frozen=False, eq=False)
class _Edge:
    atom: Term | None  # that the element is in
    counted_by: list[int]
    target: _State


@record(frozen=False)
class Network:
    total: Term
    lemmas: list[Term] = field(default_factory=list)
    counts: dict[int, Term] = field(default_factory=dict)  # by diagram
    start: _State = _END
    edges: dict[_State, list[_Edge]] = field(default_factory=dict)
    flows: dict[_Edge, Term] = field(default_factory=dict)

    def regions(self, model: Model) -> list[Region]:
        left = {edge: model.integer(flow) for edge, flow in self.flows.items()}
        found = []
        while any(left[edge] for edge in self.edges.get(self.start, ())):
            path, state = [], self.start
            while state:
                path.append(next(edge for edge in self.edges[state] if left[edge]))
                state = path[-1].target
            count = min(left[edge] for edge in path)
            for edge in path:
                left[edge] -= count
            if any(edge.counted_by for edge in path):
                found.append(Region(frozenset(e.atom for e in path if e.atom is not None), count))
        return found


def build_network(
    context: Context,
    diagrams: Diagrams,
    measured: Collection[int],
    empty: Collection[int],
    state_limit: int | None,
) -> Network:
    """No element may be in one of the `empty` diagrams, and nothing counts those."""
    terms = context.terms
    network = Network(terms.zero)
    network.start = tuple((d, d) for d in sorted({*measured, *empty}) if d > ALWAYS)
    by_level: list[dict[_State, None]] = [{} for _ in range(len(diagrams.order) + 1)]
    by_level[_level(diagrams, network.start)][network.start] = None
    for level, states in enumerate(by_level[:-1]):
        for state in states:
            context.budget.spend(10 + 2 * len(state))
            network.edges[state] = _edges(diagrams, state, level, empty)
            for edge in network.edges[state]:
                by_level[_level(diagrams, edge.target)][edge.target] = None
            if state_limit is not None and len(network.edges) > state_limit:
                raise TooWide
    _add_flows(context, network)
    counted: dict[int, list[Term]] = {diagram: [] for diagram in measured}
    for edge, flow in network.flows.items():
        for diagram in edge.counted_by:
            counted[diagram].append(flow)
    network.counts = {diagram: terms.add(*flows) for diagram, flows in counted.items()}
    return network


def _level(diagrams: Diagrams, state: _State) -> int:
    return min((diagrams.nodes[rest][0] for _, rest in state), default=len(diagrams.order))


def _edges(diagrams: Diagrams, state: _State, level: int, empty: Collection[int]) -> list[_Edge]:
    edges = []
    for is_in in (False, True):
        after = [(diagram, diagrams.branches(rest, level)[is_in]) for diagram, rest in state]
        counted_by = [diagram for diagram, rest in after if rest == ALWAYS]
        if not any(diagram in empty for diagram in counted_by):
            target = tuple(pair for pair in after if pair[1] > ALWAYS)
            edges.append(_Edge(diagrams.order[level] if is_in else None, counted_by, target))
    return edges


def _add_flows(context: Context, network: Network) -> None:
    """From the end backwards. The only edge into a state needs no variable of its own."""
    terms = context.terms
    incoming: dict[_State, list[_Edge]] = {}
    for edges in network.edges.values():
        for edge in edges:
            incoming.setdefault(edge.target, []).append(edge)
    for state in (_END, *reversed(network.edges)):
        outflow = terms.add(*(network.flows[edge] for edge in network.edges.get(state, ())))
        entering = incoming.get(state, [])
        if state and (len(entering) == 1 or outflow is terms.zero):
            network.flows.update(dict.fromkeys(entering, outflow))
        elif entering:
            flows = [terms.fresh(BIG_INT) for _ in entering]
            network.flows.update(zip(entering, flows, strict=True))
            network.lemmas += [terms.at_most(terms.zero, flow) for flow in flows]
            if state:
                network.lemmas.append(terms.equal(terms.add(*flows), outflow))
        if state == network.start:
            network.total = outflow
