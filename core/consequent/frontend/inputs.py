"""Finds reads of the input that the core language would wrongly take to be equal.

What `stainless.io` reads is a function of a `State`, and `newState` always gives the same one. So
two reads that each start from a `newState` would be equal, which on the JVM they need not be.
"""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir import sorts
from consequent.ir.expressions import Call, Expr, Lambda, Op, Primitive, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import callees

NEW_STATE = "newState"
_READERS = ("stainless.io.StdIn.", "stainless.util.Random.")


def repeated_starts(program: Program, function: Function) -> Iterator[int]:
    """The sites of the calls that may run `newState` a second time, in a function that reads."""

    def starts(name: str) -> bool:
        used = reachable([name], lambda it: [c.function for c in _used(program.functions[it])])
        return f"stainless.io.{NEW_STATE}" in used

    found = [call for call in _used(function) if starts(call.function)]
    if not found:
        return
    reached = reachable([function.name], lambda it: callees(program, program.functions[it]))
    if any(name.startswith(_READERS) for name in reached):
        repeatable = {id(it) for it in walk(*filter(_repeats, walk(*function.expressions())))}
        yield from (it.site for i, it in enumerate(found) if i > 0 or id(it) in repeatable)


def _repeats(node: Expr) -> bool:
    """Whether it may run its parts more than once."""
    return isinstance(node, Lambda) or (isinstance(node, Primitive) and node.op is Op.FILL)


def _used(function: Function) -> list[Call]:
    """Its calls that give a value."""
    nodes = walk(*function.expressions())
    return [it for it in nodes if isinstance(it, Call) and it.sort != sorts.UNIT]
