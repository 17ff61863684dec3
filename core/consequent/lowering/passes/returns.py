"""Removes `return`, which the `state` pass has left only as a statement or a branch's result.

What follows a choice with a `return` moves into the branch that goes on. If several do, the choice
gives an `Either` of what is returned and its own value.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.nodes import Fail, IsCase, choice
from consequent.records import record
from consequent.semantics.notes import Located
from consequent.semantics.specs import Ensuring, Unreachable
from consequent.semantics.state import Return
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.traversal import walk
from consequent.semantics.typed import (
    Ascription,
    Block,
    Expr,
    FieldAccess,
    FunctionDef,
    If,
    Member,
    New,
    Node,
    ValDef,
    block,
    use,
)
from consequent.semantics.types import BOOLEAN, UNIT, ClassType, Type
from consequent.semantics.variables import Variable

_Then = Callable[[Expr], Expr]


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        if not isinstance(part, FunctionDef) or part.body is None:
            return part
        lowering = _Returns(context, part.result)
        return replace(part, body=lowering.of(part.body, part.result, _same, _same))

    return context.rewrite(member, rule)


def _same(value: Expr) -> Expr:
    return value


def _has_return(node: Node) -> bool:
    return any(isinstance(part, Return) for part in walk(node))


def _ways_on(expr: Expr) -> int:
    """On how many branches the code goes on after the expression."""
    if isinstance(expr, Return | Fail | Unreachable):
        return 0
    if isinstance(expr, Block | Ascription):
        return _ways_on(expr.result if isinstance(expr, Block) else expr.value)
    if isinstance(expr, If) and _has_return(expr):
        return sum(map(_ways_on, (*(it.body for it in expr.branches), expr.otherwise)))
    return 1


@record
class _Returns:
    """Rewrites the body of one function so that it has no `return`."""

    context: Context
    returned: Type

    def of(self, expr: Expr, type_: Type, on_value: _Then, on_return: _Then) -> Expr:
        """Code of the given type that runs the expression, and then one of the two."""

        def inner(part: Expr) -> Expr:
            return self.of(part, type_, on_value, on_return)

        match expr:
            case Return():
                return on_return(expr.value)
            case Fail() | Unreachable():
                return replace(expr, type=type_)
            case _ if not _has_return(expr) and _ways_on(expr):
                return on_value(expr)
            case Ensuring():
                return replace(expr, value=inner(expr.value))
            case Ascription():
                return inner(expr.value)
            case If():
                branches = tuple(replace(it, body=inner(it.body)) for it in expr.branches)
                return If(expr.origin, type_, branches, inner(expr.otherwise))
        assert isinstance(expr, Block)
        for position, statement in enumerate(expr.statements):
            if _has_return(statement):
                rest = block(expr.statements[position + 1 :], expr.result)
                code = self._statement(statement, inner(rest), type_, on_return)
                return block(expr.statements[:position], code, expr.origin)
        return block(expr.statements, inner(expr.result), expr.origin)

    def _statement(self, statement: Node, rest: Expr, type_: Type, on_return: _Then) -> Expr:
        at = statement.origin
        value = statement.value if isinstance(statement, ValDef) else statement
        assert isinstance(value, Expr)

        def go_on(result: Expr) -> Expr:
            if isinstance(statement, ValDef):
                return block([replace(statement, value=result)], rest)
            return (
                rest if isinstance(result, New) and result.type == UNIT else block([result], rest)
            )

        if _ways_on(value) <= 1:
            return self.of(value, type_, go_on, on_return)
        args = self.returned, value.type
        either, left, right = (self._class(name) for name in ("Either", "Left", "Right"))

        def wrap(case: ClassSymbol) -> _Then:
            return lambda it: New(it.origin, ClassType(case.reference, args), (it,))

        outcome = Variable(None, ClassType(either.reference, args), at)
        code = self.of(value, outcome.type, wrap(right), wrap(left))
        has_returned = IsCase(at, BOOLEAN, use(outcome), (left.key,))
        returned = on_return(_content(outcome, left, self.returned, at))
        branching = choice(
            at, type_, has_returned, returned, go_on(_content(outcome, right, value.type, at))
        )
        return block([ValDef(at, outcome, code)], branching)

    def _class(self, name: str) -> ClassSymbol:
        return self.context.body.names.library_class("stainless.lang", name, self.context.notes)


def _content(outcome: Variable, case: ClassSymbol, type_: Type, at: Located) -> Expr:
    return FieldAccess(at, type_, use(outcome), case, 0)
