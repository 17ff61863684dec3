"""Makes each `new` run the `val`s of its class, as the JVM does.

The core language computes a member `val` only where it is read. Without this pass, building an
instance could not fail, whatever its `val`s require.
"""

from __future__ import annotations

from consequent.lowering.context import Context
from consequent.lowering.passes.dispatch import parent_arguments_call
from consequent.semantics.classes import parents_with_arguments
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import Expr, Member, New, Node, SuperCall, block, named
from consequent.semantics.types import ClassType, peek, substitute


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        if type(part) is not New or not isinstance(type_ := peek(part.type), ClassType):
            return part
        statements: list[Node] = []
        values = _values_of(context, type_)
        if not values:
            return part
        instance = named(part, statements)
        statements += (_read(context, instance, type_, value) for value in values)
        return block(statements, instance)

    types = (peek(part.type) for part in context.nodes if type(part) is New)
    has_values = any(isinstance(it, ClassType) and _values_of(context, it) for it in types)
    return context.rewrite(member, rule) if has_values else member


def run_parent_arguments(member: Member, context: Context) -> Member:
    """The arguments for a parent are otherwise computed only where its parameters are read."""

    def rule(part: Node) -> Node:
        if not (found := _parent_arguments(context, part)):
            return part
        assert isinstance(part, New)
        statements: list[Node] = []
        instance = named(part, statements)
        statements += (parent_arguments_call(context, instance, *it, part.origin) for it in found)
        return block(statements, instance)

    has_arguments = any(_parent_arguments(context, part) for part in context.nodes)
    return context.rewrite(member, rule) if has_arguments else member


def _parent_arguments(context: Context, part: Node) -> list[tuple[ClassSymbol, ClassSymbol, int]]:
    """For a `new`, each class that passes arguments, their parent, and its position."""
    classes = context.body.classes_of(peek(part.type)) if type(part) is New else ()
    if not classes or classes[0].is_singleton or context.body.is_library(classes[0]):
        return []
    return [(heir, *it) for heir in classes for it in parents_with_arguments(context.body, heir)]


def _values_of(context: Context, type_: ClassType) -> list[FunctionSymbol]:
    """The parents' come first. An object's run once, and have their own verdict."""
    classes = context.body.classes_of(type_)
    if classes[0].is_singleton or context.body.is_library(classes[0]):
        return []
    members = (member for symbol in reversed(classes) for member in symbol.members)
    return [it for it in members if isinstance(it, FunctionSymbol) and it.is_strict_value]


def _read(context: Context, instance: Expr, type_: ClassType, value: FunctionSymbol) -> Expr:
    body, at = context.body, instance.origin
    assert value.owner is not None
    base = body.hierarchy.base_type(type_, value.owner, body.notes)
    assert isinstance(base, ClassType)
    declared = body.signatures.of(value, at, body.notes).result
    result = declared or body.result_of(value, at, body.notes)
    result = substitute(result, body.hierarchy.arguments(base, body.notes))
    return SuperCall(at, result, value, base.args, (instance,))
