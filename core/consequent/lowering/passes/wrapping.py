"""Turns the arithmetic under `wrapping` and `@wrapping` into arithmetic that cannot overflow."""

from __future__ import annotations

from consequent.lowering.context import Context
from consequent.semantics.bodies.adaptations import convert
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.traversal import rewrite
from consequent.semantics.typed import Call, FunctionDef, Member, Node, Operation
from consequent.semantics.types import BIG_INT, bounds, peek

_CAN_OVERFLOW = ("+", "-", "*", "/", "unary_-", "abs")


def run(member: Member, context: Context) -> Member:
    symbol = context.body.symbol
    if symbol.is_marked("wrapping"):
        return context.rewrite(member, _wrapped)
    return context.rewrite(member, _rule) if any(map(_is_region, context.nodes)) else member


def _is_region(part: Node) -> bool:
    if isinstance(part, Call) and isinstance(part.target, FunctionSymbol):
        return part.target.key == "stainless.math.wrapping"
    return isinstance(part, FunctionDef) and "wrapping" in part.annotations


def _rule(part: Node) -> Node:
    if not _is_region(part):
        return part
    return rewrite(part.args[0] if isinstance(part, Call) else part, _wrapped)


def _wrapped(part: Node) -> Node:
    """The exact result, converted back: a conversion wraps silently."""
    if not isinstance(part, Operation) or part.name not in _CAN_OVERFLOW:
        return part
    if bounds(type_ := peek(part.type)) is None:
        return part
    operands = tuple(convert(arg, BIG_INT) for arg in part.args)
    return convert(Operation(part.origin, BIG_INT, part.name, operands), type_)
