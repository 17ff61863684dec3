"""Follows every case of Algorithm A, and unifies the letters that meet on the way."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.records import record
from consequent.smt.theories.words import symbols
from consequent.smt.theories.words.case_splits import candidates, cases_of, may_recur, take
from consequent.smt.theories.words.families.pattern import Alphabet, Conjunction, Pattern
from consequent.smt.theories.words.lengths import Linear
from consequent.smt.theories.words.symbols import (
    Letter,
    Unknown,
    Word,
    cycled,
    primitive_root,
    unknowns,
)
from consequent.smt.theories.words.system import Equation, System


@record(frozen=False)
class _Node:
    system: System
    merged: dict[Letter, Letter]
    general_splits: int

    def representative(self, letter: Letter) -> Letter:
        while letter in self.merged:
            letter = self.merged[letter]
        return letter

    def unified(self, word: Word) -> Word:
        return tuple(self.representative(s) if isinstance(s, Letter) else s for s in word)


class Search:
    """The solutions of conjunctions' equations. The other literals pass into the patterns."""

    def __init__(self, parameters: tuple[Word, ...], alphabet: Alphabet, budget: Budget) -> None:
        self.exhaustive = True
        self._parameters = parameters
        self._alphabet = alphabet
        self._budget = budget

    def patterns(self, conjunction: Conjunction) -> Iterator[Pattern]:
        equations = [Equation(*pair) for pair in conjunction.equal]
        system = System(equations, len(self._alphabet.sorts), self._budget)
        pending = deque([_Node(system, {}, 0)])
        while pending:
            node = pending.pop()
            if node.system.clash is not None or not self._unify(node):
                continue
            if not node.system.open:
                yield self._pattern(node, conjunction)
                continue
            equation = min(candidates(node.system), key=lambda each: self._freedom(node, each))
            splits = node.general_splits + may_recur(equation)
            if splits > tuning.FAMILY_GENERAL_SPLITS:
                self.exhaustive = False
                continue
            for choice in reversed(list(cases_of(node.system, equation))):
                branch = node.system.fork()
                take(branch, equation, choice)
                pending.append(_Node(branch, dict(node.merged), splits))

    def _freedom(self, node: _Node, equation: Equation) -> int:
        """An equation with few undetermined letters has few cases that survive."""
        word = node.unified(equation.left + equation.right)
        return len({symbol.name for symbol in word} - self._alphabet.constants.keys())

    def _unify(self, node: _Node) -> bool:
        constants = self._alphabet.constants
        for left, right, _ in node.system.identities:
            pair = node.representative(left), node.representative(right)
            dropped, kept = sorted(pair, key=self._precedence)
            if dropped != kept:
                if dropped.name in constants:
                    return False
                node.merged[dropped] = kept
        node.system.identities.clear()
        return True

    def _precedence(self, letter: Letter) -> tuple[bool, bool, int]:
        return letter.name in self._alphabet.constants, (letter,) in self._parameters, letter.name

    def _pattern(self, node: _Node, conjunction: Conjunction) -> Pattern:
        system = node.system
        powers = {n: primitive_root(node.unified(p.root)) for n, p in system.periods.items()}

        def word_of(word: Word) -> Word:
            result = node.unified(system.resolve(word).word)
            for name in {core.name for core in unknowns(result)} & powers.keys():
                rest = cycled(powers[name], system.periods[name].remainder % len(powers[name]))
                result = symbols.replace(result, name, (Unknown(name), *rest))
            return result

        bare = Pattern((), frozenset(system.palindromes.keys() - powers.keys()), powers, (), ())

        def form_of(name: int) -> Linear:
            if name in system.bindings or name in powers:
                return bare.length(word_of((Unknown(name),)))
            name = node.representative(Letter(name)).name
            constant = self._alphabet.constants.get(name)
            return Linear((), constant) if isinstance(constant, int) else Linear.of(name)

        pattern = replace(
            bare,
            values=self._parameters,
            distinct=conjunction.distinct,
            conditions=conjunction.conditions,
        ).rewritten(word_of, form_of)
        return _unmirrored(pattern)


def _unmirrored(pattern: Pattern) -> Pattern:
    """With each free core turned so that it first appears as it is."""
    firsts = {core.name: core for word in pattern.values[::-1] for core in unknowns(word)[::-1]}
    for name, first in firsts.items():
        if first.mirrored and name not in pattern.powers:
            pattern = pattern.rewritten(
                partial(symbols.replace, name=name, value=(first,)), Linear.of
            )
    return pattern
