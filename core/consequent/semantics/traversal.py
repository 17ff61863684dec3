"""The one way to walk and to rewrite a typed tree. It finds a node's children in its fields."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from consequent.semantics.typed import Literal, Local, Node
from consequent.semantics.variables import Variable

_Node = TypeVar("_Node", bound=Node)
_LEAVES = frozenset((Local, Literal))  # half of all nodes, whose fields need no look


def walk(*roots: Node) -> list[Node]:
    """The roots and all below them, level by level."""
    found = list(roots)
    for node in found:
        for value in () if type(node) in _LEAVES else node.__dict__.values():
            if isinstance(value, Node):
                found.append(value)
            elif type(value) is tuple and value and isinstance(value[0], Node):
                found += value
    return found


def map_children(node: _Node, change: Callable[[Node], Node]) -> _Node:
    """The node with `change` applied to each child, in order. It is the same if they all are."""
    changed: dict[str, object] = {}
    for name, value in node.__dict__.items():
        if isinstance(value, Node):
            if (child := change(value)) is not value:
                changed[name] = child
        elif (
            type(value) is tuple
            and value
            and isinstance(value[0], Node)
            and ((children := tuple([change(part) for part in value])) != value)
        ):
            changed[name] = children
    if not changed:
        return node
    copy = object.__new__(type(node))  # `dataclasses.replace` takes five times as long
    copy.__dict__.update(node.__dict__, **changed)
    return copy


def rewrite(node: Node, rule: Callable[[Node], Node]) -> Node:
    """Applies the rule to every node, children first."""

    def visit(part: Node) -> Node:
        return rule(part if type(part) in _LEAVES else map_children(part, visit))

    return visit(node)


def declared_by(node: Node) -> list[Variable]:
    """The variables that the node itself brings into scope."""
    values = () if isinstance(node, Local) else node.__dict__.values()
    parts = (part for value in values for part in (value if type(value) is tuple else (value,)))
    return [part for part in parts if isinstance(part, Variable)]


def mentions(node: Node, variable: Variable) -> bool:
    return any(isinstance(part, Local) and part.variable is variable for part in walk(node))
