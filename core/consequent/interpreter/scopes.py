"""The functions, lambdas and quantifiers around a target: what a run enters on its way there."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from consequent.ir.expressions import Block, Define, Expr, Forall, Lambda, Var, children
from consequent.ir.program import Function, Program
from consequent.ir.runs import Target


@dataclass(frozen=True, slots=True)
class Scope:
    function: str
    params: tuple[Var, ...]  # those that an `Input` supplies
    binder: Lambda | Forall | None = None  # None for the function itself


def scopes_around(program: Program, target: Target) -> list[Scope]:
    """From the outside in."""
    function = program.functions[target.function]
    inner = _binders(function, lambda node: node.site == target.site)[1]
    while function.parent is not None:
        parent = program.functions[function.parent]
        block, outer = _binders(parent, partial(_define, function.name))
        define = _define(function.name, block)
        own = function.params[len(define.captured) if define else 0 :]
        inner = [*outer, Scope(function.name, own), *inner]
        function = parent
    return [Scope(function.name, function.params), *inner]


def _define(function: str, node: Expr | None) -> Define | None:
    steps = node.steps if isinstance(node, Block) else ()
    return next((s for s in steps if isinstance(s, Define) and s.function == function), None)


def _binders(
    function: Function, is_it: Callable[[Expr], object]
) -> tuple[Expr | None, list[Scope]]:
    """The node that is sought, and the lambdas and quantifiers around it."""
    pending: list[tuple[Expr, list[Scope]]] = [(root, []) for root in function.expressions()]
    while pending:
        node, around = pending.pop()
        if is_it(node):
            return node, around
        if isinstance(node, Lambda | Forall):
            around = [*around, Scope(function.name, node.params, node)]
        pending.extend((child, around) for child in children(node))
    return None, []
