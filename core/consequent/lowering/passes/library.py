"""Turns the library's `@intrinsic` methods and collection literals into core operations."""

from __future__ import annotations

from consequent.ir.expressions import Op
from consequent.ir.sorts import Kind
from consequent.lowering.context import Context
from consequent.lowering.nodes import IsCase, Primitive, choice, predicate
from consequent.semantics.symbols import FunctionSymbol, intrinsic_name
from consequent.semantics.typed import (
    Call,
    Collection,
    Expr,
    FieldAccess,
    Lambda,
    Literal,
    Local,
    Member,
    New,
    Node,
    block,
    named,
)
from consequent.semantics.types import BIG_INT, BOOLEAN

_LITERALS = {
    Kind.LIST: Op.LIST,
    Kind.SET: Op.SET,
    Kind.BAG: Op.BAG,
    Kind.MAP: Op.MAP,
    Kind.ARRAY: Op.ARRAY,
}

# The library's methods with a by-name fallback: the case that needs none, and if it is opened.
_FALLBACKS = {
    "stainless.lang.Option.getOrElse": ("Some", True),
    "stainless.lang.Option.orElse": ("Some", False),
    "stainless.lang.Either.getOrElse": ("Left", True),
    "stainless.lang.Either.orElse": ("Right", False),
}


def run(member: Member, context: Context) -> Member:
    def rule(part: Node) -> Node:
        if isinstance(part, Collection):
            return _literal(part, _LITERALS[context.sort(part.type, part.origin).kind])
        if not (isinstance(part, Call) and isinstance(target := part.target, FunctionSymbol)):
            return part
        if (expanded := with_fallback(context, part)) is not None:
            return expanded
        if not context.body.is_library(target) or (intrinsic := intrinsic_name(target)) is None:
            return part
        if intrinsic == "clone":
            return part.args[0]
        op = Op[intrinsic]
        if op is Op.FILL:
            return _filled(part)
        return Primitive(part.origin, part.type, op, part.args[:: -1 if op is Op.CONS else 1])

    def is_handled(part: Node) -> bool:
        if isinstance(part, Call) and isinstance(target := part.target, FunctionSymbol):
            return target.key in _FALLBACKS or intrinsic_name(target) is not None
        return isinstance(part, Collection)

    return context.rewrite(member, rule) if any(map(is_handled, context.nodes)) else member


def _literal(collection: Collection, op: Op) -> Expr:
    at, type_ = collection.origin, collection.type
    if op in (Op.LIST, Op.SET, Op.ARRAY):
        return Primitive(at, type_, op, collection.args)
    statements: list[Node] = []
    flat: list[Expr] = []
    for pair in collection.args:
        if isinstance(pair, New):
            flat += pair.args
        else:
            whole = named(pair, statements)
            types = (type_.args[0], type_.args[1] if op is Op.MAP else BIG_INT)
            flat += (FieldAccess(at, part, whole, None, i) for i, part in enumerate(types))
    return block(statements, Primitive(at, type_, op, tuple(flat)))


def _filled(call: Call) -> Expr:
    """`Array.fill(n)(element)`. Its element is passed by name, so an empty array never needs it."""
    statements: list[Node] = []
    at, type_, (length, element) = call.origin, call.type, call.args
    assert isinstance(element, Lambda)
    if isinstance(element.body, Literal | Local):
        return Primitive(at, type_, Op.FILL, (length, element.body))
    length = named(length, statements)
    is_empty = predicate(at, Op.EQUALS, length, Literal(at, length.type, 0))
    filled = Primitive(at, type_, Op.FILL, (length, element.body))
    return block(
        statements, choice(at, type_, is_empty, Primitive(at, type_, Op.ARRAY, ()), filled)
    )


def with_fallback(context: Context, call: Call) -> Expr | None:
    """`getOrElse` or `orElse` as a choice, so that the fallback runs only when it is needed."""
    if not isinstance(call.target, FunctionSymbol) or call.target.key not in _FALLBACKS:
        return None
    name, unwraps = _FALLBACKS[call.target.key]
    statements: list[Node] = []
    at, receiver, fallback = call.origin, named(call.args[0], statements), call.args[1]
    assert isinstance(fallback, Lambda)
    case = context.body.names.library_class("stainless.lang", name, context.notes)
    value = FieldAccess(at, call.type, receiver, case, 0) if unwraps else receiver
    test = IsCase(at, BOOLEAN, receiver, (case.key,))
    return block(statements, choice(at, call.type, test, value, fallback.body))
