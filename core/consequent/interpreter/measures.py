"""What `decreases` compares."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import inf

from consequent.ir.program import Program
from consequent.ir.references import has_unbounded_parts
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Data, ListValue, MapValue, Value


def ranks(
    program: Program, parts: Iterable[tuple[Value, Sort]], charge: Callable[[int], None]
) -> list[int]:
    """The numbers of a measure, most significant first."""
    numbers: list[int] = []
    for value, sort in parts:
        match value:
            case _ if sort.kind is Kind.VARIABLE:
                numbers.append(0)
            case Data() if sort.kind is Kind.TUPLE:
                numbers += ranks(program, zip(value.fields, sort.args, strict=True), charge)
            case Data():
                numbers.append(_structural_size(value, charge))
            case ListValue() if has_unbounded_parts(program, sort.args[0]):
                numbers.append(_structural_size(value, charge))
            case ListValue() | frozenset():
                numbers.append(len(value))
            case MapValue() if sort.kind is Kind.MAP:
                numbers.append(len(value.entries))
            case int():
                numbers.append(int(value))
            case _:
                numbers.append(0)
    return numbers


def descends(before: list[int], after: list[int]) -> bool:
    """A measure that extends another is below it, so a helper can add a part of its own."""
    return min(after, default=0) >= 0 and [*after, inf] < [*before, inf]


def _structural_size(root: Value, charge: Callable[[int], None]) -> int:
    """The number of constructors and list cells."""
    size = 0
    pending: list[Value] = [root]
    while pending:
        value = pending.pop()
        charge(2)
        if isinstance(value, Data):
            size += 1
            pending.extend(value.fields)
        elif isinstance(value, ListValue):
            size += len(value)
            pending.extend(value)
    return size
