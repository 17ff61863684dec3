"""What every domain offers, and what is done with rows of values from several."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cached_property
from itertools import count, islice, tee
from random import Random
from typing import cast

from consequent import tuning
from consequent.interpreter.domains.cardinality import cardinality
from consequent.ir.expressions import Literal, walk
from consequent.ir.program import Program
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Value

Row = tuple[Value, ...]


class Domain(ABC):
    """The values of one sort. It remembers those that it has built, to make larger ones from.

    The size of a number is its magnitude. A list cell, a constructor with fields, and an entry of
    a set, bag, map or function each add one to the sizes of their parts.
    """

    def __init__(self, sort: Sort, domains: Catalogue) -> None:
        self.sort = sort
        self._domains = domains
        self._levels: dict[int, Iterator[Value]] = {}
        self._ranked: list[tuple[int, Value]] = []
        self._unranked = self._with_sizes()
        self._is_measuring = False

    @abstractmethod
    def _of_size(self, size: int) -> Iterable[Value]:
        """Each value of exactly this size, once."""

    @abstractmethod
    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        """What `smaller` gives after the smallest value."""

    def random(self, draw: Draw, size: int) -> Value:
        """A value of up to about this size."""
        return draw.random.choice([*islice(self.values(), max(size, 0) + 2)])

    def large(self, draw: Draw, scale: int) -> Value:
        """A value whose length or magnitude is `scale`, if the sort has such, with small parts."""
        return self.random(draw, tuning.SIZE_OF_PARTS)

    def series(self, length: int) -> list[Value]:
        """At most so many different values, in their natural order."""
        return [*islice(self.values(), length)]

    def smaller(self, value: Value, depth: int = 0) -> Iterator[Value]:
        """Values below it in an order without infinite descents, the boldest first."""
        if depth <= tuning.DEEPEST_SHRINKING and value != self.smallest:
            yield self.smallest
            yield from self._smaller(value, depth + 1)

    def level(self, size: int) -> Iterator[Value]:
        """The values of exactly this size."""
        if size not in self._levels:
            self._levels[size] = tee(self._of_size(size), 1)[0]
        return copy(self._levels[size])

    def values(self) -> Iterator[Value]:
        """Each value once, smallest first."""
        return (value for _, value in self._with_sizes())

    def ranked(self, rank: int) -> tuple[int, Value] | None:
        """The size and the value at this position of `values`, if there are so many."""
        if rank >= len(self._ranked):
            self._ranked += islice(self._unranked, rank + 1 - len(self._ranked))
        return self._ranked[rank] if rank < len(self._ranked) else None

    @cached_property
    def smallest(self) -> Value:
        return next(self.values())

    @cached_property
    def least_size(self) -> int:
        return next(self._with_sizes())[0]

    @cached_property
    def cardinality(self) -> int | None:
        """None if it is infinite."""
        return cardinality(self._domains.program, self.sort)

    def sizes(self, least: int, most: int) -> range:
        """Those in this range that can have values."""
        largest = self.largest_size()
        return range(max(least, 0), (most if largest is None else min(most, largest)) + 1)

    def largest_size(self) -> int | None:
        """None if there are many values. It only saves trying sizes that have none."""
        return None if self._is_measuring else self._largest_size

    @cached_property
    def _largest_size(self) -> int | None:
        if self.cardinality is None or self.cardinality > tuning.FEW_VALUES:
            return None
        self._is_measuring = True
        largest = max(size for size, _ in self._with_sizes())
        self._is_measuring = False
        return largest

    def _with_sizes(self) -> Iterator[tuple[int, Value]]:
        left = self.cardinality
        for size in count():
            for value in self.level(size):
                yield size, value
                if left is not None and (left := left - 1) == 0:
                    return


class Catalogue(ABC):
    """Makes each sort's domain when it is first needed."""

    def __init__(self, program: Program) -> None:
        self.program = program
        self._known: dict[Sort, Domain] = {}
        self._inhabited: dict[tuple[tuple[Sort, ...], int], bool] = {}

    @abstractmethod
    def _create(self, sort: Sort) -> Domain: ...

    def __getitem__(self, sort: Sort) -> Domain:
        if sort not in self._known:
            self._known[sort] = self._create(sort)
        return self._known[sort]

    @cached_property
    def literals(self) -> dict[Kind, list[Value]]:
        """Those in the user's functions. All integers are under `BIG_INT`."""
        found: dict[Kind, list[Value]] = {}
        for function in self.program.functions.values():
            for node in () if function.library else walk(*function.expressions()):
                if isinstance(node, Literal):
                    kind = Kind.BIG_INT if node.sort.kind is Kind.MACHINE_INT else node.sort.kind
                    found.setdefault(kind, []).append(node.value)
        return found

    def rows(self, sorts: tuple[Sort, ...], size: int) -> Iterator[Row]:
        """A value of each sort, with sizes that add up to `size`."""
        if size < 0 or not sorts:
            if size == 0:
                yield ()
            return
        first, limits = self[sorts[0]], [self[sort].largest_size() for sort in sorts[1:]]
        least = 0 if None in limits else size - sum(cast("list[int]", limits))
        for first_size in first.sizes(least, size):
            # Or each of exponentially many first values would be tried, and lead nowhere.
            if self._has_rows(sorts[1:], size - first_size):
                for value in first.level(first_size):
                    for rest in self.rows(sorts[1:], size - first_size):
                        yield (value, *rest)

    def smaller_rows(
        self, row: Sequence[Value], sorts: Sequence[Sort], depth: int = 0
    ) -> Iterator[Row]:
        """The row with one of its values smaller."""
        for position, (value, sort) in enumerate(zip(row, sorts, strict=True)):
            for smaller in self[sort].smaller(value, depth):
                yield (*row[:position], smaller, *row[position + 1 :])

    def _has_rows(self, sorts: tuple[Sort, ...], size: int) -> bool:
        if (sorts, size) not in self._inhabited:
            self._inhabited[sorts, size] = next(self.rows(sorts, size), None) is not None
        return self._inhabited[sorts, size]


class Draw:
    """The making of one random row.

    Each row has its own odds of constructors and its own range of numbers. Leaving some out makes
    combinations of the others likely: see Groce, Zhang, Eide, Chen and Regehr, "Swarm Testing".
    """

    def __init__(self, domains: Catalogue, random: Random) -> None:
        self._domains = domains
        self._made: dict[Sort, list[Value]] = {}
        self._weights: dict[str, float] = {}
        self.random = random
        self.numbers = random.choice(tuning.RANGES_OF_NUMBERS)
        self.count = 0  # of the values made, which is the work that it took

    def weight(self, constructor: str) -> float:
        """Its odds against the other constructors of its type."""
        if constructor not in self._weights:
            self._weights[constructor] = self.random.choice(tuning.CONSTRUCTOR_WEIGHTS)
        return self._weights[constructor]

    def made(self, sort: Sort) -> list[Value]:
        """The values that later ones may repeat."""
        return self._made.setdefault(sort, [])

    def value(self, sort: Sort, size: int) -> Value:
        # Preconditions often want equal or related inputs, which chance alone would not give.
        earlier = self.made(sort)
        self.count += 1
        if earlier and size > 0 and self.random.random() < tuning.CHANCE_OF_REPEATING:
            return self.random.choice(earlier)
        earlier.append(self._domains[sort].random(self, size))
        return earlier[-1]

    def members(self, sort: Sort, length: int) -> list[Value]:
        """For a large collection: in rising or falling order, all alike, or at random."""
        self.count += length
        match self.random.randrange(4):
            case 0:
                return [self.value(sort, tuning.SIZE_OF_PARTS) for _ in range(length)]
            case 1:
                return [self.value(sort, tuning.SIZE_OF_PARTS)] * length
            case order:
                series = self._domains[sort].series(length)
                spread = [series[at * len(series) // length] for at in range(length)]
                return spread if order == 2 else spread[::-1]


def halves(number: int) -> Iterator[int]:
    """The number, its half, its quarter, and so on down to 1."""
    while number > 0:
        yield number
        number //= 2
