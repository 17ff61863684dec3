"""Inputs to try when there is no model: the small ones in order, then random ones."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import islice
from random import Random
from typing import cast

from consequent.interpreter.small_values import Enumerator
from consequent.ir.expressions import Literal, walk
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, Kind, Sort, bounds, tuple_of
from consequent.ir.values import Data, ListValue, MapValue, Table, Value

_IN_ORDER = 400
_LARGEST = 24


def guesses(program: Program, sorts: Sequence[Sort], random: Random) -> Iterator[tuple[Value, ...]]:
    """It ends only if it has listed every input."""
    enumerator, domain = Enumerator(program), tuple_of(*sorts)
    for row in islice(enumerator.values(domain), _IN_ORDER):
        yield cast(Data, row).fields
    if (enumerator.cardinality(domain) or _IN_ORDER + 1) > _IN_ORDER:
        generator = _Generator(program, enumerator, random)
        while True:
            yield generator.row(sorts)


class _Generator:
    def __init__(self, program: Program, enumerator: Enumerator, random: Random) -> None:
        self._program = program
        self._enumerator = enumerator
        self._random = random
        self._made: dict[Sort, list[Value]] = {}
        self._literals: dict[Kind, list[Value]] = {}
        for function in program.functions.values():
            for node in () if function.library else walk(*function.expressions()):
                if isinstance(node, Literal):
                    kind = Kind.BIG_INT if node.sort.kind is Kind.MACHINE_INT else node.sort.kind
                    self._literals.setdefault(kind, []).append(node.value)

    def row(self, sorts: Sequence[Sort]) -> tuple[Value, ...]:
        self._made.clear()
        size = self._random.randint(2, _LARGEST)
        return tuple(self._value(sort, size) for sort in sorts)

    def _value(self, sort: Sort, size: int) -> Value:
        # Preconditions often want equal or related inputs, which chance alone would not give.
        earlier = self._made.setdefault(sort, [])
        if earlier and size > 0 and self._random.random() < 0.2:
            return self._random.choice(earlier)
        earlier.append(self._fresh(sort, size))
        return earlier[-1]

    def _fresh(self, sort: Sort, size: int) -> Value:
        random = self._random
        count = random.randint(0, max(size, 0) // 2)
        match sort.kind:
            case Kind.BIG_INT | Kind.MACHINE_INT:
                return self._number(sort, size + 2)
            case Kind.CHAR | Kind.STRING if sort.kind in self._literals and random.random() < 0.7:
                return random.choice(self._literals[sort.kind])
            case Kind.LIST:
                tail = random.choice([ListValue(), *self._made[sort]]) if size > 0 else ListValue()
                assert isinstance(tail, ListValue)
                self._made.setdefault(BIG_INT, []).append(count + len(tail))
                return tail.prepend([self._value(sort.args[0], size // 3) for _ in range(count)])
            case Kind.SET:
                return frozenset(self._value(sort.args[0], size // 3) for _ in range(count))
            case Kind.BAG:
                keys = [self._value(sort.args[0], size // 3) for _ in range(count)]
                return MapValue({key: random.randint(1, 3) for key in keys})
            case Kind.MAP:
                entries = ([self._value(arg, size // 3) for arg in sort.args] for _ in range(count))
                return MapValue({entry[0]: entry[1] for entry in entries})
            case Kind.FUNCTION:
                rows = [[self._value(arg, size // 3) for arg in sort.args] for _ in range(count)]
                points = {tuple(row[:-1]): row[-1] for row in rows}
                return Table(tuple(points.items()), self._value(sort.args[-1], size // 3))
            case Kind.DATA | Kind.TUPLE if size > 0:
                cases = self._program.constructors(sort)
                case = random.choices(cases, [1 + len(case.fields) for case in cases])[0]
                share = (size - 1) // max(sum(f.kind is Kind.DATA for f in case.fields), 1)
                return Data(case.name, tuple(self._value(field, share) for field in case.fields))
            case _:
                return random.choice([*islice(self._enumerator.values(sort), max(size, 0) + 2)])

    def _number(self, sort: Sort, spread: int) -> int:
        random, limits = self._random, bounds(sort)
        chance = random.random()
        number = random.randint(-spread // 2, spread)
        if chance < 0.35 and Kind.BIG_INT in self._literals:
            number = cast(int, random.choice(self._literals[Kind.BIG_INT])) + random.randint(-1, 1)
        elif chance > 0.9:
            number = random.choice(limits) if limits else random.randint(-200, 200)
        return number if limits is None else min(max(number, limits[0]), limits[1])
