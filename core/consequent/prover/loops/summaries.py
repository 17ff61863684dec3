"""The program in which invariants stand for loops.

A call of a loop becomes a call of its summary: some state in which the invariants hold, and from
which the loop does not go round again. The state at the start of its last iteration is such a one,
so whatever holds of this program holds of the real one, if the invariants do.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from functools import partial

from consequent.ir.expressions import (
    Block,
    Branch,
    Call,
    CheckKind,
    Cond,
    Expr,
    Fail,
    Select,
    Var,
    walk,
)
from consequent.ir.formulas import NOWHERE
from consequent.ir.program import Function, Program, Role
from consequent.ir.rewriting import bottom_up, with_expressions
from consequent.ir.runs import Target
from consequent.ir.sorts import TUPLE, Sort, tuple_of, type_variable
from consequent.prover.loops.nest import FIRST_ADDED, Loop, Nest
from consequent.prover.loops.shapes import tail_positions

Invariants = Mapping[str, Sequence[Expr]]  # by the name of the loop

SUMMARY, LAST_STATE, _EXIT = "#summary", "#last", "#exit"


def summarised(nest: Nest, invariants: Invariants, recursive: Collection[str] = ()) -> Program:
    """The loops that are `recursive` still call themselves, though others see only a summary."""
    functions = dict(nest.program.functions)
    names = {loop.name for loop in nest.loops}
    for loop in nest.loops:
        # The inferred ones come first, since the checks in a written one may need them.
        function = functions[loop.name]
        conditions = (*invariants.get(loop.name, ()), *function.preconditions)
        functions[loop.name] = replace(function, preconditions=conditions, role=Role.ORDINARY)
    for name in dict.fromkeys([*(loop.parent for loop in nest.loops), *names]):
        rule = partial(_summary_call, names - {name} if name in recursive else names)
        functions[name] = with_expressions(functions[name], partial(bottom_up, rule=rule))
    for loop in nest.loops:
        functions.update({it.name: it for it in _summary(loop, functions[loop.name])})
    return Program(functions, nest.program.data_types)


def moved_target(nest: Nest, invariants: Invariants, target: Target) -> Target:
    """The same check in the summarised program."""
    if target.kind is CheckKind.PRECONDITION:
        for node in walk(*nest.program.functions[target.function].expressions()):
            if isinstance(node, Call) and node.site == target.site:
                return replace(target, part=target.part + len(invariants.get(node.function, ())))
    return target


def original_name(name: str) -> str:
    """That of the loop, for one of the functions that make up its summary."""
    for suffix in (SUMMARY, LAST_STATE, _EXIT):
        name = name.removesuffix(suffix)
    return name


def _summary_call(loops: Collection[str], node: Expr) -> Expr:
    if isinstance(node, Call) and node.function in loops:
        return replace(node, function=node.function + SUMMARY)
    return node


def _summary(loop: Loop, function: Function) -> list[Function]:
    assert function.body is not None
    types = tuple(map(type_variable, function.type_params))
    state = Var(FIRST_ADDED * 3, tuple_of(*(it.sort for it in loop.variables)), NOWHERE)

    def call(suffix: str, args: Sequence[Expr], sort: Sort) -> Expr:
        return Call(loop.name + suffix, types, tuple(args), sort, NOWHERE)

    last = call(LAST_STATE, loop.params, state.sort)
    parts = [Select(TUPLE, at, last, it.sort, NOWHERE) for at, it in enumerate(loop.variables)]
    shared = replace(function, parent=None, measure=(), induct=())
    return [
        replace(
            shared,
            name=loop.name + SUMMARY,
            body=call(_EXIT, [*loop.fixed, *parts], function.result.sort),
        ),
        Function(loop.name + LAST_STATE, function.type_params, function.params, state, None),
        replace(
            shared, name=loop.name + _EXIT, body=_leaving(loop, function.body), postconditions=()
        ),
    ]


def _leaving(loop: Loop, body: Expr) -> Expr:
    """The body, for an iteration that is known to be the last."""
    again = (loop.name, loop.name + SUMMARY)
    if all(isinstance(it, Call) and it.function in again for it in tail_positions(body)):
        return Fail(CheckKind.ASSERTION, None, body.sort, NOWHERE)
    match body:
        case Block():
            return replace(body, result=_leaving(loop, body.result))
        case Cond():
            branches = tuple(Branch(it.test, _leaving(loop, it.body)) for it in body.branches)
            return replace(body, branches=branches, otherwise=_leaving(loop, body.otherwise))
        case _:
            return body
