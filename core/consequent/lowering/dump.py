"""Any stage of the typed tree, as indented text. It needs no case for a new kind of node."""

from __future__ import annotations

import json

from consequent.semantics.symbols import Symbol
from consequent.semantics.typed import (
    Case,
    Contract,
    Expr,
    FunctionDef,
    Literal,
    Local,
    Node,
    Pattern,
)
from consequent.semantics.types import Type, show
from consequent.semantics.variables import LocalFunction, Variable

_WIDTH = 70  # of a node that is kept on one line


def dump(root: Node) -> str:
    return "\n".join(_lines(root, {}))


def _lines(part: Node, names: dict[Variable, str]) -> list[str]:
    """`Kind(attributes): Type`, then the children: on the same line if they fit."""
    if isinstance(part, Local):
        return [_name(part.variable, names)]
    if isinstance(part, Literal):
        return [f"{json.dumps(part.value)}: {show(part.type)}"]
    attributes: list[str] = []
    children: list[list[str]] = []
    for name, value in part.__dict__.items():
        items = (
            value
            if type(value) is tuple
            else sorted(value)
            if type(value) is frozenset
            else (value,)
        )
        if name in ("origin", "type", "name_origin", "keyword", "identity") or not (
            value or name == "position"
        ):
            continue
        if isinstance(items[0], Node):
            label = f"{name}: " if isinstance(part, FunctionDef | Contract | Case) else ""
            blocks = (_lines(item, names) for item in items)
            children += ([label + first, *rest] for first, *rest in blocks)
        else:
            attributes.append(f"{name}={', '.join(_attribute(item, names) for item in items)}")
    head = type(part).__name__ + (f"[{'; '.join(attributes)}]" if attributes else "")
    type_ = f": {show(part.type)}" if isinstance(part, Expr | Pattern) else ""
    flat = (
        f"{head}({', '.join(child[0] for child in children)}){type_}" if children else head + type_
    )
    if len(flat) <= _WIDTH and all(len(child) == 1 for child in children):
        return [flat]
    return [head + type_, *(f"  {line}" for child in children for line in child)]


def _attribute(value: object, names: dict[Variable, str]) -> str:
    match value:
        case Type():
            return show(value)
        case Variable():
            return f"{_name(value, names)}: {show(value.type)}"
        case Symbol():
            return value.key
        case LocalFunction():
            return value.name
    return str(value)


def _name(variable: Variable, names: dict[Variable, str]) -> str:
    """A variable without a name, or with that of another, gets a number."""
    if variable not in names:
        is_free = variable.name is not None and variable.name not in names.values()
        names[variable] = f"{variable.name or ''}{'' if is_free else f'${len(names)}'}"
    return names[variable]
