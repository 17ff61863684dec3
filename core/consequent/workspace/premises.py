"""Whether the things that a proof rests on hold, as a greatest fixed point.

A premise holds unless something that it reaches is not proved. So contracts may rest on each other
in a cycle, which termination justifies; a fact may not, since nothing gets smaller on the way.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import field
from typing import Generic, NamedTuple, TypeVar

from consequent.queries import Components, Memos
from consequent.records import record

Node = TypeVar("Node", bound=Hashable)


class FunctionInFile(NamedTuple):
    """A function, and a file whose analysis knows it."""

    function: str
    path: str


class PremiseStatus(NamedTuple):
    """What is known of some premises, and of all that they rest on in turn."""

    culprits: frozenset[FunctionInFile] = frozenset()  # neither proved nor trusted
    trusted: frozenset[FunctionInFile] = frozenset()
    pending: bool = False  # some are still being solved
    contradictory: frozenset[FunctionInFile] = frozenset()  # trusted, but no result meets them


HOLDS = PremiseStatus()
PENDING = PremiseStatus(pending=True)


def combined(statuses: Iterable[PremiseStatus]) -> PremiseStatus:
    result = HOLDS
    for other in statuses:
        if result is HOLDS:
            result = other
        elif other is not HOLDS and other is not result:
            result = PremiseStatus(
                result.culprits | other.culprits,
                result.trusted | other.trusted,
                result.pending or other.pending,
                result.contradictory | other.contradictory,
            )
    return result


@record(frozen=False)
class Support(Generic[Node]):
    """What is known of a premise by itself, and which other premises it needs."""

    own: PremiseStatus = HOLDS
    needs: list[Node] = field(default_factory=list)
    facts: list[tuple[Node, FunctionInFile]] = field(default_factory=list)  # among the needs


class PremiseGraph(Generic[Node]):
    """The status of each premise, given a query for its support."""

    def __init__(self, beside: Memos, support: Callable[[Node], Support[Node]]) -> None:
        self._support = support
        self._components = Components(beside, lambda node: support(node).needs, self._settle)

    def status(self, support: Support[Node]) -> PremiseStatus:
        """The status of something that has this support, and that nothing rests on."""
        return combined([support.own, *map(self._components.of, support.needs)])

    def _settle(self, nodes: Sequence[Node], below: Sequence[PremiseStatus]) -> PremiseStatus:
        members = {node: self._support(node) for node in nodes}
        parts = [*(it.own for it in members.values()), *below]
        circular = {name for it in members.values() for fact, name in it.facts if fact in members}
        if circular:
            parts.append(PremiseStatus(culprits=frozenset(circular)))
        return combined(parts)
