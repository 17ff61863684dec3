"""Disequations: which words are equal in the most general solution at given lengths.

In that solution each free core is `f g g …` and each palindrome `f f …`, with letters of its own.
Words that differ there can differ. For words that do not, this module says why, in terms that cover
all but finitely many lengths, and without spelling out a long word.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import field
from math import lcm

from consequent import tuning
from consequent.records import record
from consequent.smt.theories.words.lengths import Condition, Linear, at_least, exactly, length_of
from consequent.smt.theories.words.symbols import (
    Letter,
    Symbol,
    Unknown,
    Word,
    cycled,
    mirror,
    replace,
    unknowns,
)
from consequent.smt.theories.words.system import Reasons, System

_Sides = tuple[deque[Symbol], deque[Symbol]]


@record(frozen=False)
class Collision:
    """Two words are equal whenever all of this holds."""

    reasons: set[int | Condition] = field(default_factory=set)
    equal_letters: set[tuple[Letter, Letter]] = field(default_factory=set)


@record
class Solution:
    """A system with no open equation, the lengths that it was solved for, and its letters."""

    system: System
    original_length: Callable[[int], int]
    letter_class: Callable[[Letter], Hashable]

    def length(self, core: int) -> int:
        return self.system.length(core).value(self.original_length)

    def letters_of_period(self, core: int) -> tuple[list[Letter], Reasons]:
        """Those of its root that a periodic core is long enough to hold, and why just those."""
        period, length = self.system.periods[core], self.system.length(core)
        used = [Letter(symbol.name) for symbol in period.root[: self.length(core)]]
        bound = at_least if len(used) == len(period.root) else exactly
        return used, period.reasons | {bound(length, len(used))}

    def fingerprint(self, word: Word, length: int) -> Hashable:
        """Equal words have equal ones, and short words only then."""
        if length > tuning.SHORT_WORD:
            return length
        cells: list[Hashable] = []
        for symbol in self.system.resolve(word).word:
            if isinstance(symbol, Letter):
                cells.append(self.letter_class(symbol))
                continue
            name, size = symbol.name, self.length(symbol.name)
            own: list[Hashable] = [
                (name, 0 if name in self.system.palindromes else i) for i in range(size)
            ]
            if name in self.system.periods:
                own = [
                    self.letter_class(Letter(s.name))
                    for s in cycled(self.system.periods[name].root, size)
                ]
            cells += own[::-1] if symbol.mirrored else own
        self.system.budget.spend(2 + length // 4)
        return tuple(cells)

    def common_suffix(self, left: Word, right: Word) -> tuple[Linear, Collision]:
        """A length of which the words have a common suffix, and why. Periods are not compared."""
        one, other = self.system.resolve(left), self.system.resolve(right)
        found = Collision(set(one.reasons | other.reasons))
        sides = deque(mirror(one.word)), deque(mirror(other.word))
        self._trim_front(sides, found, by_length=False)
        if all(sides):
            self._trim_front(sides, found, by_length=True)
        shared = length_of(one.word) - length_of(tuple(sides[0]))
        return shared.substitute(self.system.length), found

    def collision(self, left: Word, right: Word) -> Collision | None:
        """Why two words of equal length are equal, if they are."""
        found = Collision()
        left, right = self._trim(left, right, found, by_length=False)
        one, other = self.system.resolve(left), self.system.resolve(right)
        found.reasons |= one.reasons | other.reasons
        left, right = self._trim(one.word, other.word, found, by_length=False)
        left, right = self._trim(left, right, found, by_length=True)
        if not left and not right:
            return found
        periodic = {u.name for u in unknowns(left + right) if u.name in self.system.periods}
        ends = unknowns(left[:1] + left[-1:] + right[:1] + right[-1:])
        if not periodic or any(core.name not in periodic for core in ends):
            return None
        for name in periodic:
            found.reasons |= self.system.periods[name].reasons
        if all(len(cores := unknowns(w)) == 1 and cores[0].name in periodic for w in (left, right)):
            return self._periodic_collision(left, right, found)
        return self._spelled_collision(left, right, found)

    def _periodic_collision(self, left: Word, right: Word, found: Collision) -> Collision | None:
        """`αPβ` and `γQδ` are equal at one great length only if they are at all that fit."""
        names = [unknowns(word)[0].name for word in (left, right)]
        periods = [len(self.system.periods[name].root) for name in names]
        great = len(left) + len(right) + sum(periods)
        actual = self.length(names[0])
        shift = great + (actual - great) % lcm(*periods) - actual
        samples = [
            self._spell(word, name, self.length(name) + shift)
            for word, name in zip((left, right), names, strict=True)
        ]
        general = Collision(set(found.reasons), set(found.equal_letters))
        if not any(self._trim(samples[0], samples[1], general, by_length=False)):
            surplus = (length_of(left) - length_of(right)).substitute(self.system.length)
            general.reasons.add(exactly(surplus, 0))
            return general
        return self._spelled_collision(left, right, found) if actual < great else None

    def _spelled_collision(self, left: Word, right: Word, found: Collision) -> Collision | None:
        for name in sorted({u.name for u in unknowns(left + right)} & self.system.periods.keys()):
            length = self.length(name)
            found.reasons.add(exactly(self.system.length(name), length))
            left, right = self._spell(left, name, length), self._spell(right, name, length)
        return None if any(self._trim(left, right, found, by_length=True)) else found

    def _spell(self, word: Word, name: int, length: int) -> Word:
        self.system.budget.spend(length)
        return replace(word, name, cycled(self.system.periods[name].root, length))

    def _trim(
        self, left: Word, right: Word, found: Collision, *, by_length: bool
    ) -> tuple[Word, Word]:
        """Removes what is equal from both ends; with `by_length`, also because a core is short."""
        self.system.budget.spend(2 + len(left))
        sides = deque(left), deque(right)
        for _ in ("front", "back"):
            self._trim_front(sides, found, by_length=by_length)
            for side in sides:
                side.reverse()
        return tuple(sides[0]), tuple(sides[1])

    def _trim_front(self, sides: _Sides, found: Collision, *, by_length: bool) -> None:
        while self._drop_first(sides, found) or (by_length and self._drop_short(sides, found)):
            pass

    def _drop_first(self, sides: _Sides, found: Collision) -> bool:
        if not all(sides):
            return False
        one, other = sides[0][0], sides[1][0]
        if one != other:
            if not (isinstance(one, Letter) and isinstance(other, Letter)):
                return False
            if self.letter_class(one) != self.letter_class(other):
                return False
            found.equal_letters.add((min(one, other), max(one, other)))
        for side in sides:
            side.popleft()
        return True

    def _drop_short(self, sides: _Sides, found: Collision) -> bool:
        if all(sides) and sides[0][0].name == (name := sides[1][0].name) and self.length(name) <= 1:
            found.reasons.add(at_least(Linear((), 1), self.system.length(name)))
            for side in sides:
                side.popleft()
            return True
        for side in sides:
            if side and isinstance(side[0], Unknown) and not self.length(side[0].name):
                found.reasons.add(exactly(self.system.length(side.popleft().name), 0))
                return True
        return False
