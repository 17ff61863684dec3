"""Queries over a graph that has cycles, such as that of the calls between functions."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from consequent.ir.graphs import strong_components
from consequent.queries.engine import Memos, NoResult, query

Node = TypeVar("Node", bound=Hashable)
Value = TypeVar("Value")


class Components(Generic[Node, Value]):
    """Computes one value for each strongly connected component of a graph, from the bottom up.

    The components form no cycle, so they can be queries where the nodes cannot. After a change,
    only the part of the graph that is above it is searched again.
    """

    def __init__(
        self,
        beside: Memos,
        successors: Callable[[Node], Iterable[Node]],
        build: Callable[[Sequence[Node], Sequence[Value]], Value],
        order: Callable[[Node], Any] = lambda node: node,
    ) -> None:
        """`build` gets a component's nodes, sorted by `order`, and the values directly below it.

        Both functions may call queries. They must accept a node that has left the graph.
        """
        self.memos = Memos(self, beside)
        self._successors = successors
        self._build = build
        self._order = order
        # The component in which each node last was. It holds while its value is up to date.
        self._last: dict[Node, tuple[Node, ...]] = {}
        # What the searches have found since a source last changed.
        self._found: dict[Node, tuple[Node, ...]] = {}
        self._found_at = self.memos.changes

    @query()
    def of(self, node: Node) -> Value:
        """The value of the component that holds the node."""
        return self._value(self._members(node))

    def _forget(self, members: tuple[Node, ...]) -> None:
        for member in members:
            if self._last.get(member) == members:
                del self._last[member]

    @query(release=_forget)
    def _value(self, members: tuple[Node, ...]) -> Value:
        below = {it: None for member in members for it in self._successors(member)}
        if self._members(members[0]) != members:
            raise NoResult  # these are no longer a component
        for member in members:
            below.pop(member, None)
            self._last[member] = members
        return self._build(members, [self.of(node) for node in below])

    def _members(self, node: Node) -> tuple[Node, ...]:
        if self._found_at != self.memos.changes:
            self._found, self._found_at = {}, self.memos.changes
        if not self._is_known(node):
            with self.memos.untracked():
                for nodes in strong_components([node], self._unknown_successors):
                    members = tuple(sorted(nodes, key=self._order))
                    self._found.update(dict.fromkeys(members, members))
                    if node not in members:
                        self._value(members)  # now, or a long chain would be a deep recursion
        return self._found.get(node) or self._last[node]

    def _is_known(self, node: Node) -> bool:
        """Whether its component is known. Then so is that of every node that it leads to."""
        return node in self._found or self.memos.is_current(self._value, self._last.get(node))

    def _unknown_successors(self, node: Node) -> list[Node]:
        return [it for it in self._successors(node) if not self._is_known(it)]
