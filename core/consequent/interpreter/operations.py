"""The small operations that compiled code is made of. Each argument is a register, as a rule."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any

from consequent.interpreter.code import (
    TYPES,
    CheckFailed,
    Closure,
    Operation,
    Procedure,
    Registers,
    Segment,
)
from consequent.ir.runs import Target
from consequent.ir.sorts import Sort, substitute
from consequent.ir.values import Table, Undecided

Entry = Callable[[Registers], tuple[Registers, Segment]]

_MAX_SORT_SIZE = 200


def compute(into: int, meaning: Callable[..., Any], args: Sequence[int]) -> Operation:
    def unary(r: Registers) -> None:
        r[into] = meaning(r[first])

    def binary(r: Registers) -> None:
        r[into] = meaning(r[first], r[second])

    def general(r: Registers) -> None:
        r[into] = meaning(*[r[arg] for arg in args])

    first, second, *_ = (*args, 0, 0)
    return {1: unary, 2: binary}.get(len(args), general)


def store(into: int, meaning: Callable[[Registers], Any]) -> Operation:
    """For a meaning that reads the whole frame."""

    def operation(r: Registers) -> None:
        r[into] = meaning(r)

    return operation


def move(into: int, source: int) -> Operation:
    def operation(r: Registers) -> None:
        r[into] = r[source]

    return operation


def select(into: int, source: int, field: int) -> Operation:
    def operation(r: Registers) -> None:
        r[into] = r[source].fields[field]

    return operation


def check(condition: int, target: Target) -> Operation:
    def operation(r: Registers) -> None:
        if not r[condition]:
            raise CheckFailed(target)

    return operation


def call(
    callee: Callable[[], Procedure],
    type_params: tuple[str, ...],
    type_args: tuple[Sort, ...],
    args: Sequence[int],
) -> Entry:
    """`type_params` are the caller's. The callee is compiled when it is first needed."""
    procedure: Procedure | None = None
    # Most calls from one place have the same types, and often the very same tuple.
    caller_types: tuple[Sort, ...] | None = None
    types = type_args

    def enter(r: Registers) -> tuple[Registers, Segment]:
        nonlocal procedure, caller_types, types
        if procedure is None:
            procedure = callee()
        if type_args and r[TYPES] is not caller_types:
            actual = dict(zip(type_params, r[TYPES], strict=True))
            types = _shared(tuple(substitute(arg, actual) for arg in type_args), r[TYPES], types)
            caller_types = r[TYPES]
        return procedure.frame(types, [r[arg] for arg in args]), procedure.start

    return enter


def _shared(types: tuple[Sort, ...], *earlier: tuple[Sort, ...]) -> tuple[Sort, ...]:
    parts = list(types)
    for part in parts:
        parts.extend(part.args)
        if len(parts) > _MAX_SORT_SIZE:
            raise Undecided("its type arguments keep growing")
    return next((same for same in earlier if same == types), types)


def apply(function: int, args: Sequence[int], charge: Callable[[int], None]) -> Entry:
    answer = Segment()
    answer.register = 0

    def enter(r: Registers) -> tuple[Registers, Segment]:
        value: object = r[function]
        if isinstance(value, Table):
            charge(len(value.points))
            point = tuple(r[arg] for arg in args)
            return [next((y for x, y in value.points if x == point), value.default)], answer
        if not isinstance(value, Closure):
            raise Undecided("a function that generated code made cannot be run here")
        frame = value.registers.copy()
        for parameter, arg in zip(value.parameters, args, strict=True):
            frame[parameter] = r[arg]
        return frame, value.start

    return enter
