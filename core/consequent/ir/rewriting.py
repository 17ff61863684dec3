"""Making an expression from another, part by part."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import assert_never

from consequent.ir.expressions import (
    Apply,
    Block,
    Branch,
    Call,
    Check,
    Cond,
    Construct,
    Define,
    Expr,
    Fail,
    Forall,
    Is,
    Lambda,
    Let,
    Literal,
    Primitive,
    Select,
    Step,
    Unfold,
    Var,
)
from consequent.ir.program import Function

Change = Callable[[Expr], Expr]


def with_children(expr: Expr, change: Change) -> Expr:
    """The same node, with each direct subexpression changed in the order of the source."""
    match expr:
        case Var() | Literal() | Fail():
            return expr
        case Primitive() | Call() | Construct():
            return replace(expr, args=tuple(map(change, expr.args)))
        case Select() | Is():
            return replace(expr, target=change(expr.target))
        case Cond():
            branches = tuple(Branch(change(it.test), change(it.body)) for it in expr.branches)
            return replace(expr, branches=branches, otherwise=change(expr.otherwise))
        case Block():
            steps = tuple(_changed_step(step, change) for step in expr.steps)
            return replace(expr, steps=steps, result=change(expr.result))
        case Lambda() | Forall():
            return replace(expr, body=change(expr.body))
        case Apply():
            return replace(expr, function=change(expr.function), args=tuple(map(change, expr.args)))
        case _:
            assert_never(expr)


def _changed_step(step: Step, change: Change) -> Step:
    match step:
        case Let():
            return replace(step, value=change(step.value))
        case Check():
            return replace(step, condition=change(step.condition))
        case Unfold():
            call = change(step.call)
            return Unfold(call) if isinstance(call, Call) else Let(Var(-1, call.sort, -1), call)
        case Define():
            return step
        case _:
            assert_never(step)


def bottom_up(expr: Expr, rule: Change) -> Expr:
    """Applies the rule to every node, children first."""
    return rule(with_children(expr, lambda child: bottom_up(child, rule)))


def replaced(expr: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """With each outermost occurrence of a key replaced, all at once."""
    if (found := replacements.get(expr)) is not None:
        return found
    return with_children(expr, lambda child: replaced(child, replacements))


def with_expressions(function: Function, change: Change) -> Function:
    """The function with its body, its contracts and its measure changed."""
    return replace(
        function,
        body=None if function.body is None else change(function.body),
        preconditions=tuple(map(change, function.preconditions)),
        postconditions=tuple(map(change, function.postconditions)),
        measure=tuple(map(change, function.measure)),
    )
