"""Operands: expressions that a rule gets either as syntax, or checked already."""

from __future__ import annotations

from consequent.records import record
from consequent.semantics.notes import (
    Located,
)
from consequent.semantics.typed import (
    Expr,
)
from consequent.syntax import tree


@record
class TypedOperand:
    """An operand that has been checked already."""

    start: int
    end: int
    expr: Expr


Operand = tree.Expr | TypedOperand


def typed(expr: Expr, at: Located) -> TypedOperand:
    return TypedOperand(at.start, at.end, expr)


def unwrapped(node: Operand) -> Operand:
    """The expression without the parentheses and braces around it."""
    while True:
        if isinstance(node, tree.Parens):
            node = node.inner
        elif (
            isinstance(node, tree.Block)
            and len(node.statements) == 1
            and isinstance(only := node.statements[0], tree.Expr)
        ):
            node = only
        else:
            return node


def is_function_literal(node: Operand) -> bool:
    return isinstance(unwrapped(node), tree.Lambda | tree.CaseLambda)
