"""The domains of Booleans, numbers, characters and type variables."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import cast

from consequent import tuning
from consequent.interpreter.domains.base import Domain, Draw, halves
from consequent.ir.sorts import BITS, CHAR, Kind, bounds
from consequent.ir.values import Value


class Booleans(Domain):
    def _of_size(self, size: int) -> Iterable[Value]:
        return (bool(size),) if size < 2 else ()

    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        return ()


class TypeVariables(Domain):
    """A run takes a type variable to be the natural numbers."""

    def _of_size(self, size: int) -> Iterable[Value]:
        return (size,)

    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        return filter(None, toward_zero(cast(int, value)))


class Integers(TypeVariables):
    def _of_size(self, size: int) -> Iterable[Value]:
        return [n for n in ((size, -size) if size else (0,)) if self._clamped(n) == n]

    def random(self, draw: Draw, size: int) -> Value:
        random, limits = draw.random, bounds(self.sort)
        if draw.numbers is not None:
            return random.randint(*draw.numbers)
        chance, literals = random.random(), self._domains.literals.get(Kind.BIG_INT)
        largest = max(size + 2, 0)  # deep inside a value, the size is below zero
        number = random.randint(-largest // 2, largest)
        if chance < tuning.CHANCE_OF_A_NUMBER_LITERAL and literals:
            number = cast(int, random.choice(literals)) + random.randint(-1, 1)
        elif chance > 1 - tuning.CHANCE_OF_AN_EXTREME:
            far = tuning.EXTREME_NUMBER
            number = random.choice(limits) if limits else random.randint(-far, far)
        return self._clamped(number)

    def large(self, draw: Draw, scale: int) -> Value:
        far = draw.random.getrandbits(min(scale, tuning.MOST_RANDOM_BITS))
        return self._clamped(draw.random.choice((scale, scale, -scale, far)))

    def series(self, length: int) -> list[Value]:
        return [*range(self._clamped(length))]

    def _clamped(self, number: int) -> int:
        low, high = bounds(self.sort) or (number, number)
        return min(max(number, low), high)


class Characters(Domain):
    """They start at `'a'`, which reads better than the null character."""

    def _of_size(self, size: int) -> Iterable[Value]:
        return ((ord("a") + size) % 2 ** BITS[CHAR],) if size < 2 ** BITS[CHAR] else ()

    def _smaller(self, value: Value, depth: int) -> Iterable[Value]:
        code = cast(int, value)
        return [letter for letter in b"bcd" if letter < code or code < ord("a")]

    def random(self, draw: Draw, size: int) -> Value:
        literals = self._domains.literals.get(Kind.CHAR)
        if literals and draw.random.random() < tuning.CHANCE_OF_A_TEXT_LITERAL:
            return draw.random.choice(literals)
        return super().random(draw, size)


def toward_zero(number: int) -> Iterator[int]:
    """Simpler numbers. Taking the first that still fails, again and again, is a binary search."""
    size, sign = abs(number), -1 if number < 0 else 1
    simple = [n for n in (0, 1, -1, 2) if abs(n) < size] + ([size] if number < 0 else [])
    yield from simple
    if size.bit_length() > 64:
        yield sign * (size >> size.bit_length() // 2)
    closer = (number - sign * step for step in halves(size // 2))
    yield from (n for n in closer if n not in simple)
