"""The domain of arrays."""

from __future__ import annotations

from collections.abc import Iterator
from typing import cast

from consequent import tuning
from consequent.interpreter.domains.base import Domain, Draw, halves
from consequent.ir.sorts import INT, list_of
from consequent.ir.values import ArrayValue, ListValue, Value


class Arrays(Domain):
    """Small arrays are like lists. A huge one shrinks by its runs of equal elements."""

    @property
    def _lists(self) -> Domain:
        return self._domains[list_of(self.sort.args[0])]

    def _of_size(self, size: int) -> Iterator[Value]:
        return map(_from_list, self._lists.level(size))

    def _smaller(self, value: Value, depth: int) -> Iterator[Value]:
        array = cast(ArrayValue, value)
        if len(array) <= tuning.LONGEST_LISTED_ARRAY:
            yield from map(_from_list, self._lists.smaller(ListValue(array), depth))
            return
        sort = self.sort.args[0]
        runs = [(start, element) for start, _, element in array.runs()]
        if len(runs) <= tuning.MOST_MEMBERS_SHRUNK:
            for dropped in range(len(runs) if len(runs) > 1 else 0):
                yield ArrayValue.of_runs(len(array), runs[:dropped] + runs[dropped + 1 :])
            for row in self._domains.smaller_rows(array.values, [sort] * len(runs), depth):
                yield ArrayValue.of_runs(len(array), zip(array.starts, row, strict=True))
        # These come last: if the failure needs this length, they are many runs for nothing.
        for count in halves(len(array) // 2):
            yield array.slice(0, len(array) - count)
            yield array.slice(count, len(array))

    def random(self, draw: Draw, size: int) -> Value:
        length = draw.random.randint(0, max(size, 0) // 2 + 1)
        earlier = cast("list[ArrayValue]", draw.made(self.sort))
        if earlier and draw.random.random() < tuning.CHANCE_OF_AN_EQUAL_LENGTH:
            length = len(draw.random.choice(earlier))
        # Other inputs are often its length or one of its indices.
        draw.made(INT).extend([length, draw.random.randrange(max(length, 1))])
        return ArrayValue.of([draw.value(self.sort.args[0], size // 3) for _ in range(length)])

    def large(self, draw: Draw, scale: int) -> Value:
        return ArrayValue.of(draw.members(self.sort.args[0], scale))


def _from_list(elements: Value) -> Value:
    return ArrayValue.of(cast(ListValue, elements).elements())
