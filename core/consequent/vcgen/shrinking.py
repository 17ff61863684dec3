"""Smaller inputs to try in place of one that fails."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TypeVar, cast

from consequent.interpreter.small_values import values_of
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, Kind, Sort, erase
from consequent.ir.values import Data, ListValue, MapValue, Table, Value
from consequent.vcgen.row_edits import RowEditor

Item = TypeVar("Item")

_MAX_DEPTH = 24
_FEW = 24  # a collection up to this size has each of its members shrunk


def weight(value: Value) -> int:
    """Roughly the work of copying it."""
    if isinstance(value, MapValue):
        return len(value.entries)
    return len(value) if isinstance(value, ListValue | frozenset) else 0


class Shrinker:
    """Each candidate is smaller in an order without infinite descents, and the boldest is first."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._smallest: dict[Sort, Value] = {}

    def together(self, row: list[Value], sorts: Sequence[Sort]) -> Iterator[list[Value]]:
        """Changes to all inputs at once, which keep what a precondition says between them."""
        longest = max((len(value) for value in row if isinstance(value, ListValue)), default=0)
        if sum(isinstance(value, ListValue) for value in row) > 1 or BIG_INT in sorts:
            for count in _halves(longest):
                for from_front in (True, False):
                    shorter = [_shortened(value, count, from_front) for value in row]
                    yield shorter
                    if BIG_INT in sorts:  # they may be lengths or indices
                        yield [
                            v - count if s == BIG_INT and isinstance(v, int) and v >= count else v
                            for v, s in zip(shorter, sorts, strict=True)
                        ]
        edits = RowEditor(self._program, row, sorts)
        ordered = edits.numbers()
        ranks = {number: rank for rank, number in enumerate(ordered)}
        if len(ordered) <= _FEW:
            yield from map(edits.without, ordered)
        if sum(ranks.values()) < sum(map(abs, ordered)):
            yield edits.renumbered(ranks)
        for number in ordered if len(ordered) <= _FEW else ():
            yield from (
                edits.renumbered({number: closer})
                for closer in _toward_zero(number)
                if closer >= 0 or number < 0
            )

    def each(
        self, row: Sequence[Value], sorts: Sequence[Sort], depth: int = 0
    ) -> Iterator[list[Value]]:
        """Changes to one value of the row."""
        for position, (value, sort) in enumerate(zip(row, sorts, strict=True)):
            for smaller in self.smaller(value, sort, depth):
                yield [*row[:position], smaller, *row[position + 1 :]]

    def smaller(self, value: Value, sort: Sort, depth: int = 0) -> Iterator[Value]:
        if depth > _MAX_DEPTH:
            return
        if sort not in self._smallest:
            self._smallest[sort] = next(values_of(self._program, sort))
        if value == self._smallest[sort]:
            return
        yield self._smallest[sort]
        depth += 1
        match value:
            case bool():
                return
            case int() if sort.kind is Kind.CHAR:
                yield from (c for c in b"bcd" if c < value or value < ord("a"))
            case int():
                yield from (number for number in _toward_zero(value) if number)
            case str():
                yield from map("".join, _without_chunks(list(value)))
            case ListValue():
                yield from map(ListValue, self._sequence(value.elements(), sort.args[0], depth))
            case frozenset():
                members = self._sequence(_in_order(value), sort.args[0], depth)
                yield from map(frozenset, members)
            case MapValue():
                keys = _in_order(frozenset(value.entries))
                for kept in _without_chunks(keys):
                    yield MapValue({key: value.entries[key] for key in kept})
                if len(keys) <= _FEW:
                    sorts = [(*sort.args, BIG_INT)[1]] * len(keys)
                    for row in self.each([value.entries[key] for key in keys], sorts, depth):
                        yield MapValue(dict(zip(keys, row, strict=True)))
            case Data():
                yield from self._data(value, sort, depth)
            case Table():
                yield from self._table(value, sort.args[-1], depth)

    def _sequence(self, elements: list[Value], sort: Sort, depth: int) -> Iterator[list[Value]]:
        yield from _without_chunks(elements)
        if len(elements) <= _FEW:
            yield from self.each(elements, [sort] * len(elements), depth)

    def _data(self, value: Data, sort: Sort, depth: int) -> Iterator[Value]:
        fields = self._program.constructors(sort._replace(cases=(value.constructor,)))[0].fields
        for field, field_sort in zip(value.fields, fields, strict=True):
            if erase(field_sort) == erase(sort):
                yield field
            elif isinstance(field, ListValue) and erase(field_sort.args[0]) == erase(sort):
                yield from field.elements()[:_FEW]
        for row in self.each(value.fields, fields, depth):
            yield Data(value.constructor, tuple(row))

    def _table(self, value: Table, result: Sort, depth: int) -> Iterator[Value]:
        yield from (Table((), answer) for _, answer in value.points[:_FEW])
        for kept in _without_chunks(list(value.points)):
            yield Table(tuple(kept), value.default)
        answers = [value.default, *(answer for _, answer in value.points)]
        for default, *rest in self.each(answers, [result] * len(answers), depth):
            points = zip((args for args, _ in value.points), rest, strict=True)
            yield Table(tuple(points), default)


def _halves(number: int) -> Iterator[int]:
    while number > 0:
        yield number
        number //= 2


def _toward_zero(number: int) -> Iterator[int]:
    size, sign = abs(number), -1 if number < 0 else 1
    simple = [n for n in (0, 1, -1, 2) if abs(n) < size] + ([size] if number < 0 else [])
    yield from simple
    if size.bit_length() > 64:
        yield sign * (size >> size.bit_length() // 2)
    closer = (number - sign * step for step in _halves(size // 2))
    yield from (n for n in closer if n not in simple)


def _without_chunks(items: list[Item]) -> Iterator[list[Item]]:
    for width in _halves(len(items) // 2 or len(items)):
        starts = range(0, len(items), width)
        for start in starts if len(starts) <= _FEW else (0, len(items) - width):
            yield items[:start] + items[start + width :]


def _shortened(value: Value, count: int, from_front: bool) -> Value:
    if not isinstance(value, ListValue):
        return value
    kept = max(len(value) - count, 0)
    return value.suffix(kept) if from_front else ListValue(value.elements()[:kept])


def _in_order(members: frozenset[Value]) -> list[Value]:
    """The same in every process, though the hash of a string or a constructor is not."""
    if all(isinstance(member, int) for member in members):
        return [*sorted(cast("frozenset[int]", members))]
    return sorted(members, key=_outline)


def _outline(value: Value) -> list[str]:
    parts = [value]
    for part in parts:
        if len(parts) < 100:
            parts += part.fields if isinstance(part, Data) else ()
            parts += part.suffix(min(len(part), _FEW)) if isinstance(part, ListValue) else ()
    return [
        part.constructor
        if isinstance(part, Data)
        else str(part if isinstance(part, int | str) else weight(part))
        for part in parts
    ]
