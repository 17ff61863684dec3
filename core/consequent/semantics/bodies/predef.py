"""The members and classes of Scala's own that the library defines, in its package `predef`."""

from __future__ import annotations

from consequent.semantics import builtins
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Callee, field_of, function_callee
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import Call, Expr
from consequent.semantics.types import BIG_INT, BOOLEAN, CHAR, STRING, Type, is_list, peek, show
from consequent.syntax import tree

# The implicit classes that hold the members of built-in types.
_HOLDERS: dict[Type, str] = {
    STRING: "StringMembers",
    BIG_INT: "BigIntMembers",
    BOOLEAN: "BooleanMembers",
    CHAR: "CharMembers",
}


def holder_of(body: Body, type_: Type) -> ClassSymbol | None:
    """The class that has the members of a built-in type."""
    if type_ not in _HOLDERS:
        return None
    return body.names.library_class(builtins.PREDEF, _HOLDERS[type_], body.notes)


def _methods(body: Body, type_: Type, name: str) -> list[FunctionSymbol]:
    holder = holder_of(body, type_)
    found = definitions([holder] if holder else [], name, body.notes)
    return [it for it in found if isinstance(it, FunctionSymbol)]


def predefined_member(body: Body, receiver: Expr, name: tree.Name) -> list[Callee] | None:
    """The overloads of a member of a built-in type, if the library defines it."""
    found = _methods(body, peek(receiver.type), name.text)
    allowed = body.names.accessible(found, body.scope, body.notes)
    methods = [method for method in found if method in allowed]
    if len(methods) == 1:
        body.notes.use(name, methods[0].reference)
    return [function_callee(body, method, name, receiver) for method in methods] or None


def text_call(body: Body, name: str, at: Located, *args: Expr) -> Expr:
    """A call of a member that gives a string. The first argument is the receiver."""
    (method,) = _methods(body, peek(args[0].type), name)
    return Call(at, STRING, method, (), args)


def spread_elements(body: Body, operand: Operand) -> Expr:
    """The list of the elements in `operand*`."""
    value = body.infer(operand)
    type_ = body.head(value, operand)
    if is_list(type_):
        return value
    for symbol in body.classes_of(type_):
        if symbol.key == builtins.SEQ:
            return field_of(body, value, symbol, 0, operand)
    raise unsupported(operand, f"passing a `{show(type_)}` with `*`")
