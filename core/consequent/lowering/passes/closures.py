"""Prepares local functions to be lifted out.

Each gets the list of the variables that it captures, also through the functions that it calls,
and moves in front of the first statement that can reach it. A `lazy val` that nothing uses goes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from consequent.ir.graphs import reachable
from consequent.lowering.context import Context
from consequent.semantics.traversal import declared_by, walk
from consequent.semantics.typed import Block, Local, LocalDef, Member, Node, local_callee, use
from consequent.semantics.variables import LocalFunction, Variable


def run(member: Member, context: Context) -> Member:
    captured = free_variables([part for part in context.nodes if isinstance(part, LocalDef)])

    def rule(part: Node) -> Node:
        if isinstance(part, LocalDef):
            variables = sorted(captured[part.identity], key=lambda it: it.origin.start)
            return replace(part, captured=tuple(use(it, part.name_origin) for it in variables))
        if isinstance(part, Block) and any(isinstance(it, LocalDef) for it in part.statements):
            return replace(part, statements=tuple(placed(part)))
        return part

    return context.rewrite(member, rule)


def free_variables(functions: list[LocalDef]) -> dict[object, dict[Variable, None]]:
    """The variables of each function, as a set that keeps its order."""
    captured: dict[object, dict[Variable, None]] = {}
    facts = []
    for function in functions:
        found = walk(function)
        bound = {variable for part in found for variable in declared_by(part)}
        used = (part.variable for part in found if isinstance(part, Local))
        captured[function.identity] = dict.fromkeys(it for it in used if it not in bound)
        facts.append(
            (captured[function.identity], bound, list(filter(None, map(local_callee, found))))
        )
    has_changed = True
    while has_changed:
        has_changed = False
        for own, bound, callees in facts:
            needed = [
                it for callee in callees for it in captured.get(callee, ()) if it not in bound
            ]
            has_changed |= any(variable not in own for variable in needed)
            own.update(dict.fromkeys(needed))
    return captured


def placed(code: Block) -> Iterator[Node]:
    """The statements, with each function in front of the first that can reach it."""
    waiting = {it.identity: it for it in code.statements if isinstance(it, LocalDef)}
    order = {identity: position for position, identity in enumerate(waiting)}

    def callees(part: Node) -> list[str | LocalFunction]:
        return [it for it in map(local_callee, walk(part)) if it is not None and it in waiting]

    def reached(roots: list[str | LocalFunction]) -> list[LocalDef]:
        group = reachable(roots, lambda identity: callees(waiting[identity]))
        return [waiting.pop(identity) for identity in sorted(group, key=order.__getitem__)]

    used = set(callees(code))
    for statement in code.statements:
        if not isinstance(statement, LocalDef):
            yield from reached(callees(statement)) if waiting else ()
            yield statement
        elif statement.identity in waiting and (
            statement.identity in used or "lazy" not in statement.annotations
        ):
            yield from reached([statement.identity])
