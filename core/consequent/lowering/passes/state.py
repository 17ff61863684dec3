"""Removes `var`s, assignments, loops, `old` and `snapshot`. The rules are in `lowering/state/`."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.state.members import check_member, is_stateful, translate
from consequent.lowering.state.summary import Summary
from consequent.semantics.notes import Rejected
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.typed import Call, Expr, FunctionDef, Member
from consequent.semantics.types import BuiltinType
from consequent.syntax import tree
from consequent.syntax.inspection import annotated


def run(member: Member, context: Context) -> Member:
    if not _involves_state(member, context):
        return member
    return replace(member, functions=tuple(_pure(context, it) for it in member.functions))


def _pure(context: Context, function: FunctionDef) -> FunctionDef:
    symbol, summary = context.body.symbol, Summary()
    has_state = any(context.is_mutable(it.type) for it in function.params)
    if isinstance(symbol, FunctionSymbol) and function.identity == symbol.key and has_state:
        with suppress(Rejected):  # its signature has a fault, so nothing can call it
            summary = context.summary(symbol)
    translation = translate(context, function, summary)
    for refusal in translation.refusals:
        context.notes.report(refusal)
    try:
        check_member(context, function, translation.summary)
    except Rejected as rejection:
        context.notes.report(rejection)
    return translation.function


def _involves_state(member: Member, context: Context) -> bool:
    """A quick test that most code fails."""
    types = {id(it.type): it.type for function in member.functions for it in function.params}
    for node in context.nodes:
        if is_stateful(node) or (isinstance(node, Call) and _is_generic_in_state(node)):
            return True
        if isinstance(node, Expr) and not isinstance(node.type, BuiltinType):
            types[id(node.type)] = node.type
    return any(
        context.families.mutability.occurs_in(it, context.notes) for it in set(types.values())
    )


def _is_generic_in_state(call: Call) -> bool:
    node = (
        call.target.member.node
        if call.type_args and isinstance(call.target, FunctionSymbol)
        else None
    )
    params = node.type_params if isinstance(node, tree.FunctionDef) else ()
    return any(annotated(param.modifiers, "mutable") for param in params)
