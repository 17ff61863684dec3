"""The values of a sort, smallest first, and how many there are. Invariants play no part."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from copy import copy
from itertools import count, islice, tee
from math import prod
from typing import assert_never, cast

from consequent.ir.program import Program
from consequent.ir.sorts import (
    BITS,
    CHAR,
    CONS,
    NIL,
    TUPLE,
    Kind,
    Sort,
    bounds,
    erase,
    list_of,
    tuple_of,
)
from consequent.ir.values import Data, ListValue, MapValue, Table, Value

CARDINALITY_CAP = 2**256

# A type that is nested this deep keeps growing: `Nest[T]` has a field of `Nest[List[T]]`.
_ENDLESS_NESTING = 100
_FEW_VALUES = 1024


def cardinality(
    program: Program,
    sort: Sort,
    *,
    erased: bool = False,
    earlier: Mapping[Sort, int | None] | None = None,
) -> int | None:
    """None if it is infinite or depends on a type variable; at most `CARDINALITY_CAP`.

    If `erased`, a field that is declared to hold one case counts for all those of its type.
    `earlier` has results of the same question about other sorts.
    """
    known = dict(earlier or {})

    def power(base: int | None, exponent: int | None) -> int | None:
        if base is None or exponent is None:
            return None
        return cast(int, base ** min(exponent, CARDINALITY_CAP.bit_length()))

    def of(sort: Sort, depth: int) -> int | None:
        if sort not in known and depth < _ENDLESS_NESTING:
            known[sort] = None  # met again on the way down, it is recursive
            number = uncapped(sort, depth + 1)
            known[sort] = None if number is None else min(number, CARDINALITY_CAP)
        return known.get(sort)

    def uncapped(sort: Sort, depth: int) -> int | None:
        match sort.kind:
            case Kind.BOOLEAN:
                return 2
            case Kind.MACHINE_INT | Kind.CHAR:
                return power(2, BITS[sort])
            case Kind.LIST:
                return 1 if sort.cases == (NIL,) else None
            case Kind.SET:
                return power(2, of(sort.args[0], depth))
            case Kind.MAP:
                values = of(sort.args[1], depth)
                return power(values and values + 1, of(sort.args[0], depth))
            case Kind.FUNCTION:
                results = of(sort.args[-1], depth)
                return 1 if results == 1 else power(results, of(tuple_of(*sort.args[:-1]), depth))
            case Kind.DATA | Kind.TUPLE:
                total = 0
                for case in program.constructors(sort):
                    factors = []
                    for field in case.fields:
                        if (factor := of(erase(field) if erased else field, depth)) is None:
                            return None
                        factors.append(factor)
                    total += prod(factors)
                return total
            case Kind.BIG_INT | Kind.STRING | Kind.VARIABLE | Kind.BAG:
                return None
            case _:
                assert_never(sort.kind)

    return of(sort, 0)


def values_of(program: Program, sort: Sort) -> Iterator[Value]:
    """Each value once, smallest first. Those of a type variable are 0, 1, 2, …"""
    return Enumerator(program).values(sort)


_Entries = tuple[tuple[Value, Value], ...]


class Enumerator:
    """Remembers what it has built, since larger values are made of smaller ones.

    The size of a number is its magnitude. A list cell, a constructor with fields, and an entry of
    a set, bag, map or function each add one to the sizes of their parts.
    """

    def __init__(self, program: Program) -> None:
        self._program = program
        self._levels: dict[tuple[Sort, int], Iterator[Value]] = {}
        self._inhabited: dict[tuple[tuple[Sort, ...], int], bool] = {}
        self._largest: dict[Sort, int | None] = {}
        self._cardinalities: dict[Sort, int | None] = {}

    def cardinality(self, sort: Sort) -> int | None:
        if sort not in self._cardinalities:
            self._cardinalities[sort] = cardinality(self._program, sort)
        return self._cardinalities[sort]

    def values(self, sort: Sort) -> Iterator[Value]:
        left = self.cardinality(sort)
        for size in count():
            for value in self._level(sort, size):
                yield value
                if left is not None and (left := left - 1) == 0:
                    return

    def _level(self, sort: Sort, size: int) -> Iterable[Value]:
        """The values of exactly this size."""
        match sort.kind:
            case Kind.BOOLEAN:
                return (bool(size),) if size < 2 else ()
            case Kind.VARIABLE:
                return (size,)
            case Kind.CHAR:
                return ((ord("a") + size) % 2 ** BITS[CHAR],) if size < 2 ** BITS[CHAR] else ()
            case Kind.BIG_INT | Kind.MACHINE_INT:
                low, high = bounds(sort) or (-size, size)
                return [n for n in ((size, -size) if size else (0,)) if low <= n <= high]
        if (sort, size) not in self._levels:
            self._levels[sort, size] = tee(self._compounds(sort, size), 1)[0]
        return copy(self._levels[sort, size])

    def _compounds(self, sort: Sort, size: int) -> Iterator[Value]:
        match sort.kind:
            case Kind.STRING:
                for chars in self._level(list_of(CHAR), size):
                    yield "".join(map(chr, cast("Iterable[int]", chars)))
            case Kind.LIST:
                cases = sort.cases or (NIL, CONS)
                if size == 0 and NIL in cases:
                    yield ListValue()
                elif size > 0 and CONS in cases:
                    for head, tail in self._rows((sort.args[0], list_of(sort.args[0])), size - 1):
                        yield cast(ListValue, tail).cons(head)
            case Kind.TUPLE:
                yield from (Data(TUPLE, row) for row in self._rows(sort.args, size))
            case Kind.DATA:
                for case in self._program.constructors(sort):
                    rows = self._rows(case.fields, size - bool(case.fields))
                    yield from (Data(case.name, row) for row in rows)
            case Kind.SET:
                for entries in self._entries(sort.args[0], lambda n: () if n else (True,), size):
                    yield frozenset(key for key, _ in entries)
            case Kind.BAG:
                for entries in self._entries(sort.args[0], lambda n: (n + 1,), size):
                    yield MapValue(dict(entries))
            case Kind.MAP:
                keys, values = sort.args
                for entries in self._entries(keys, lambda n: self._level(values, n), size):
                    yield MapValue(dict(entries))
            case _:
                for default_size in self._sizes(sort.args[-1], 0, size):
                    for default in self._level(sort.args[-1], default_size):
                        yield from self._tables(sort, default, size - default_size)

    def _tables(self, sort: Sort, default: Value, size: int) -> Iterator[Value]:
        def others(n: int) -> Iterator[Value]:
            return (value for value in self._level(sort.args[-1], n) if value != default)

        # On a finite domain the default is the result at the first point, or tables would repeat.
        domain = tuple_of(*sort.args[:-1])
        skipped = int(self.cardinality(domain) is not None)
        for entries in self._entries(domain, others, size, skipped):
            yield Table(tuple((cast(Data, key).fields, value) for key, value in entries), default)

    def _rows(self, sorts: tuple[Sort, ...], size: int) -> Iterator[tuple[Value, ...]]:
        if size < 0 or not sorts:
            if size == 0:
                yield ()
            return
        limits = [self._largest_size(sort) for sort in sorts[1:]]
        least = 0 if None in limits else size - sum(cast("list[int]", limits))
        for first_size in self._sizes(sorts[0], least, size):
            # Or each of exponentially many first values would be tried, and lead nowhere.
            if self._has_rows(sorts[1:], size - first_size):
                for first in self._level(sorts[0], first_size):
                    for rest in self._rows(sorts[1:], size - first_size):
                        yield (first, *rest)

    def _has_rows(self, sorts: tuple[Sort, ...], size: int) -> bool:
        if (sorts, size) not in self._inhabited:
            self._inhabited[sorts, size] = next(self._rows(sorts, size), None) is not None
        return self._inhabited[sorts, size]

    def _entries(
        self, sort: Sort, payloads: Callable[[int], Iterable[Value]], size: int, skipped: int = 0
    ) -> Iterator[_Entries]:
        """Distinct keys of `sort`, each with one of the `payloads` of some size."""
        keys = [
            (n + 1, key) for n in self._sizes(sort, 0, size - 1) for key in self._level(sort, n)
        ]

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

    def _sizes(self, sort: Sort, least: int, most: int) -> range:
        largest = self._largest_size(sort)
        return range(max(least, 0), (most if largest is None else min(most, largest)) + 1)

    def _largest_size(self, sort: Sort) -> int | None:
        """None if there are many values. It only saves trying sizes that have none."""
        if sort not in self._largest:
            self._largest[sort] = None
            number = self.cardinality(sort)
            if number is not None and number <= _FEW_VALUES:
                sizes = (size for size in count() for _ in self._level(sort, size))
                self._largest[sort] = max(islice(sizes, number))
        return self._largest[sort]
