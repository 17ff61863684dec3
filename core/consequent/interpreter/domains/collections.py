"""The domains of lists, strings, sets, bags, maps and functions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeVar, cast

from consequent import tuning
from consequent.interpreter.domains.base import Domain, Draw, Row, halves
from consequent.ir.sorts import BIG_INT, CHAR, CONS, NIL, Kind, Sort, list_of, tuple_of
from consequent.ir.text import string_of, units_of
from consequent.ir.values import ArrayValue, Data, ListValue, MapValue, Table, Value

Item = TypeVar("Item")
_Entries = tuple[tuple[Value, Value], ...]


class _Collections(Domain):
    def _members(self, draw: Draw, size: int) -> list[Value]:
        count = draw.random.randint(0, max(size, 0) // 2)
        return [draw.value(self.sort.args[0], size // 3) for _ in range(count)]

    def _smaller_members(self, members: list[Value], depth: int) -> Iterator[Sequence[Value]]:
        sort = self.sort.args[0]
        yield from _without_chunks(members)
        plain = [self._domains[sort].smallest] * len(members)
        if plain != members:
            yield plain
        if len(members) <= tuning.MOST_MEMBERS_SHRUNK:
            yield from self._domains.smaller_rows(members, [sort] * len(members), depth)

    def _entries(
        self, sort: Sort, payloads: Callable[[int], Iterable[Value]], size: int, skipped: int = 0
    ) -> Iterator[_Entries]:
        """Distinct keys of `sort`, each with one of the `payloads` of some size."""
        domain = self._domains[sort]
        keys = [(n + 1, key) for n in domain.sizes(0, size - 1) for key in domain.level(n)]

        def starting_at(start: int, size: int) -> Iterator[_Entries]:
            if size == 0:
                yield ()
            for position in range(start, len(keys)):
                key_size, key = keys[position]
                if key_size > size:
                    return
                for payload_size in range(size - key_size + 1):
                    for payload in payloads(payload_size):
                        for rest in starting_at(position + 1, size - key_size - payload_size):
                            yield ((key, payload), *rest)

        return starting_at(skipped, size)


class Lists(_Collections):
    def _of_size(self, size: int) -> Iterator[Value]:
        cases, element = self.sort.cases or (NIL, CONS), self.sort.args[0]
        if size == 0 and NIL in cases:
            yield ListValue()
        elif size > 0 and CONS in cases:
            for head, tail in self._domains.rows((element, list_of(element)), size - 1):
                yield cast(ListValue, tail).cons(head)

    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        return map(ListValue, self._smaller_members(cast(ListValue, value).elements(), depth))

    def random(self, draw: Draw, size: int) -> Value:
        tails = [ListValue(), *draw.made(self.sort)] if size > 0 else [ListValue()]
        made = cast(ListValue, draw.random.choice(tails)).prepend(self._members(draw, size))
        draw.made(BIG_INT).append(len(made))
        return made

    def large(self, draw: Draw, scale: int) -> Value:
        return ListValue(draw.members(self.sort.args[0], scale))


class Strings(Domain):
    def _of_size(self, size: int) -> Iterator[Value]:
        for codes in self._domains[list_of(CHAR)].level(size):
            yield string_of(cast(ListValue, codes))

    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        units = ListValue(units_of(cast(str, value)))
        smaller = self._domains[list_of(CHAR)]._smaller(units, depth)
        return (string_of(cast(ListValue, it)) for it in smaller)

    def random(self, draw: Draw, size: int) -> Value:
        literals = self._domains.literals.get(Kind.STRING)
        if literals and draw.random.random() < tuning.CHANCE_OF_A_TEXT_LITERAL:
            return draw.random.choice(literals)
        return super().random(draw, size)

    def large(self, draw: Draw, scale: int) -> Value:
        return string_of(draw.members(CHAR, scale))


class Sets(_Collections):
    def _of_size(self, size: int) -> Iterator[Value]:
        for entries in self._entries(self.sort.args[0], lambda n: () if n else (True,), size):
            yield frozenset(key for key, _ in entries)

    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        members = _in_order(cast("frozenset[Value]", value))
        return map(frozenset, self._smaller_members(members, depth))

    def random(self, draw: Draw, size: int) -> Value:
        return frozenset(self._members(draw, size))

    def large(self, draw: Draw, scale: int) -> Value:
        return frozenset(draw.members(self.sort.args[0], scale))


class Maps(_Collections):
    def _of_size(self, size: int) -> Iterator[Value]:
        for entries in self._entries(self.sort.args[0], self._payloads, size):
            yield MapValue(dict(entries))

    def _smaller(self, value: Value, depth: int) -> Iterator[Value]:
        entries = cast(MapValue, value).entries
        keys = _in_order(entries)
        for kept in _without_chunks(keys):
            yield MapValue({key: entries[key] for key in kept})
        if len(keys) <= tuning.MOST_MEMBERS_SHRUNK:
            sorts = [(*self.sort.args, BIG_INT)[1]] * len(keys)
            for row in self._domains.smaller_rows([entries[key] for key in keys], sorts, depth):
                yield MapValue(dict(zip(keys, row, strict=True)))

    def random(self, draw: Draw, size: int) -> Value:
        return MapValue({key: self._payload(draw, size // 3) for key in self._members(draw, size)})

    def large(self, draw: Draw, scale: int) -> Value:
        keys = draw.members(self.sort.args[0], scale)
        return MapValue({key: self._payload(draw, tuning.SIZE_OF_PARTS) for key in keys})

    def _payloads(self, size: int) -> Iterable[Value]:
        return self._domains[self.sort.args[1]].level(size)

    def _payload(self, draw: Draw, size: int) -> Value:
        return draw.value(self.sort.args[1], size)


class Bags(Maps):
    """A bag is a map to positive counts."""

    def _payloads(self, size: int) -> Iterable[Value]:
        return (size + 1,)

    def _payload(self, draw: Draw, size: int) -> Value:
        return draw.random.randint(1, 3)


class Functions(_Collections):
    """A function is a table: its results at some arguments, and a default."""

    def _of_size(self, size: int) -> Iterator[Value]:
        results = self._domains[self.sort.args[-1]]
        for default_size in results.sizes(0, size):
            for default in results.level(default_size):
                yield from self._tables(default, size - default_size)

    def _tables(self, default: Value, size: int) -> Iterator[Value]:
        def others(n: int) -> Iterator[Value]:
            return (it for it in self._domains[self.sort.args[-1]].level(n) if it != default)

        # On a finite domain the default is the result at the first point, or tables would repeat.
        points = tuple_of(*self.sort.args[:-1])
        skipped = int(self._domains[points].cardinality is not None)
        for entries in self._entries(points, others, size, skipped):
            yield Table(tuple((cast(Data, key).fields, value) for key, value in entries), default)

    def _smaller(self, value: Value, depth: int) -> Iterator[Value]:
        table = cast(Table, value)
        yield from (Table((), answer) for _, answer in table.points[: tuning.MOST_MEMBERS_SHRUNK])
        for kept in _without_chunks(list(table.points)):
            yield Table(tuple(kept), table.default)
        answers = [table.default, *(answer for _, answer in table.points)]
        sorts = [self.sort.args[-1]] * len(answers)
        for default, *rest in self._domains.smaller_rows(answers, sorts, depth):
            yield Table(tuple(zip((args for args, _ in table.points), rest, strict=True)), default)

    def random(self, draw: Draw, size: int) -> Value:
        points: dict[Row, Value] = {}
        for _ in range(draw.random.randint(0, max(size, 0) // 2)):
            *args, result = (draw.value(sort, size // 3) for sort in self.sort.args)
            points[tuple(args)] = result
        return Table(tuple(points.items()), draw.value(self.sort.args[-1], size // 3))


def _without_chunks(items: list[Item]) -> Iterator[list[Item]]:
    for width in halves(len(items) // 2 or len(items)):
        starts = range(0, len(items), width)
        for start in starts if len(starts) <= tuning.MOST_MEMBERS_SHRUNK else (0, starts[-1]):
            yield items[:start] + items[start + width :]


def _in_order(members: Iterable[Value]) -> list[Value]:
    """The same in every process, though the hash of a string or a constructor is not."""
    listed = list(members)
    if all(isinstance(member, int) for member in listed):
        return [*sorted(cast("list[int]", listed))]
    return sorted(listed, key=_outline)


def _outline(value: Value) -> list[str]:
    """What is near the top of a value."""
    parts = [value]
    for part in parts:
        if len(parts) < 100:
            parts += part.fields if isinstance(part, Data) else ()
            parts += part.suffix(min(len(part), 24)) if isinstance(part, ListValue) else ()
    return [
        part.constructor
        if isinstance(part, Data)
        else str(part if isinstance(part, int | str) else length_of(part))
        for part in parts
    ]


def length_of(value: Value) -> int:
    """The number of members of a collection, and 0 for any other value.

    A run of equal elements in an array counts as one.
    """
    if isinstance(value, ArrayValue):
        return len(value.values)
    if isinstance(value, MapValue):
        return len(value.entries)
    return len(value) if isinstance(value, ListValue | frozenset) else 0
