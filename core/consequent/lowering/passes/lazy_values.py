"""Puts a small `lazy val` at each of its uses, where more is known than at its definition."""

from __future__ import annotations

from consequent.lowering.context import Context
from consequent.lowering.nodes import Check, Reveal
from consequent.semantics.bodies.adaptations import ascribed
from consequent.semantics.specs import Ensuring
from consequent.semantics.traversal import rewrite, walk
from consequent.semantics.typed import Call, Expr, LocalDef, Member, Node, local_callee
from consequent.semantics.variables import LocalFunction

_MAX_NODES = 120  # a larger one stays a local function, so that the code does not blow up


def run(member: Member, context: Context) -> Member:
    pending = {
        part.identity: part.body
        for part in context.nodes
        if isinstance(part, LocalDef) and "lazy" in part.annotations and part.body is not None
    }
    values: dict[object, Expr] = {}

    def rule(part: Node) -> Node:
        if not isinstance(part, Call) or not isinstance(part.target, LocalFunction):
            return part
        if (definition := pending.pop(part.target, None)) is not None:
            value = rewrite(definition, rule)
            if isinstance(value, Expr) and _is_small(value):
                values[part.target] = value
        return ascribed(values[part.target], part.type) if part.target in values else part

    return context.rewrite(member, rule) if pending else member


def _is_small(value: Expr) -> bool:
    found = walk(value)
    return len(found) <= _MAX_NODES and not any(
        isinstance(part, Check | Reveal | LocalDef | Ensuring) or local_callee(part)
        for part in found
    )
