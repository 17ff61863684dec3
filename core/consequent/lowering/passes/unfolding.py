"""Turns `unfold(call)` and `inline(call)` into statements that reveal the callee's body."""

from __future__ import annotations

from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.nodes import Reveal, spliced
from consequent.semantics.specs import Unfold
from consequent.semantics.typed import (
    Ascription,
    Block,
    Call,
    Literal,
    Local,
    Member,
    Node,
    ValDef,
    block,
    shared,
    unit,
)


def run(member: Member, context: Context) -> Member:
    # `val v = f(x); unfold(v)` reveals the call that the name stands for.
    held = {
        part.variable: part.value
        for part in context.nodes
        if isinstance(part, ValDef) and isinstance(part.value, Call)
        if all(isinstance(arg, Local | Literal) for arg in part.value.args)
    }

    def rule(part: Node) -> Node:
        if not isinstance(part, Unfold):
            return part
        statements: list[Node] = []
        at, value = part.origin, part.value
        while isinstance(value, Block | Ascription):
            statements += value.statements if isinstance(value, Block) else ()
            value = value.result if isinstance(value, Block) else value.value
        value = held.get(value.variable, value) if isinstance(value, Local) else value
        if not isinstance(value, Call):  # an operator or an intrinsic hides nothing
            return part.value if part.keeps_value else block([part.value], unit(at))
        if not part.keeps_value:
            return spliced(at, [*statements, Reveal(at, value)])
        value = replace(value, args=tuple([shared(arg, statements) for arg in value.args]))
        return block([*statements, Reveal(at, value)], value)

    return context.rewrite(member, rule)
