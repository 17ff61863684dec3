"""The size-change principle: Lee, Jones and Ben-Amram, "The Size-Change Principle for Program
Termination".

Quantities here are integers, so a descent counts only if it also has a floor. The search is a
complete test of the principle: it closes the graphs under composition.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from consequent.ir.budget import Budget
from consequent.ir.graphs import strong_components
from consequent.ir.runs import Place
from consequent.records import record


class Relation(Enum):
    AT_MOST = auto()
    BELOW = auto()
    HAS_FLOOR = auto()  # of the caller's quantity alone


class Arc(NamedTuple):
    """At a call, the callee's quantity `after` is so related to the caller's quantity `before`."""

    before: int
    relation: Relation
    after: int = 0


@record
class Change:
    place: Place  # of the call
    callee: str
    arcs: frozenset[Arc]


class _Graph(NamedTuple):
    """For each quantity at the start, the set of those at the end, as a bit mask."""

    at_most: tuple[int, ...]
    below: tuple[int, ...]
    floors: int

    def then(self, later: _Graph) -> _Graph:
        at_most, below, floors = [], [], self.floors
        for start, (weak, strict) in enumerate(zip(self.at_most, self.below, strict=True)):
            reached = lowered = 0
            for middle in _members(weak):
                reached |= later.at_most[middle]
                lowered |= later.at_most[middle] if strict >> middle & 1 else later.below[middle]
            at_most.append(reached)
            below.append(lowered)
            floors |= bool(weak & later.floors) << start
        return _Graph(tuple(at_most), tuple(below), floors)

    def implies(self, other: _Graph) -> bool:
        mine, theirs = (*self.at_most, *self.below), (*other.at_most, *other.below)
        pairs = zip((self.floors, *mine), (other.floors, *theirs), strict=True)
        return not any(wanted & ~known for known, wanted in pairs)

    def descends_if_repeated(self, budget: Budget) -> bool:
        power, seen = self, set()
        while power not in seen:
            if any(power.below[n] >> n & 1 for n in _members(power.floors)):
                return True
            seen.add(power)
            budget.spend(2 * len(self.below))
            power = power.then(self)
        return False


def _members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def _graph(arcs: Iterable[Arc], width: int) -> _Graph:
    at_most, below, floors = [0] * width, [0] * width, 0
    for before, relation, after in arcs:
        if relation is Relation.HAS_FLOOR:
            floors |= 1 << before
        else:
            at_most[before] |= 1 << after
            below[before] |= (relation is Relation.BELOW) << after
    return _Graph(tuple(at_most), tuple(below), floors)


_Steps = dict[str, dict[tuple[str, _Graph], Place]]  # by caller


def endless_call(changes: Sequence[Change], budget: Budget) -> Place | None:
    """A call on a chain that can repeat with nothing getting smaller. None means termination."""
    width = 1 + max((max(a.before, a.after) for c in changes for a in c.arcs), default=0)
    steps: _Steps = defaultdict(dict)
    for change in changes:
        key = (change.callee, _graph(change.arcs, width))
        steps[change.place.function].setdefault(key, change.place)

    # An endless chain comes back to a given function for ever, or at last stays among the others.
    groups = [list(steps)]
    while groups:
        for first, *others in _cycles(steps, groups.pop()):
            place = _endless_through(first, {first, *others}, steps, budget)
            if place is not None:
                return place
            groups.append(others)
    return None


def _cycles(steps: _Steps, names: list[str]) -> Iterator[list[str]]:
    allowed = set(names)
    return strong_components(names, lambda name: [n for n, _ in steps[name] if n in allowed])


def _endless_through(start: str, allowed: set[str], steps: _Steps, budget: Budget) -> Place | None:
    # Only the weakest graphs matter: what follows from them follows from the others.
    weakest: defaultdict[str, list[_Graph]] = defaultdict(list)
    chains = [(end, graph, place) for (end, graph), place in steps[start].items()]
    for end, graph, place in chains:
        budget.spend((2 + len(weakest[end])) * len(graph.below))
        if end not in allowed or any(graph.implies(known) for known in weakest[end]):
            continue
        weakest[end] = [graph, *(known for known in weakest[end] if not known.implies(graph))]
        if end == start and not graph.descends_if_repeated(budget):
            return place
        chains += [(callee, graph.then(step), place) for callee, step in steps[end]]
    return None
