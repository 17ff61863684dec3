"""A conjunction to solve, and one family of its solutions."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import field, replace

from consequent.ir.sorts import Sort
from consequent.ir.values import Value
from consequent.records import record
from consequent.smt.theories.words import symbols
from consequent.smt.theories.words.lengths import Condition, Linear
from consequent.smt.theories.words.symbols import Letter, Symbol, Unknown, Word

Pair = tuple[Word, Word]


@record(frozen=False)
class Alphabet:
    """Gives names to letters and unknowns. Different constants are different elements."""

    sorts: list[Sort] = field(default_factory=list)  # by name; for an unknown, of its elements
    constants: dict[int, Value] = field(default_factory=dict)
    _letters: dict[tuple[Sort, Value], Letter] = field(default_factory=dict)

    def variable(self, sort: Sort) -> Letter:
        self.sorts.append(sort)
        return Letter(len(self.sorts) - 1)

    def unknown(self, element: Sort) -> Unknown:
        return Unknown(self.variable(element).name)

    def constant(self, sort: Sort, value: Value) -> Letter:
        if (sort, value) not in self._letters:
            letter = self._letters[sort, value] = self.variable(sort)
            self.constants[letter.name] = value
        return self._letters[sort, value]


@record
class Conjunction:
    """An element is a word of one letter. In `conditions`, a letter stands for its integer."""

    equal: tuple[Pair, ...] = ()
    distinct: tuple[Pair, ...] = ()
    conditions: tuple[Condition, ...] = ()

    def __and__(self, other: Conjunction) -> Conjunction:
        return Conjunction(
            self.equal + other.equal,
            self.distinct + other.distinct,
            self.conditions + other.conditions,
        )


@record
class Pattern:
    """A word for each parameter, over letters and cores. A core is any list, unless it is one of
    the `palindromes` or the `powers`. In `conditions`, a power's name stands for its exponent.
    """

    values: tuple[Word, ...]
    palindromes: frozenset[int]
    powers: Mapping[int, Word]  # to their roots
    distinct: tuple[Pair, ...]
    conditions: tuple[Condition, ...]

    def symbols(self) -> list[Symbol]:
        """Each letter and core once, in order of appearance."""
        words = (*self.values, *self.powers.values())
        plain = (s if isinstance(s, Letter) else Unknown(s.name) for word in words for s in word)
        return list(dict.fromkeys(plain))

    def length(self, word: Word) -> Linear:
        cores = symbols.unknowns(word)
        steps = ((c.name, len(self.powers[c.name]) if c.name in self.powers else 1) for c in cores)
        return Linear.total(steps, len(word) - len(cores))

    def rewritten(
        self, word_of: Callable[[Word], Word], form_of: Callable[[int], Linear]
    ) -> Pattern:
        return replace(
            self,
            values=tuple(map(word_of, self.values)),
            distinct=tuple((word_of(left), word_of(right)) for left, right in self.distinct),
            conditions=tuple(c._replace(form=c.form.substitute(form_of)) for c in self.conditions),
        )

    def fixed(self, core: int, number: int) -> Pattern:
        """With `number` as the exponent of a power; for another core, `number` is 0."""
        word = self.powers.get(core, ()) * number
        result = self.rewritten(
            lambda each: symbols.replace(each, core, word),
            lambda name: Linear((), number) if name == core else Linear.of(name),
        )
        powers = {name: root for name, root in self.powers.items() if name != core}
        return replace(result, palindromes=self.palindromes - {core}, powers=powers)
