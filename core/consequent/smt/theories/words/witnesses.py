"""Concrete lists for a solved system. They are written down, not searched for, at any length."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import combinations, count, islice
from random import Random

from consequent import tuning
from consequent.ir.values import ListValue, Value
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.words.solved import Solved
from consequent.smt.theories.words.symbols import Letter, unknowns


class WordValues:
    """The cores in `borrowed` keep the values that the list theory gives their terms."""

    def __init__(self, solved: Solved, values: ModelValues, borrowed: frozenset[int]) -> None:
        self._solved = solved
        self._values = values
        self._borrowed = borrowed
        (self._element,) = solved.sort.args
        self._cores: dict[int, list[Value]] = {}
        capacity = solved.context.cardinality(self._element)
        self._is_scarce = (
            capacity or tuning.PLENTY_OF_LETTERS
        ) < tuning.PLENTY_OF_LETTERS or self._element in solved.context.narrowed
        self._draw: Callable[[int], list[Value]] = self._fresh_letters

    def define(self) -> None:
        solved, key = self._solved, self._solved.model.key
        lent = {key(solved.forms.term(name)) for name in self._borrowed}
        for group in solved.classes.values():
            if not self._is_scarce:
                self._values.reserve(
                    self._element, (t.args[0] for t in group if t.head is Operator.CONS)
                )
            # The list theory builds nil, and a cons from its parts.
            if key(group[0]) not in lent and all(
                t.head not in (Operator.NIL, Operator.CONS) for t in group
            ):
                self._values.define(group[0], partial(self._value, group[0]))

    def _value(self, term: Term) -> Value:
        if self._is_scarce:
            self._is_scarce = False
            self._share_out_letters()
        return ListValue(self._elements(term))

    def _elements(self, term: Term) -> list[Value]:
        solved = self._solved
        word, reasons = solved.system.resolve(solved.forms.word(term))
        because = partial(solved.guard, reasons)
        elements: list[Value] = []
        for symbol in word:
            if isinstance(symbol, Letter):
                elements.append(self._values.of(solved.forms.term(symbol.name), because))
            else:
                core = self._core(symbol.name, because)
                elements += core[::-1] if symbol.mirrored else core
        solved.context.budget.spend(2 + len(elements) // 8)
        return elements

    def _core(self, name: int, because: Callable[[], Term]) -> list[Value]:
        solved = self._solved
        size = solved.solution.length(name)
        if not size:
            return []
        if name in self._borrowed:
            lent = self._values.of(solved.forms.term(name))
            assert isinstance(lent, ListValue)
            return lent.elements()
        if name in solved.system.periods:
            used, reasons = solved.solution.letters_of_period(name)

            def is_inside() -> Term:
                return solved.context.terms.and_(because(), solved.guard(reasons))

            root = [self._values.of(solved.forms.term(letter.name), is_inside) for letter in used]
            return (root * (size // len(root) + 1))[:size]
        if name not in self._cores:
            self._cores[name] = self._draw(name)
        return self._cores[name]

    def _fresh_letters(self, core: int) -> list[Value]:
        size, first = self._solved.solution.length(core), self._values.fresh(self._element)
        if size == 1 or core in self._solved.system.palindromes:
            return [first] * size
        return [first, *[self._values.fresh(self._element)] * (size - 1)]

    def _share_out_letters(self) -> None:
        """Draws the cores' first letters at random, until lists that must differ do.

        For two lists with a long core, a draw fails with a probability that halves with every
        other letter drawn, so some draw succeeds. Short cores may be too many for the letters.
        Their elements then get terms, so that Z3 does the counting.
        """
        solved = self._solved
        pairs = [pair for group in solved.rivals() for pair in combinations(group, 2)]
        longest = max((len(solved.resolved(term)) for pair in pairs for term in pair), default=0)
        window = 8 + longest + 2 * len(pairs).bit_length()
        letters = list(islice(self._values.valid(self._element), 2 + len(pairs)))
        random = Random(0)
        for attempt in count():
            self._cores = {}
            self._draw = partial(self._random_letters, random, letters, window if attempt else 0)
            failed = next((p for p in pairs if self._elements(p[0]) == self._elements(p[1])), None)
            if failed is None:
                return
            sizes = {
                term: size
                for term in failed
                for core in unknowns(solved.resolved(term))
                if (size := len(self._cores.get(core.name, ())))
            }
            if not sizes or len(letters) == 1:
                return  # no draw would help: it is their elements that have yet to be told apart
            if attempt >= tuning.TRIES_BEFORE_SPELLING and min(sizes.values()) < 2 * window:
                for term in sizes:
                    spell_out(solved, term)
                raise Unbuildable

    def _random_letters(
        self, random: Random, letters: list[Value], window: int, core: int
    ) -> list[Value]:
        size = self._solved.solution.length(core)
        drawn = random.choices(letters, k=min(size, window))
        drawn += letters[:1] * (size - len(drawn))
        if core in self._solved.system.palindromes:
            return drawn[: (size + 1) // 2] + drawn[: size // 2][::-1]
        return drawn


def spell_out(solved: Solved, term: Term) -> None:
    """Gives a term to each element of a list, for when it has the length that it has now."""
    terms, size = solved.context.terms, solved.length(term)
    elements = [terms.auxiliary(("element", i), (term,), term.sort.args[0]) for i in range(size)]
    spelled = terms.equal(term, terms.prepend(elements, terms.nil(term.sort)))
    solved.conclude((), terms.implies(terms.between(size, terms.length(term), size), spelled))
