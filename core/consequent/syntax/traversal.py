"""Walks over the syntax tree."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields

from consequent.syntax import tree


def children(node: tree.Node) -> Iterator[tree.Node]:
    pending: list[object] = [getattr(node, it.name) for it in fields(node)]
    for value in pending:
        if isinstance(value, tree.Node):
            yield value
        elif isinstance(value, tree.Member):
            yield value.node
        elif isinstance(value, tuple):
            pending += value


def walk(root: tree.Node) -> list[tree.Node]:
    found = [root]
    for node in found:
        found += children(node)
    return found


def free_names(node: tree.Node | None) -> set[str]:
    """At least the names that it uses and does not define itself."""
    match node:
        case None:
            return set()
        case tree.Name():
            return {node.text}
        case tree.Select():
            return free_names(node.target)
        case tree.Param():
            return free_names(node.type) | free_names(node.default) | free_names(node.refinement)
        case tree.Refinement():
            return free_names(node.condition) - {node.name.text}
    found = set[str]().union(*map(free_names, children(node)))
    if isinstance(node, tree.Lambda):
        return found - {it.name.text for it in node.params}
    if isinstance(node, tree.FunctionDef):
        lists = (*(node.extension.param_lists if node.extension else ()), *node.param_lists)
        return found - {it.name.text for params in lists for it in params.params}
    return found


def has_unread_parts(node: tree.Node) -> bool:
    return any(isinstance(it, tree.Unsupported | tree.UnsupportedDef) for it in walk(node))
