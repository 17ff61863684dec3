"""Lambdas that are applied only to the elements of a collection, as in `kids.map(k => size(k))`.

A generic function cannot make up a value of a type parameter. If all that it is given of type `T`
is inside one argument, and the lambda cannot get out in its result, then the lambda sees only
what is inside that argument.
"""

from __future__ import annotations

from functools import partial

from consequent.ir.expressions import Call, Expr, Forall, Lambda, Op, Primitive, Var, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import callees, declared_parts, holds_function, sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.prover.termination.sizes import SIZED


def element_sources(program: Program, call: Call, function: Lambda) -> list[tuple[Var, Expr]]:
    """The lambda's parameters that are proper parts of an earlier argument, each with that one."""
    callee = program.functions[call.function]
    position = next(n for n, arg in enumerate(call.args) if arg is function)
    declared = callee.params[position].sort
    if declared.kind is not Kind.FUNCTION:
        return []
    sources = []
    for param, sort in zip(function.params, declared.args, strict=False):
        source = _only_source(program, callee, sort) if sort.kind is Kind.VARIABLE else None
        if source is not None and source < position:
            sources.append((param, call.args[source]))
    return sources if sources and _is_parametric(program, callee) else []


def _only_source(program: Program, callee: Function, variable: Sort) -> int | None:
    sorts = [param.sort for param in callee.params]
    given = [sort.args[-1] if sort.kind is Kind.FUNCTION else sort for sort in sorts]
    holders = [n for n, sort in enumerate(given) if variable in sorts_within([sort])]
    if len(holders) != 1:
        return None
    holder = sorts[holders[0]]
    is_flat = holder.kind in (Kind.LIST, Kind.SET) and holder.args == (variable,)
    is_data = holder.kind is Kind.DATA and _counts_all_parts(program, holder)
    return holders[0] if is_flat or is_data else None


def _counts_all_parts(program: Program, sort: Sort) -> bool:
    """Whether all that a value holds adds to its size, as the elements of an array do not."""
    parts = reachable([sort], partial(declared_parts, program))
    return all(part.kind in SIZED for part in parts if part.args)


def _is_parametric(program: Program, callee: Function) -> bool:
    passed = [callee.result.sort]
    for param in callee.params:
        passed += param.sort.args if param.sort.kind is Kind.FUNCTION else [param.sort]
    if any(holds_function(program, sort) for sort in passed):
        return False
    names = reachable([callee.name], lambda name: callees(program, program.functions[name]))
    return not any(_makes_up_values(program.functions[name]) for name in names)


def _makes_up_values(function: Function) -> bool:
    """A case that fixes a type argument lets it build one, and a hidden body may do anything."""
    if function.body is None or function.opaque:
        return True
    return any(
        isinstance(node, Forall) or (isinstance(node, Primitive) and node.op is Op.RETYPE)
        for node in walk(*function.expressions())
    )
