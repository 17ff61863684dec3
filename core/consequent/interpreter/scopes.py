"""The functions, lambdas and quantifiers around a target, whose parameters an input supplies."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from consequent.ir.expressions import Block, Define, Expr, Forall, Lambda, Var, children
from consequent.ir.program import Function, Program, Role
from consequent.ir.references import holds_function, is_handed_out
from consequent.ir.runs import Target
from consequent.records import record


@record
class EnclosingScope:
    """A run enters it where it is written, unless it `is_in_result`."""

    function: str
    params: tuple[Var, ...]  # those that an `Input` supplies
    binder: Lambda | Forall | None = None  # None for the function itself
    is_in_result: bool = False  # a lambda that is applied afterwards, if the result holds it


def scopes_around(program: Program, target: Target) -> list[EnclosingScope]:
    """From the outside in. Only a run enters a loop, or a lambda that cannot escape."""
    function = program.functions[target.function]
    inner = _binders(program, function, lambda node: node.site == target.site)[1]
    while function.parent is not None:
        parent = program.functions[function.parent]
        block, outer = _binders(program, parent, partial(_define, function.name))
        define = _define(function.name, block)
        own = function.params[len(define.captured) if define else 0 :]
        is_loop = function.role is Role.LOOP
        inner = [*outer, *([] if is_loop else [EnclosingScope(function.name, own)]), *inner]
        function = parent
    return [EnclosingScope(function.name, function.params), *inner]


def _define(function: str, node: Expr | None) -> Define | None:
    steps = node.steps if isinstance(node, Block) else ()
    return next((s for s in steps if isinstance(s, Define) and s.function == function), None)


def _binders(
    program: Program, function: Function, is_it: Callable[[Expr], object]
) -> tuple[Expr | None, list[EnclosingScope]]:
    """The node that is sought, and the scopes of the lambdas and quantifiers around it."""
    pending: list[tuple[Expr, Expr, list[EnclosingScope]]] = [
        (it, it, []) for it in function.expressions()
    ]
    while pending:
        node, parent, around = pending.pop()
        if is_it(node):
            return node, around
        if isinstance(node, Lambda | Forall):
            scope = EnclosingScope(function.name, node.params, node)
            outer = around[-1].binder if around else None
            result = function.result if outer is None else outer.body
            if isinstance(node, Forall) or is_handed_out(program, function, parent, node):
                around = [*around, scope]
            elif holds_function(program, result.sort):
                around = [*around, replace(scope, is_in_result=True)]
        pending.extend((child, node, around) for child in children(node))
    return None, []
