"""Searches of directed graphs, of any depth."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

Node = TypeVar("Node", bound=Hashable)


def reachable(roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]) -> list[Node]:
    """The roots and all that they lead to, nearest first."""
    found = list(dict.fromkeys(roots))
    seen = set(found)
    for node in found:
        for successor in successors(node):
            if successor not in seen:
                seen.add(successor)
                found.append(successor)
    return found


def strong_components(
    roots: Iterable[Node], successors: Callable[[Node], Iterable[Node]]
) -> Iterator[list[Node]]:
    """Tarjan's algorithm. A component comes after all those that it leads to."""
    lowest: dict[Node, int] = {}
    finished: set[Node] = set()
    open_nodes: list[Node] = []
    path: list[tuple[Node, int, Iterator[Node]]] = []

    def visit(node: Node) -> None:
        lowest[node] = len(open_nodes)
        path.append((node, len(open_nodes), iter(successors(node))))
        open_nodes.append(node)

    for root in roots:
        if root not in lowest:
            visit(root)
        while path:
            node, position, pending = path[-1]
            for successor in pending:
                if successor not in lowest:
                    visit(successor)
                    break
                if successor not in finished:
                    lowest[node] = min(lowest[node], lowest[successor])
            else:
                path.pop()
                if lowest[node] == position:
                    component = open_nodes[position:]
                    del open_nodes[position:]
                    finished.update(component)
                    yield component
                else:
                    parent = path[-1][0]
                    lowest[parent] = min(lowest[parent], lowest[node])
