"""Whether the things that a proof rests on hold, as a greatest fixed point.

A premise holds unless something that it reaches is not proved. So contracts may rest on each other
in a cycle, which termination justifies; a fact may not, since nothing gets smaller on the way.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from consequent.ir.graphs import strong_components

Node = TypeVar("Node", bound=Hashable)


class Named(NamedTuple):
    """A function, and a file whose analysis knows it."""

    function: str
    path: str


class Standing(NamedTuple):
    culprits: frozenset[Named] = frozenset()  # neither proved nor trusted
    trusted: frozenset[Named] = frozenset()
    pending: bool = False


HOLDS = Standing()
PENDING = Standing(pending=True)


def combined(standings: Iterable[Standing]) -> Standing:
    result = HOLDS
    for other in standings:
        if result is HOLDS:
            result = other
        elif other is not HOLDS and other is not result:
            result = Standing(
                result.culprits | other.culprits,
                result.trusted | other.trusted,
                result.pending or other.pending,
            )
    return result


@dataclass(slots=True)
class Support(Generic[Node]):
    """What is known of something by itself, and what else it needs."""

    own: Standing = HOLDS
    needs: list[Node] = field(default_factory=list)
    facts: list[tuple[Node, Named]] = field(default_factory=list)  # among the needs


def settle(roots: Iterable[Node], support: Callable[[Node], Support[Node]]) -> dict[Node, Standing]:
    """The standing of all that the roots reach."""
    supports: dict[Node, Support[Node]] = {}

    def needs(node: Node) -> list[Node]:
        if node not in supports:
            supports[node] = support(node)
        return supports[node].needs

    settled: dict[Node, Standing] = {}
    for component in strong_components(roots, needs):
        members = [supports[node] for node in component]
        parts = [member.own for member in members]
        parts += [settled[need] for member in members for need in member.needs if need in settled]
        circular = {
            name for member in members for fact, name in member.facts if fact not in settled
        }
        if circular:
            parts.append(Standing(culprits=frozenset(circular)))
        settled.update(dict.fromkeys(component, combined(parts)))
    return settled
