"""The expressions that the Scala compiler computes itself, and then treats as literals."""

from __future__ import annotations

from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.traversal import walk
from consequent.semantics.typed import Call, Convert, Expr, Literal, Node, Operation
from consequent.semantics.types import BIG_INT, BYTE, CHAR, SHORT, Type, bounds, peek


def is_adaptable_constant(expr: Expr, wanted: Type) -> bool:
    """Whether it may be one of the wanted type, as `1 + 2` is a `Byte` where one is expected."""
    may_narrow = wanted in (BYTE, SHORT, CHAR) and not isinstance(expr, Literal)
    if not (may_narrow or wanted is BIG_INT):
        return False
    return is_constant_number(expr)


def is_constant_number(expr: Expr) -> bool:
    return bounds(peek(expr.type)) is not None and all(map(_is_constant, walk(expr)))


def _is_constant(part: Node) -> bool:
    if isinstance(part, Call) and isinstance(part.target, FunctionSymbol):
        return not part.target.modifiers.words.isdisjoint(("final", "inline"))
    return isinstance(part, Literal | Operation | Convert)
