"""Checks and lowers one member of a file, which is the unit of all incremental work."""

from __future__ import annotations

from collections.abc import Callable

from consequent.lowering.context import Context, Effects
from consequent.lowering.data_types import DataTypes
from consequent.lowering.emission import Output
from consequent.lowering.members import emit_broken, lower_member
from consequent.lowering.pipeline import Observer
from consequent.records import record
from consequent.semantics.bodies.body import Body
from consequent.semantics.classes import check_constructor, check_header
from consequent.semantics.imports import check_import
from consequent.semantics.members import TypedMember, check_function, unread_function
from consequent.semantics.notes import Rejected, unsupported
from consequent.semantics.symbols import AliasSymbol, ClassSymbol, FunctionSymbol
from consequent.semantics.types import (
    BIG_INT,
    ERROR,
    ContextFunctionType,
    TooLarge,
    Type,
    solved,
    too_large,
)
from consequent.syntax import tree


@record
class MemberResult:
    body: Body  # with the notes
    output: Output
    result: Type  # of a function; ERROR if it is unknown


def check_member(
    new_body: Callable[[], Body], data: DataTypes, effects: Effects, observe: Observer | None = None
) -> MemberResult:
    """`new_body` starts a check of the member. All such checks write to the same notes."""
    body = new_body()
    symbol, notes, context = body.symbol, body.notes, Context(body, data, effects)
    try:
        typed = _check(body, data)
        if typed is None:
            return MemberResult(body, Output(), ERROR)
        return MemberResult(body, lower_member(context, typed, observe), _result(context, typed))
    except Rejected as rejection:
        notes.report(rejection)
    except TooLarge:
        notes.report(too_large(symbol.name))
    except RecursionError:
        notes.report(unsupported(symbol.name, "code that is nested this deeply"))
    output = Output()
    if isinstance(symbol, FunctionSymbol):
        body = new_body()
        emit_broken(Context(body, data, effects), output, unread_function(body, symbol))
    return MemberResult(body, output, ERROR)


def check_types(body: Body, data: DataTypes) -> None:
    """Only the first half of `check_member`, which says what each name and expression means."""
    try:
        _check(body, data)
    except Rejected as rejection:
        body.notes.report(rejection)
    except (TooLarge, RecursionError):
        return  # `check_member` reports it


def _check(body: Body, data: DataTypes) -> TypedMember | None:
    symbol, notes, node = body.symbol, body.notes, body.symbol.member.node
    if isinstance(symbol, FunctionSymbol):
        return check_function(body, symbol)
    if isinstance(symbol, ClassSymbol):
        check_header(body, symbol)
        return check_constructor(body, symbol) if data.check_class(symbol, notes) else None
    if isinstance(symbol, AliasSymbol):
        notes.use(symbol.name, symbol.reference, is_definition=True)
        if not symbol.member.errors:
            type_ = body.types.read_alias(symbol, notes)
            if not isinstance(type_, ContextFunctionType):  # it is checked where it is used
                data.require_usable(type_, symbol.node.alias, notes)
    elif isinstance(node, tree.Import) and not symbol.member.errors:
        check_import(body.names, node, symbol.scope, notes)
    elif isinstance(node, tree.UnsupportedDef):
        raise unsupported(symbol.name if symbol.name.text else node, node.what)
    return None


def _result(context: Context, typed: TypedMember) -> Type:
    symbol = context.body.symbol
    if not isinstance(symbol, FunctionSymbol):
        return ERROR
    result = typed.tree.functions[0].result
    try:
        context.sort(result, symbol.name)
    except Rejected:
        return ERROR
    return solved(result, BIG_INT)
