"""The meaning of the operators. Each pays for the size of what it reads and builds."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import partial
from typing import Any, NoReturn

from consequent.ir.expressions import CheckKind, Op, Primitive
from consequent.ir.sorts import BITS, Kind, Sort, bounds
from consequent.ir.text import string_of, units_of
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Undecided, Value

Meaning = Callable[..., Value]
Charge = Callable[[int], None]
Fail = Callable[[CheckKind], NoReturn]

_WORD = 2**63
_SCALARS = (Kind.BOOLEAN, Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR, Kind.STRING)

_PLAIN: dict[Op, Meaning] = {
    Op.NOT: operator.not_,
    Op.RETYPE: lambda value: value,
    Op.LESS: operator.lt,
    Op.AT_MOST: operator.le,
    Op.GREATER: operator.gt,
    Op.AT_LEAST: operator.ge,
    Op.BIT_AND: operator.and_,
    Op.BIT_OR: operator.or_,
    Op.BIT_XOR: operator.xor,
    Op.LENGTH: len,
    Op.SIZE: len,
    Op.ARRAY_LENGTH: len,
    Op.ARRAY: lambda *elements: ArrayValue.of(elements),
    Op.LIST: lambda *elements: ListValue(elements),
    Op.SET: lambda *elements: frozenset(elements),
    Op.MAP: lambda *parts: MapValue(dict(zip(parts[::2], parts[1::2], strict=True))),
}


def meaning(node: Primitive, charge: Charge, fail: Fail, *, overflow_checks: bool) -> Meaning:
    """Of any operator but the short-circuiting ones and `filter`, which are control flow."""
    if node.op in _PLAIN:
        return _PLAIN[node.op]
    if node.op is Op.BAG:
        return partial(_bag_literal, fail)
    if node.op in (Op.UNITS, Op.STRING, Op.SHOW):
        return partial(_text, node.op, charge)
    receiver = node.args[0].sort.kind
    if node.op is Op.EQUALS:
        return operator.eq if receiver in _SCALARS else lambda a, b: equal(a, b, charge)
    if node.op is Op.CONS or receiver is Kind.LIST:
        return _list_meaning(node.op, charge, fail)
    if node.op is Op.FILL or receiver is Kind.ARRAY:
        return _array_meaning(node.op, charge, fail)
    if receiver is Kind.SET:
        return _set_meaning(node.op, charge)
    if receiver in (Kind.BAG, Kind.MAP):
        return _table_meaning(node.op, receiver, charge, fail)
    return _integer_meaning(node, charge, fail, overflow_checks)


def equal(left: Value, right: Value, charge: Charge) -> bool:
    """At any depth, and once for each shared part."""
    pending = [(left, right)]
    compared: set[tuple[int, int]] = set()
    while pending:
        a, b = pending.pop()
        if a is b:
            continue
        if isinstance(a, Data) and isinstance(b, Data):
            if a.constructor != b.constructor:
                return False
            if (id(a), id(b)) not in compared:
                compared.add((id(a), id(b)))
                charge(4 + len(a.fields))
                pending.extend(zip(a.fields, b.fields, strict=True))
        elif isinstance(a, ListValue) and isinstance(b, ListValue):
            if len(a) != len(b):
                return False
            if a and not a.shares_cells(b):
                if isinstance(a.head, Data | ListValue):
                    charge(len(a))
                    pending.extend(zip(a, b, strict=True))
                else:
                    charge(len(a) // 8)
                    if a != b:
                        return False
        else:
            charge(1 + _entry_count(a) // 4)
            if a != b:
                return False
    return True


def _entry_count(value: Value) -> int:
    if isinstance(value, MapValue):
        return len(value.entries)
    if isinstance(value, ArrayValue):
        return 8 * len(value.values)
    return len(value) if isinstance(value, frozenset) else 0


def wrapped(number: int, sort: Sort) -> int:
    limits = bounds(sort)
    return number if limits is None else (number - limits[0]) % (1 << BITS[sort]) + limits[0]


def _integer_meaning(node: Primitive, charge: Charge, fail: Fail, overflow_checks: bool) -> Meaning:
    sort = node.sort
    low, high = bounds(sort) or (-_WORD, _WORD)
    width = BITS.get(sort, 0)
    checked = overflow_checks and sort.kind is Kind.MACHINE_INT and node.site >= 0

    def fit(number: int) -> int:
        if low <= number <= high:
            return number
        charge(number.bit_length() // 128)
        return fail(CheckKind.OVERFLOW) if checked else wrapped(number, sort)

    def long_hand(a: int, b: int) -> None:
        # Paid in advance: one product of huge numbers can take longer than any budget.
        charge(a.bit_length() * b.bit_length() >> 16)

    def multiply(a: int, b: int) -> int:
        long_hand(a, b)
        return fit(a * b)

    def quotient(a: int, b: int) -> int:
        if b == 0:
            fail(CheckKind.DIVISION)
        long_hand(a, b)
        return abs(a) // abs(b) if (a < 0) == (b < 0) else -(abs(a) // abs(b))

    def modulo(a: int, b: int) -> int:
        if b <= 0:
            fail(CheckKind.DIVISION)
        long_hand(a, b)
        return a % b

    meanings: dict[Op, Meaning] = {
        Op.ADD: lambda a, b: fit(a + b),
        Op.SUBTRACT: lambda a, b: fit(a - b),
        Op.NEGATE: lambda a: fit(-a),
        Op.MULTIPLY: multiply,
        Op.DIVIDE: lambda a, b: fit(quotient(a, b)),
        Op.REMAINDER: lambda a, b: a - b * quotient(a, b),
        Op.MODULO: modulo,
        Op.CONVERT: lambda a: wrapped(a, sort),
        Op.SHIFT_LEFT: lambda a, b: wrapped(a << b % width, sort),
        Op.SHIFT_RIGHT: lambda a, b: a >> b % width,
        Op.SHIFT_RIGHT_UNSIGNED: lambda a, b: wrapped(a % (1 << width) >> b % width, sort),
    }
    return meanings[node.op]


def _list_meaning(op: Op, charge: Charge, fail: Fail) -> Meaning:
    def paid(longer: ListValue, tail: ListValue) -> ListValue:
        if not longer.shares_cells(tail):
            charge(len(tail) // 2)
        return longer

    def read(xs: ListValue, ticks_each: int) -> list[Value]:
        charge(len(xs) * ticks_each)
        return xs.elements()

    def contains(xs: ListValue, element: Value) -> bool:
        charge(len(xs) // 8 if isinstance(element, int) else len(xs) * 3)
        return element in xs.elements()

    def common_suffix(a: ListValue, b: ListValue) -> ListValue:
        length = a.common_suffix_length(b)
        charge(0 if a.shares_cells(b) else length // 2)
        return a.suffix(length)

    def suffixes(xs: ListValue) -> Value:
        charge(8 * len(xs))
        return frozenset(map(xs.suffix, range(len(xs) + 1)))

    meanings: dict[Op, Meaning] = {
        Op.CONS: lambda head, tail: paid(tail.cons(head), tail),
        Op.HEAD: lambda xs: xs.head if xs else fail(CheckKind.PRECONDITION),
        Op.TAIL: lambda xs: xs.tail if xs else fail(CheckKind.PRECONDITION),
        Op.IS_EMPTY: operator.not_,
        Op.APPEND: lambda a, b: paid(b.prepend(read(a, 1)), b) if b else a,
        Op.REVERSE: lambda xs: ListValue(reversed(read(xs, 1))),
        Op.CONTENT: lambda xs: frozenset(read(xs, 1)),
        Op.CONTAINS: contains,
        Op.IS_SUFFIX: lambda a, b: len(a) <= len(b) and equal(a, b.suffix(len(a)), charge),
        Op.COMMON_SUFFIX: common_suffix,
        Op.SUFFIXES: suffixes,
    }
    return meanings[op]


def _array_meaning(op: Op, charge: Charge, fail: Fail) -> Meaning:
    def fill(length: int, element: Value) -> Value:
        if length < 0:
            fail(CheckKind.PRECONDITION)
        return ArrayValue.of_runs(length, [(0, element)])

    def element(array: ArrayValue, index: int) -> Value:
        return array[index] if 0 <= index < len(array) else fail(CheckKind.PRECONDITION)

    def updated(array: ArrayValue, index: int, element: Value) -> Value:
        if not 0 <= index < len(array):
            fail(CheckKind.PRECONDITION)
        charge(4 + len(array.starts) // 32)
        return array.updated(index, element)

    meanings: dict[Op, Meaning] = {Op.FILL: fill, Op.ELEMENT: element, Op.UPDATED: updated}
    return meanings[op]


def _set_meaning(op: Op, charge: Charge) -> Meaning:
    def linear(function: Meaning) -> Meaning:
        def paid(*sets: frozenset[Value]) -> Value:
            charge(2 * sum(map(len, sets)))
            return function(*sets)

        return paid

    meanings: dict[Op, Meaning] = {
        Op.IS_EMPTY: operator.not_,
        Op.CONTAINS: operator.contains,
        Op.UNION: linear(operator.or_),
        Op.INTERSECTION: linear(operator.and_),
        Op.DIFFERENCE: linear(operator.sub),
        Op.SUBSET: linear(operator.le),
        Op.HEADS: linear(lambda lists: frozenset(xs.head for xs in lists if xs)),
    }
    return meanings[op]


def _text(op: Op, charge: Charge, value: Any) -> Value:
    if op is Op.SHOW:
        raise Undecided("the result of this `toString` is not known")
    charge(2 * len(value))
    return ListValue(units_of(value)) if op is Op.UNITS else string_of(value)


def _bag_literal(fail: Fail, *parts: Any) -> MapValue:
    """On the JVM a bag keeps a count of zero or less, and is then no multiset."""
    if any(count <= 0 for count in parts[1::2]):
        fail(CheckKind.PRECONDITION)
    return MapValue(dict(zip(parts[::2], parts[1::2], strict=True)))


def _bag(counts: dict[Value, Any]) -> MapValue:
    return MapValue({element: count for element, count in counts.items() if count > 0})


def _table_meaning(op: Op, kind: Kind, charge: Charge, fail: Fail) -> Meaning:
    def read(table: MapValue) -> dict[Value, Value]:
        charge(3 * len(table.entries))
        return dict(table.entries)

    def pointwise(combine: Callable[[Any, Any], int]) -> Meaning:
        return lambda a, b: _bag(
            {
                key: combine(a.entries.get(key, 0), b.entries.get(key, 0))
                for key in read(a) | read(b)
            }
        )

    meanings: dict[Op, Meaning] = {
        Op.IS_EMPTY: lambda table: not table.entries,
        Op.CONTAINS: lambda table, key: key in table.entries,
        Op.KEYS: lambda table: frozenset(read(table)),
    }
    if kind is Kind.BAG:
        meanings |= {
            Op.LOOKUP: lambda bag, element: bag.entries.get(element, 0),
            Op.UNION: pointwise(operator.add),
            Op.INTERSECTION: pointwise(min),
            Op.DIFFERENCE: pointwise(operator.sub),
            Op.SUBSET: lambda a, b: all(n <= b.entries.get(key, 0) for key, n in read(a).items()),
        }
    else:
        meanings |= {
            Op.LOOKUP: lambda table, key: (
                table.entries[key] if key in table.entries else fail(CheckKind.PRECONDITION)
            ),
            Op.UNION: lambda a, b: MapValue(read(a) | read(b)),
            Op.DIFFERENCE: lambda table, keys: MapValue(
                {key: value for key, value in read(table).items() if key not in keys}
            ),
        }
    return meanings[op]
