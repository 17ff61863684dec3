"""Turns `???` and `choose` into calls of local functions without a body."""

from __future__ import annotations

from dataclasses import replace

from consequent.ir.expressions import CheckKind, Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import Check, SomeValue, predicate
from consequent.semantics.specs import Choose, Forall, Hole
from consequent.semantics.typed import (
    Call,
    Contract,
    FieldAccess,
    LocalDef,
    Member,
    Node,
    ValDef,
    block,
    use,
)
from consequent.semantics.types import BOOLEAN
from consequent.semantics.variables import LocalFunction, Variable

HOLE = "???"
CHOOSE = "choose"


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        if not isinstance(part, Hole):
            return part
        at, name = part.origin, CHOOSE if isinstance(part, Choose) else HOLE
        local = LocalFunction(name, context.body.symbol.reference, part.type_params)
        function = LocalDef(
            at, name, at, local, part.type_params, (), part.type, None, captured=part.visible
        )
        call = Call(at, part.type, local, (), ())
        if not isinstance(part, Choose):
            return block([function], call)
        none = Forall(at, BOOLEAN, part.params, predicate(at, Op.NOT, part.condition))
        exists = Check(at, CheckKind.CHOICE, predicate(at, Op.NOT, none), outlives=False)
        chosen = replace(function, annotations=frozenset([CHOOSE]), contract=_contract(part))
        return block([] if isinstance(part, SomeValue) else [exists], block([chosen], call))

    return context.rewrite(member, rule)


def _contract(choose: Choose) -> Contract:
    at, params = choose.origin, choose.params
    if len(params) == 1:
        return Contract(at, postconditions=(choose.condition,), results=params)
    whole = Variable(None, choose.type, at)
    definitions = [
        ValDef(at, param, FieldAccess(at, param.type, use(whole), None, position))
        for position, param in enumerate(params)
    ]
    return Contract(at, postconditions=(block(definitions, choose.condition),), results=(whole,))
