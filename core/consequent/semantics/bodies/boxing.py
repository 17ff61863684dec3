"""A written `Any` is the library's class `Boxed`, which has a case for each built-in type."""

from __future__ import annotations

from consequent.semantics import builtins
from consequent.semantics.names import Names
from consequent.semantics.notes import Located, Notes, unsupported
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.typed import Expr, New, block
from consequent.semantics.types import (
    BIG_INT,
    BOOLEAN,
    BYTE,
    CHAR,
    INT,
    LONG,
    SHORT,
    STRING,
    ClassType,
    FunctionType,
    TupleType,
    Type,
    peek,
    show,
)

_HELD = (BOOLEAN, BIG_INT, INT, LONG, SHORT, BYTE, CHAR, STRING)


def box_of(names: Names, type_: Type, at: Located, notes: Notes) -> ClassSymbol:
    """The case that holds a value of the type. Only such a type can be tested for."""
    if type_ not in _HELD:
        raise unsupported(at, f"testing an `Any` for `{show(type_)}`")
    return names.library_class(builtins.PREDEF, f"Boxed{show(type_)}", notes)


def boxed(names: Names, value: Expr, notes: Notes) -> Expr:
    """The value as an `Any`."""
    at, type_ = value.origin, peek(value.type)
    if type_ in _HELD:
        return New(at, ClassType(box_of(names, type_, at, notes).reference), (value,))
    if not isinstance(type_, ClassType | TupleType | FunctionType):
        raise unsupported(at, f"a `{show(type_)}` as an `Any`")
    other = names.library_class(builtins.PREDEF, "BoxedObject", notes)
    return block([value], New(at, ClassType(other.reference), ()))
