"""Makes a `val` of a local `given` or `lazy val` that the next statement begins by using.

Nothing can happen in between, so the two mean the same, and what a `val` holds may be changed.
"""

from __future__ import annotations

from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.state.functions import is_computed_once
from consequent.semantics.specs import Assertion, Unfold
from consequent.semantics.state import Return
from consequent.semantics.traversal import rewrite, walk
from consequent.semantics.typed import (
    Ascription,
    Block,
    Call,
    FieldAccess,
    Literal,
    Local,
    LocalDef,
    Member,
    Node,
    ValDef,
    local_callee,
    use,
)
from consequent.semantics.variables import Variable


def run(member: Member, context: Context) -> Member:
    candidates = {
        part.identity
        for part in context.nodes
        if isinstance(part, LocalDef)
        and part.annotations <= {"given", "lazy"}
        and is_computed_once(part)
        and context.is_mutable(part.result)
    }

    def rule(part: Node) -> Node:
        if not isinstance(part, Block):
            return part
        block = part
        for position in range(len(block.statements)):
            definition = block.statements[position]
            if isinstance(definition, LocalDef) and definition.identity in candidates:
                block = _with_value(context, block, position, definition)
        return block

    return context.rewrite(member, rule) if candidates else member


def _with_value(context: Context, block: Block, position: int, definition: LocalDef) -> Block:
    """The block with a `val` for the definition at that position, if that changes nothing."""
    before, after = block.statements[:position], (*block.statements[position + 1 :], block.result)
    value, identity = definition.body, definition.identity
    if value is None:
        return block
    first = after[0]
    # `StaticChecks` runs no assertion, so then it must not matter when the value is computed.
    if isinstance(first, Assertion) and not _depends_on_state(context, value):
        first = first.condition
    if local_callee(_first_step(first)) is not identity:
        return block
    later = {it.identity for it in block.statements[position:] if isinstance(it, LocalDef)}
    if (
        any(local_callee(it) in later for it in walk(*before, value))
        or any(isinstance(it, Return) for it in walk(value))
        or any(isinstance(it, Unfold) for it in walk(*after))
    ):
        return block
    variable = Variable(definition.name, definition.result, definition.name_origin)
    statements = (*before, ValDef(definition.origin, variable, value), *after[:-1])
    changed = rewrite(
        replace(block, statements=statements),
        lambda it: use(variable, it.origin) if local_callee(it) is identity else it,
    )
    assert isinstance(changed, Block)
    return changed


def _depends_on_state(context: Context, value: Node) -> bool:
    return any(
        local_callee(it) is not None
        or (isinstance(it, Local) and (it.variable.is_var or context.is_mutable(it.type)))
        for it in walk(value)
    )


def _first_step(node: Node) -> Node:
    """The part that runs first, other than literals and `val`s; or a node that holds that part."""
    match node:
        case ValDef() | Ascription():
            return _first_step(node.value)
        case FieldAccess():
            return _first_step(node.target)
        case Call():
            return next((_first_step(it) for it in node.args if not _is_constant(it)), node)
    return node


def _is_constant(node: Node) -> bool:
    return isinstance(node, Literal) or (isinstance(node, Local) and not node.variable.is_var)
