"""Which local functions are loops: a `while` or `for`, or a `def` that is used like one."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir.expressions import Block, Call, Cond, Expr, walk
from consequent.ir.paths import Path, paths
from consequent.ir.program import Function, Program, Role


def outermost(program: Program, name: str) -> Function:
    """The top-level function that this one is in, or is."""
    function = program.functions[name]
    while function.parent is not None:
        function = program.functions[function.parent]
    return function


def loops_in(program: Program, root: Function) -> list[Function]:
    """Those in a top-level function, each before the loops inside it."""
    local = [it for it in program.functions.values() if it.parent is not None]
    family = [root]
    for function in family:
        family += [it for it in local if it.parent == function.name]
    return [it for it in family[1:] if _is_loop(it, family)]


def calls_of(name: str, caller: Function) -> list[Path]:
    """The path to each call of a function in another."""
    return [
        list(it) for it in paths(caller) if isinstance(it[-1], Call) and it[-1].function == name
    ]


def tail_positions(expr: Expr) -> Iterator[Expr]:
    """The expressions whose value becomes that of `expr`."""
    match expr:
        case Block():
            yield from tail_positions(expr.result)
        case Cond():
            for part in (*(branch.body for branch in expr.branches), expr.otherwise):
                yield from tail_positions(part)
        case _:
            yield expr


def _is_loop(function: Function, family: list[Function]) -> bool:
    """It calls itself only as its last step, and has one other call, which is in its parent."""
    if function.body is None or function.broken or function.opaque:
        return False
    if function.role not in (Role.LOOP, Role.ORDINARY):
        return False
    calls = [
        (caller, node)
        for caller in family
        for node in walk(*caller.expressions())
        if isinstance(node, Call) and node.function == function.name
    ]
    last_steps = set(map(id, tail_positions(function.body)))
    outside = [caller for caller, node in calls if id(node) not in last_steps]
    if len(calls) < 2 or [caller.name for caller in outside] != [function.parent]:
        return False
    return function.type_params == outside[0].type_params
