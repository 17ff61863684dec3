"""A system of word equations, and the steps on it that need no case split.

These are pruning, solved forms and palindrome discovery. Every fact keeps its reasons: the given
equations and the cases of lengths that it follows from. Letters are never compared. When two
of them meet, that they are equal is recorded as one more consequence.
"""

from __future__ import annotations

import copy
from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.smt.theories.words.lengths import Condition, Linear, length_of
from consequent.smt.theories.words.symbols import (
    Letter,
    Symbol,
    Unknown,
    Word,
    mentions,
    mirror,
)

# The caller's number for something that it assumed, or a case of the original unknowns.
Reasons = frozenset[int | Condition]


class Equation(NamedTuple):
    left: Word
    right: Word
    reasons: Reasons = frozenset()


class Derived(NamedTuple):
    word: Word
    reasons: Reasons


class Identity(NamedTuple):
    """Two letters that are equal."""

    left: Letter
    right: Letter
    reasons: Reasons


class Period(NamedTuple):
    """The values `root^k root[:remainder]`, for every k ≥ 0."""

    root: Word
    remainder: int
    reasons: Reasons


class System:
    """The unknowns that `bindings` leaves are the cores: free, palindromes, or periodic."""

    def __init__(self, equations: Iterable[Equation], first_free_name: int, budget: Budget) -> None:
        self.bindings: dict[int, Derived] = {}
        self.palindromes: dict[int, Reasons] = {}
        self.periods: dict[int, Period] = {}
        self.identities: list[Identity] = []
        self.open: list[Equation] = []  # pruned, and in need of a case split
        self.clash: Reasons | None = None  # these cannot all hold
        self.budget = budget
        self.next_name = first_free_name
        self._lengths: dict[int, Linear] = {}  # of the unknowns that splitting introduced
        self._queue = deque(equations)
        self.settle()

    def fork(self) -> System:
        self.budget.spend(tuning.WORK_PER_WORD_STEP + len(self.bindings))
        other = copy.copy(self)
        other.bindings, other.periods = dict(self.bindings), dict(self.periods)
        other.palindromes, other._lengths = dict(self.palindromes), dict(self._lengths)
        other.identities, other.open = list(self.identities), list(self.open)
        other._queue = deque(self._queue)
        return other

    def length(self, name: int) -> Linear:
        """In terms of the lengths of the original unknowns."""
        return self._lengths.get(name) or Linear.of(name)

    def introduce(self, length: Linear) -> Unknown:
        self._lengths[self.next_name] = length
        self.next_name += 1
        return Unknown(self.next_name - 1)

    def resolve(self, word: Word) -> Derived:
        """`word` over letters and cores, with no palindrome mirrored."""
        reasons: Reasons = frozenset()
        expanded: list[Symbol] = []
        for symbol in word:
            if isinstance(symbol, Unknown) and (bound := self.bindings.get(symbol.name)):
                inner = self.resolve(bound.word)
                bound = self.bindings[symbol.name] = Derived(
                    inner.word, bound.reasons | inner.reasons
                )
                expanded.extend(mirror(bound.word) if symbol.mirrored else bound.word)
                reasons |= bound.reasons
            else:
                expanded.append(symbol)
        self.budget.spend(1 + len(expanded) // 4)
        if self.palindromes:
            for index, symbol in enumerate(expanded):
                if symbol.name in self.palindromes and symbol != Unknown(symbol.name):
                    expanded[index] = Unknown(symbol.name)
                    reasons |= self.palindromes[symbol.name]
        return Derived(tuple(expanded), reasons)

    def require(self, equation: Equation) -> None:
        self._queue.append(equation)

    def bind(self, unknown: Unknown, word: Word, reasons: Reasons) -> None:
        """Replaces a core everywhere by a word over other cores."""
        name = unknown.name
        value = mirror(word) if unknown.mirrored else word
        self.bindings[name] = Derived(value, reasons)
        if name in self.palindromes:
            self.require(Equation(value, mirror(value), reasons | self.palindromes.pop(name)))
        self._queue.extend(self.withdraw(name))

    def withdraw(self, name: int) -> list[Equation]:
        """Takes out the open equations that mention a core."""
        taken: list[Equation] = []
        kept: list[Equation] = []
        for equation in self.open:
            (taken if mentions(equation.left + equation.right, name) else kept).append(equation)
        self.open = kept
        return taken

    def settle(self) -> None:
        """Takes every step that needs no case split."""
        while self._queue and self.clash is None:
            self.budget.spend(tuning.WORK_PER_WORD_STEP)
            # Pruning before substituting keeps the reasons of the outer letters few.
            given = self._prune(self._queue.popleft())
            left, right = self.resolve(given.left), self.resolve(given.right)
            reasons = given.reasons | left.reasons | right.reasons
            self._simplify(self._prune(Equation(left.word, right.word, reasons)))

    def _prune(self, equation: Equation) -> Equation:
        left, right, reasons = equation
        start = self._matched(left, right, reasons)
        left, right = left[start:], right[start:]
        end = self._matched(left[::-1], right[::-1], reasons)
        return Equation(left[: len(left) - end], right[: len(right) - end], reasons)

    def _matched(self, left: Word, right: Word, reasons: Reasons) -> int:
        for index, (one, other) in enumerate(zip(left, right, strict=False)):
            if one != other:
                if not (isinstance(one, Letter) and isinstance(other, Letter)):
                    return index
                self.identities.append(Identity(one, other, reasons))
        return min(len(left), len(right))

    def _simplify(self, equation: Equation) -> None:
        left, right, reasons = equation
        if not left and not right:
            return
        for side, other in ((left, right), (right, left)):
            if (
                len(side) == 1
                and isinstance(lone := side[0], Unknown)
                and not mentions(other, lone.name)
            ):
                self.bind(lone, other, reasons)
                return
        if self._compare_lengths(equation):
            return
        for one, opposite in ((left[0], right[0]), (left[-1], right[-1])):
            if one.name == opposite.name:  # pruning has left only X against its reverse
                self.palindromes[one.name] = reasons
                self._queue.extend((*self.withdraw(one.name), equation))
                return
        self.open.append(equation)

    def _compare_lengths(self, equation: Equation) -> bool:
        """Whether one side is never the shorter, and something followed from that."""
        surplus = length_of(equation.left) - length_of(equation.right)
        signs = {number > 0 for _, number in surplus.terms}
        if surplus.constant and signs <= {surplus.constant > 0}:
            self.clash = equation.reasons  # every dependency cycle ends here
            return True
        if not surplus.constant and len(signs) == 1:
            for name, _ in surplus.terms:
                self.bind(Unknown(name), (), equation.reasons)
            self.require(equation)
            return True
        return False
