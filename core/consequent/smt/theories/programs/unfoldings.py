"""Definitions that are expanded only when a model relies on them."""

from __future__ import annotations

from collections.abc import Callable
from enum import Enum, auto

from consequent.records import record
from consequent.smt.terms import Term


class Need(Enum):
    ESSENTIAL = auto()  # there are finitely many, and the obligation is not decided without them
    FURTHER = auto()  # one more step of a recursion
    HINT = auto()  # may help a proof, but does not constrain any value
    HIDDEN = auto()  # an opaque body: only the search for a counterexample sees it


@record(eq=False)
class Unfolding:
    trigger: Term  # a model in which this is false does not rely on it
    depth: int
    need: Need
    expand: Callable[[], None]


class Unfoldings:
    def __init__(self) -> None:
        self.pending: dict[Unfolding, None] = {}
        self.has_begun = False  # to go past what the obligation itself says
        self.expanded = 0  # how many have been

    def defer(self, trigger: Term, depth: int, need: Need, expand: Callable[[], None]) -> Unfolding:
        unfolding = Unfolding(trigger, depth, need, expand)
        self.pending[unfolding] = None
        return unfolding

    def expand(self, unfolding: Unfolding) -> None:
        self.pending.pop(unfolding, None)
        self.has_begun |= unfolding.need is not Need.ESSENTIAL
        self.expanded += 1
        unfolding.expand()
