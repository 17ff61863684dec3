"""The terms that the solver reasons about."""

from __future__ import annotations

from collections.abc import Iterator
from enum import IntEnum, auto
from typing import Any

from consequent.ir.sorts import Kind, Sort


class Operator(IntEnum):
    """What a term applies. The comments give `data`, then the arguments."""

    # Z3 interprets these.
    BOOLEAN = auto()  # its value
    INTEGER = auto()  # its value; a string is its number in `Terms.strings`
    NOT = auto()
    AND = auto()
    OR = auto()
    ITE = auto()
    EQUAL = auto()
    AT_MOST = auto()  # k; (t) stands for t <= k
    SUM = auto()  # (constant, coefficients)
    PRODUCT = auto()
    DIV = auto()  # Euclidean, as is MOD
    MOD = auto()
    BITS = auto()  # (Op, width); two signed integers

    # To Z3 the rest are free functions. Their meaning comes from the theories' lemmas.
    VARIABLE = auto()  # its number
    AUXILIARY = auto()  # any name: a function that a theory defines for itself
    CALL = auto()  # (function, type arguments)
    CLOSURE = auto()  # its shape's number; (captured values)
    FORALL = auto()  # the same
    APPLY = auto()  # (function, arguments…)
    VALID = auto()  # a narrowed sort; (value) meets its invariants at every depth

    CONSTRUCT = auto()  # the constructor's name
    SELECT = auto()  # (constructor, field)
    TAG = auto()  # the position of the value's constructor

    NIL = auto()
    CONS = auto()
    HEAD = auto()
    TAIL = auto()
    LENGTH = auto()
    APPEND = auto()
    REVERSE = auto()
    SHARED = auto()  # (x, y): the length of their greatest common suffix
    IS_SUFFIX = auto()
    SUFFIX_AT = auto()  # (x, n): the suffix of length n, or nil if there is none
    CONTENT = auto()
    SUFFIXES = auto()
    HEADS = auto()

    ELEMENTS = auto()  # a set literal; with no arguments, also the empty bag or map
    UNION = auto()
    INTERSECTION = auto()
    DIFFERENCE = auto()
    FILTER = auto()  # (set, function)
    MEMBER = auto()  # (element, set)
    SIZE = auto()
    STORE = auto()  # (bag or map, key, count or value)
    LOOKUP = auto()  # (bag or map, key)
    KEYS = auto()

    FILL = auto()  # (length, element)
    UPDATED = auto()  # (array, index, element)
    ELEMENT = auto()  # (array, index)
    ARRAY_LENGTH = auto()

    UNITS = auto()  # (string): the list of its UTF-16 code units
    STRING = auto()  # (list): the string with these units


INTEGER_KINDS = frozenset({Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR, Kind.STRING})


class Term:
    """Made only by `Terms`, so equal terms are one object. Its sort is erased.

    All integer sorts mix freely, and arithmetic on them has the sort `BigInt`.

    It hashes by its address, which takes a third of the time of any other way. So the order of a
    `set` of terms differs between runs: where order matters, use a `dict`, or sort by `id`.
    """

    __slots__ = ("args", "data", "head", "id", "sort")

    def __init__(
        self, number: int, head: Operator, args: tuple[Term, ...], sort: Sort, data: Any
    ) -> None:
        self.id = number
        self.head = head
        self.args = args
        self.sort = sort
        self.data = data

    def __repr__(self) -> str:
        if self.head in (Operator.BOOLEAN, Operator.INTEGER):
            return str(self.data)
        if self.head is Operator.VARIABLE:
            return f"v{self.data}"
        label = self.head.name.lower() + ("" if self.data is None else f"[{self.data}]")
        return f"{label}({', '.join(map(repr, self.args))})"


def subterms(*roots: Term) -> Iterator[Term]:
    """The roots and all below them, once each."""
    seen = set(roots)
    stack = list(dict.fromkeys(reversed(roots)))
    while stack:
        term = stack.pop()
        yield term
        for arg in reversed(term.args):
            if arg not in seen:
                seen.add(arg)
                stack.append(arg)
