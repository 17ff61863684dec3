"""Stainless's integers of any width: `Int3`, `UInt100`, and the members of `BitVectors`.

They mean what SMT-LIB's bit vectors do. The core's bit operations are the JVM's, on signed
operands and with the distance of a shift taken modulo the width, so the difference is written out.
"""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics.bodies.adaptations import convert
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Arguments, Suffix, TypeArguments
from consequent.semantics.bodies.primitives import ARITHMETIC, COMPARISONS
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.typed import Branch, Expr, If, Literal, Node, Operation, block, named
from consequent.semantics.types import (
    BOOLEAN,
    BYTE,
    ERROR,
    INT,
    LONG,
    SHORT,
    BitVectorType,
    Type,
    bit_vector,
    bounds,
    peek,
    show,
)

_SCALA_TYPES = {"Byte": (BYTE, 8), "Short": (SHORT, 16), "Int": (INT, 32), "Long": (LONG, 64)}
_CASTS = ("widen", "narrow", "toSigned", "toUnsigned")
_BITWISE = ("&", "|", "^")
_SHIFTS = ("<<", ">>", ">>>")
_BINARY = (*ARITHMETIC, *COMPARISONS, *_BITWISE, *_SHIFTS, "mod")


def call_form(
    body: Body, form: str, suffixes: Sequence[Suffix], hint: Type | None, at: Located
) -> tuple[Expr, Sequence[Suffix]]:
    """`max[UInt3]` or `fromInt(n)`, and the suffixes that are left for it."""
    if form in ("min", "max"):
        type_, taken = _target(body, suffixes, hint, at)
        return Literal(at, type_, _limits(type_)[form == "max"]), suffixes[taken:]
    source, bits = _SCALA_TYPES[form.removeprefix("from")]
    return convert(_operand(body, suffixes, source, at), bit_vector(bits, True)), suffixes[1:]


def member(
    body: Body, value: Expr, name: str, suffixes: Sequence[Suffix], hint: Type | None, at: Located
) -> tuple[Expr, int] | None:
    """A member of a bit vector, with the number of suffixes that it takes."""
    type_ = peek(value.type)
    assert isinstance(type_, BitVectorType)
    if name in _BINARY:
        right = _operand(body, suffixes, type_, at)
        return _binary(name, value, right, type_, suffixes[0]), 1
    if name in _CASTS:
        target, taken = _target(body, suffixes, hint, at)
        if name not in _casts_between(type_, target):
            raise unsupported(at, f"`{name}` from `{type_.name}` to `{target.name}`")
        return convert(value, target), taken
    if name.startswith("to") and name[2:] in _SCALA_TYPES:
        return convert(value, _SCALA_TYPES[name[2:]][0]), 0
    if name == "unary_-":
        return Operation(at, type_, name, (value,)), 0
    if name == "unary_~":  # all ones, less the value
        return Operation(at, type_, "-", (Literal(at, type_, sum(_limits(type_))), value)), 0
    return None


def _limits(type_: BitVectorType) -> tuple[int, int]:
    limits = bounds(type_)
    assert limits is not None
    return limits


def _operand(body: Body, suffixes: Sequence[Suffix], type_: Type, at: Located) -> Expr:
    match suffixes:
        case [Arguments(args=[only]), *_]:
            return body.check(only.value, type_)
    raise error(at, f"expected one argument, of the type `{show(type_)}`")


def _target(
    body: Body, suffixes: Sequence[Suffix], hint: Type | None, at: Located
) -> tuple[BitVectorType, int]:
    """The type argument, written or expected, and the number of suffixes that write it."""
    match suffixes:
        case [TypeArguments(args=[written]), *_]:
            type_, taken = body.read_type(written), 1
        case _:
            type_, taken = peek(hint or BOOLEAN), 0
    if type_ is ERROR:
        raise Rejected
    if not isinstance(type_, BitVectorType):
        raise error(at, "expected a bit vector as the type argument, as in `max[UInt8]`")
    return type_, taken


def _casts_between(source: BitVectorType, target: BitVectorType) -> tuple[str, ...]:
    if source.is_signed == target.is_signed:
        return ("widen",) * (source.bits <= target.bits) + ("narrow",) * (
            source.bits >= target.bits
        )
    return ("toSigned" if target.is_signed else "toUnsigned",) * (source.bits == target.bits)


def _binary(name: str, left: Expr, right: Expr, type_: BitVectorType, at: Located) -> Expr:
    if name in _SHIFTS:
        return _shift(name, left, right, type_, at)
    if name in _BITWISE:
        return _computed_at(_holder(type_), name, left, right, type_, at)
    return Operation(at, BOOLEAN if name in COMPARISONS else type_, name, (left, right))


def _holder(type_: BitVectorType) -> BitVectorType:
    """The narrowest signed vector with all the values of the type."""
    return bit_vector(type_.bits + (not type_.is_signed), True)


def _computed_at(
    signed: Type, name: str, left: Expr, right: Expr, type_: Type, at: Located
) -> Expr:
    operands = convert(left, signed), convert(right, signed)
    return convert(Operation(at, signed, name, operands), type_)


def _shift(name: str, left: Expr, right: Expr, type_: BitVectorType, at: Located) -> Expr:
    """The distance counts as unsigned, and from the width on, every bit is shifted out.

    `>>` repeats the highest bit, of an unsigned vector too.
    """
    statements: list[Node] = []
    value, unsigned = named(left, statements), bit_vector(type_.bits, False)
    signed = bit_vector(type_.bits, True) if name == ">>" else _holder(type_)
    distance = right if isinstance(right, Literal) else named(right, statements)
    last = Literal(at, unsigned, type_.bits - 1)
    far: Expr = Literal(at, type_, 0)
    if name == ">>":
        far = _computed_at(signed, name, value, last, type_, at)
    is_near = Operation(at, BOOLEAN, "<=", (convert(distance, unsigned), last))
    near = Branch(at, is_near, _computed_at(signed, name, value, distance, type_, at))
    return block(statements, If(at, type_, (near,), far))
