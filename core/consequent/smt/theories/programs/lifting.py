"""Lifting out of a lambda what it computes from its surroundings alone.

`x => x > xs.head` and `y => y > limit` then have one shape, and are equal where their parts are.
"""

from __future__ import annotations

from collections.abc import Collection, Hashable
from dataclasses import fields, is_dataclass, replace
from typing import Any

from consequent.ir.expressions import Expr, Forall, Lambda, Literal, Op, Primitive, Select, Var
from consequent.ir.sorts import Sort
from consequent.smt.theories.programs.frames import Frame

# Their terms need no lemma that only a run could give.
_SIMPLE = frozenset({Op.HEAD, Op.TAIL, Op.LENGTH, Op.ARRAY_LENGTH, Op.ADD, Op.SUBTRACT, Op.CONVERT})


def lift(node: Lambda | Forall, outer: Collection[int]) -> tuple[Lambda | Forall, list[Expr]]:
    """The parts, and the node with the variables `slot(0)`, `slot(1)`, … in their places."""
    parts: list[Expr] = []

    def is_simple(expr: object) -> bool:
        if isinstance(expr, Primitive):
            return expr.op in _SIMPLE and all(map(is_simple, expr.args))
        if isinstance(expr, Select):
            return is_simple(expr.target)
        return isinstance(expr, Literal) or (isinstance(expr, Var) and expr.index in outer)

    def rewrite(item: Any) -> Any:
        if is_simple(item):
            parts.append(item)
            return Var(slot(len(parts) - 1), item.sort, item.site)
        if isinstance(item, tuple) and not isinstance(item, Sort):
            return tuple([rewrite(part) for part in item])
        if is_dataclass(item) and not isinstance(item, type | Var):
            return replace(item, **{f.name: rewrite(getattr(item, f.name)) for f in fields(item)})
        return item

    return replace(node, body=rewrite(node.body)), parts


def slot(position: int) -> int:
    """An index that no variable of a program has. A nested lambda is lifted again, afresh."""
    return 10**9 + position


def structure(item: object, frame: Frame, order: dict[int, int]) -> Hashable:
    """A key that is equal for expressions that differ only in their sites and variables' numbers.

    A bound variable keeps its narrowed type, which says what it ranges over. A lifted part is one
    given value, so its erased sort is enough.
    """
    if isinstance(item, Var):
        sort = frame.sort(item.sort) if item.index >= slot(0) else frame.narrowed(item.sort)
        return order.setdefault(item.index, len(order)), sort
    if isinstance(item, Sort):
        return frame.narrowed(item)
    if isinstance(item, tuple):
        return tuple([structure(part, frame, order) for part in item])
    if is_dataclass(item):
        parts = [getattr(item, field.name) for field in fields(item) if field.name != "site"]
        return type(item).__name__, *[structure(part, frame, order) for part in parts]
    return item
