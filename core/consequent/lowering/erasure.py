"""From Scala's types to the sorts of the core language."""

from __future__ import annotations

from consequent.ir import sorts
from consequent.ir.sorts import Sort
from consequent.lowering.families import Families
from consequent.semantics import types
from consequent.semantics.notes import Located, Notes, Rejected, cannot_use, unsupported
from consequent.semantics.types import (
    ERROR,
    ClassType,
    FunctionType,
    TupleType,
    Type,
    TypeParam,
    Unknown,
    peek,
    show,
)

_BUILTIN: dict[Type, Sort] = {
    types.BIG_INT: sorts.BIG_INT,
    types.BOOLEAN: sorts.BOOLEAN,
    types.BYTE: sorts.BYTE,
    types.CHAR: sorts.CHAR,
    types.INT: sorts.INT,
    types.LONG: sorts.LONG,
    types.SHORT: sorts.SHORT,
    types.STRING: sorts.STRING,
}


def erase(families: Families, type_: Type, at: Located, notes: Notes) -> Sort:
    """The sort of the type's values. A class becomes its family, narrowed to the class's cases."""
    type_ = peek(type_)
    args = tuple([erase(families, arg, at, notes) for arg in type_.args])
    match type_:
        case ClassType():
            symbol = families.hierarchy.symbol_of(type_)
            family = families.family(symbol, notes)
            if family.faults:
                raise cannot_use(at, symbol, next(iter(family.faults.values())))
            return family.sort(symbol, family.in_root_order(symbol, args))
        case TupleType():
            return sorts.tuple_of(*args)
        case FunctionType():
            return sorts.function_of(args[:-1], args[-1])
        case TypeParam(upper=Type()):
            raise unsupported(at, "an upper type bound")
        case TypeParam(lower=None):
            return sorts.type_variable(type_.name)
        case TypeParam(lower=TypeParam() as lower):  # every call gives both the same argument
            return erase(families, lower, at, notes)
        case TypeParam():
            raise unsupported(at, "a lower bound that is not a type parameter")
        case Unknown():  # nothing constrains it, so any sort will do
            return sorts.BIG_INT
    if type_ in _BUILTIN:
        return _BUILTIN[type_]
    raise Rejected() if type_ is ERROR else unsupported(at, f"the type `{show(type_)}`")
