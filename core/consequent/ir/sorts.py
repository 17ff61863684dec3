"""The types of the core language."""

from __future__ import annotations

from collections.abc import Mapping
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple


class Kind(StrEnum):
    BOOLEAN = "Boolean"
    BIG_INT = "BigInt"
    MACHINE_INT = "MachineInt"
    CHAR = "Char"
    STRING = "String"
    VARIABLE = "Variable"
    DATA = "Data"
    TUPLE = "Tuple"
    LIST = "List"
    SET = "Set"
    BAG = "Bag"
    MAP = "Map"
    ARRAY = "Array"
    FUNCTION = "Function"


class Sort(NamedTuple):
    """A type. It is a tuple because the solver hashes sorts on its hottest path.

    `name` is that of a machine integer, a type variable or a data type's root class.
    A function's `args` are its parameters, then its result.
    `cases` narrows a data type or a list to some constructors, as the type `Node` narrows `Tree`;
    it is empty when all are allowed.
    """

    kind: Kind
    name: str = ""
    args: tuple[Sort, ...] = ()
    cases: tuple[str, ...] = ()


BOOLEAN = Sort(Kind.BOOLEAN)
BIG_INT = Sort(Kind.BIG_INT)
BYTE = Sort(Kind.MACHINE_INT, "Byte")
SHORT = Sort(Kind.MACHINE_INT, "Short")
INT = Sort(Kind.MACHINE_INT, "Int")
LONG = Sort(Kind.MACHINE_INT, "Long")
CHAR = Sort(Kind.CHAR)
STRING = Sort(Kind.STRING)
UNIT = Sort(Kind.TUPLE)
# Stands for a type that a value's class knows and its sort does not.
EXISTENTIAL = Sort(Kind.VARIABLE, "?")
_PROJECTION_DEPTH = 2  # with no limit, a data type could hold infinitely many sorts

# The constructor of every tuple, and the two that can narrow a list.
TUPLE = "()"
NIL = "Nil"
CONS = "Cons"
BOXED = "consequent.predef.Boxed"  # the data type that stands for `Any`
CLASS_TAG = "consequent.predef.ClassTag"  # the data type has one value

# With Stainless's bit vectors, `Int1` to `UInt256`. One more bit lets `UInt256` be read as signed.
BITS = {BYTE: 8, SHORT: 16, INT: 32, LONG: 64, CHAR: 16} | {
    Sort(Kind.MACHINE_INT, f"{prefix}{bits}"): bits
    for prefix in ("Int", "UInt")
    for bits in range(1, 258)
}
LONGEST_ARRAY = 2**31 - 1


def type_variable(name: str) -> Sort:
    return Sort(Kind.VARIABLE, name)


def projection(sort: Sort, position: int) -> Sort:
    """An argument of the sort. That of a type variable `T` is the variable `T.0`, `T.1`, …

    In `ListMonoid[B] extends Monoid[List[B]]`, `B` is so expressed by the `A` of `Monoid[A]`.
    """
    if sort.kind is not Kind.VARIABLE:
        return sort.args[position] if position < len(sort.args) else EXISTENTIAL
    is_exhausted = sort == EXISTENTIAL or sort.name.count(".") >= _PROJECTION_DEPTH
    return EXISTENTIAL if is_exhausted else type_variable(f"{sort.name}.{position}")


def data_of(name: str, *args: Sort) -> Sort:
    return Sort(Kind.DATA, name, args)


def tuple_of(*parts: Sort) -> Sort:
    return Sort(Kind.TUPLE, "", parts)


def list_of(element: Sort) -> Sort:
    return Sort(Kind.LIST, "", (element,))


def set_of(element: Sort) -> Sort:
    return Sort(Kind.SET, "", (element,))


def bag_of(element: Sort) -> Sort:
    return Sort(Kind.BAG, "", (element,))


def map_of(key: Sort, value: Sort) -> Sort:
    return Sort(Kind.MAP, "", (key, value))


def array_of(element: Sort) -> Sort:
    return Sort(Kind.ARRAY, "", (element,))


def function_of(params: tuple[Sort, ...], result: Sort) -> Sort:
    return Sort(Kind.FUNCTION, "", (*params, result))


def bounds(sort: Sort) -> tuple[int, int] | None:
    """The least and greatest value of a machine integer or `Char`."""
    bits = BITS.get(sort)
    if bits is None:
        return None
    if sort.kind is Kind.CHAR or sort.name[0] == "U":
        return 0, 2**bits - 1
    return -(2 ** (bits - 1)), 2 ** (bits - 1) - 1


def is_bit_vector(sort: Sort) -> bool:
    """Whether it is one of Stainless's, and so none of Scala's own integers."""
    return sort.kind is Kind.MACHINE_INT and sort.name[-1].isdigit()


def substitute(sort: Sort, types: Mapping[str, Sort]) -> Sort:
    """`sort` with its type variables replaced, all at once."""
    if sort.kind is Kind.VARIABLE:
        if "." not in sort.name:
            return types.get(sort.name, sort)
        whole, _, position = sort.name.rpartition(".")
        return projection(substitute(type_variable(whole), types), int(position))
    if not sort.args or not types:
        return sort
    return Sort(sort.kind, sort.name, tuple(substitute(a, types) for a in sort.args), sort.cases)


@lru_cache(maxsize=4096)
def erase(sort: Sort) -> Sort:
    """`sort` with nothing narrowed, at any depth."""
    if not sort.args and not sort.cases:
        return sort
    return Sort(sort.kind, sort.name, tuple(erase(arg) for arg in sort.args))
