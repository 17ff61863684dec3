"""Builds the nodes that wrap a value: a thunk, an ascription or a numeric conversion."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from consequent.semantics.specs import Ensuring, Unreachable
from consequent.semantics.state import Return
from consequent.semantics.traversal import mentions
from consequent.semantics.typed import (
    Ascription,
    Block,
    Convert,
    Expr,
    Lambda,
    Literal,
    block,
    map_result,
)
from consequent.semantics.types import (
    ERROR,
    Type,
    function_type,
    holds_number,
    peek,
)
from consequent.semantics.variables import Variable


def thunk(value: Expr) -> Expr:
    return Lambda(value.origin, function_type((), value.type), (), value)


def ascribed(value: Expr, type_: Type) -> Expr:
    is_kept = value.type is ERROR or value.type == type_
    return value if is_kept else Ascription(value.origin, type_, value)


def convert(expr: Expr, target: Type) -> Expr:
    """A number as another type of number."""

    def change(value: Expr) -> Expr:
        if isinstance(value, Literal) and holds_number(target, int(value.value)):
            return Literal(value.origin, target, value.value)
        return Convert(value.origin, target, value)

    return expr if peek(expr.type) is target else map_value(expr, change, target)


def map_value(expr: Expr, change: Callable[[Expr], Expr], type_: Type) -> Expr:
    """Like `map_result`. It keeps the `require`s under an `ensuring` at the start of the code."""

    def leaf(value: Expr) -> Expr:
        if isinstance(value, Unreachable):
            return Unreachable(value.origin, type_)
        if isinstance(value, Return):
            return replace(value, type=type_)
        if not isinstance(value, Ensuring):
            return change(value)
        inner, result = value.value, value.result
        if not mentions(value.condition, result):
            result = Variable(result.name, type_, result.origin)
            changed = map_value(inner, change, type_)
            return Ensuring(value.origin, type_, changed, result, value.condition)
        if not isinstance(inner, Block):
            return change(value)
        return block(inner.statements, change(replace(value, value=inner.result)), value.origin)

    return map_result(expr, leaf, type_)
