"""Concrete members of a pattern: small ones directly, and a formula that describes them all."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations_with_replacement, count, cycle, islice

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, Kind, Sort, list_of
from consequent.ir.values import ListValue, Value
from consequent.smt.terms import Term, Terms
from consequent.smt.terms.constants import constant_term
from consequent.smt.theories.words.families.pattern import Alphabet, Pattern
from consequent.smt.theories.words.lengths import Relation
from consequent.smt.theories.words.symbols import Letter, Unknown, Word, unknowns

Row = tuple[Value, ...]  # a value for each parameter


class Members:
    def __init__(
        self, pattern: Pattern, parameters: Sequence[Sort], alphabet: Alphabet, program: Program
    ) -> None:
        self._pattern = pattern
        self._parameters = parameters
        self._alphabet = alphabet
        self._program = program
        self._cores = [s.name for s in pattern.symbols() if isinstance(s, Unknown)]
        # Splitting makes cores that the alphabet has not heard of.
        self._sorts = dict(enumerate(alphabet.sorts))
        for word, sort in zip(pattern.values, parameters, strict=True):
            self._sorts.update((core.name, sort.args[0]) for core in unknowns(word))

    def small(self, budget: Budget) -> Iterator[Row]:
        """A few, smallest first, with letters as different as their types allow. Maybe none."""
        least = {core: self._least(core) for core in self._cores}
        if any(size > tuning.FAMILY_LARGEST_SIZE for size in least.values()):
            return
        steps = (c for n in count() for c in combinations_with_replacement(self._cores, n))
        for grown in islice(steps, tuning.FAMILY_SIZES_TRIED if self._cores else 1):
            budget.spend(100 + sum(least.values()))
            row = self._member({core: least[core] + grown.count(core) for core in self._cores})
            if row is not None:
                yield row

    def formula(self, terms: Terms) -> tuple[list[Term], Term]:
        """Terms for the parameters, and what makes them a member."""
        pattern = self._pattern
        variables: dict[int, Term] = {}
        for symbol in pattern.symbols():
            sort = self._sorts[symbol.name]
            variables[symbol.name] = terms.fresh(
                sort if isinstance(symbol, Letter) else list_of(sort)
            )
        for name, value in self._alphabet.constants.items():
            variables[name] = constant_term(terms, value, self._sorts[name])
        quantities = {**variables, **{c: terms.length(variables[c]) for c in self._cores}}

        def term_of(word: Word) -> Term:
            result = terms.nil(list_of(self._sorts[word[0].name]))
            for symbol in reversed(word):
                part = variables[symbol.name]
                if isinstance(symbol, Letter):
                    result = terms.cons(part, result)
                else:
                    result = terms.append(terms.reverse(part) if symbol.mirrored else part, result)
            return result

        facts = [terms.differ(term_of(left), term_of(right)) for left, right in pattern.distinct]
        for name in sorted(pattern.palindromes):
            facts.append(terms.equal(variables[name], terms.reverse(variables[name])))
        for name, root in pattern.powers.items():
            exponent = terms.fresh(BIG_INT)
            facts.append(terms.equal(quantities[name], terms.scale(len(root), exponent)))
            facts.append(
                terms.equal(term_of((*root, Unknown(name))), term_of((Unknown(name), *root)))
            )
            quantities[name] = exponent
        facts += [c.formula(terms, quantities.__getitem__) for c in pattern.conditions]
        values = []
        for word, sort in zip(pattern.values, self._parameters, strict=True):
            whole = term_of(word) if word else terms.nil(sort)
            values.append(whole if sort.kind is Kind.LIST else terms.head(whole))
        return values, terms.and_(*facts)

    def _least(self, core: int) -> int:
        lower_bounds = (Relation.ZERO, Relation.NOT_NEGATIVE)
        own = (c for c in self._pattern.conditions if c.form.terms == ((core, 1),))
        return max((-c.form.constant for c in own if c.relation in lower_bounds), default=0)

    def _member(self, sizes: Mapping[int, int]) -> Row | None:
        pattern, draw = self._pattern, self._supply()
        parts = {name: [value] for name, value in self._alphabet.constants.items()}
        for symbol in pattern.symbols():
            if isinstance(symbol, Letter) and symbol.name not in parts:
                parts[symbol.name] = [draw(symbol.name)]

        def spell(word: Word) -> list[Value]:
            return [
                element
                for s in word
                for element in parts[s.name][:: -1 if isinstance(s, Unknown) and s.mirrored else 1]
            ]

        def quantity(name: int) -> int:
            number = sizes[name] if name in sizes else parts[name][0]
            assert isinstance(number, int)
            return number

        for core, size in sizes.items():
            if core in pattern.powers:
                parts[core] = spell(pattern.powers[core]) * size
            elif core in pattern.palindromes:
                half = [draw(core) for _ in range((size + 1) // 2)]
                parts[core] = half + half[: size // 2][::-1]
            else:
                parts[core] = [draw(core) for _ in range(size)]
        if not all(condition.holds(quantity) for condition in pattern.conditions):
            return None
        if any(spell(left) == spell(right) for left, right in pattern.distinct):
            return None
        return tuple(
            ListValue(spell(word)) if sort.kind is Kind.LIST else spell(word)[0]
            for word, sort in zip(pattern.values, self._parameters, strict=True)
        )

    def _supply(self) -> Callable[[int], Value]:
        """Gives elements for a symbol, in turn, leaving the problem's constants for last."""
        supplies: dict[Sort, Iterator[Value]] = {}
        constants = set(self._alphabet.constants.values())

        def draw(name: int) -> Value:
            sort = self._sorts[name]
            if sort not in supplies:
                values = islice(
                    values_of(self._program, sort), len(constants) + tuning.FAMILY_SPARE_LETTERS
                )
                supplies[sort] = cycle(sorted(values, key=constants.__contains__))
            return next(supplies[sort])

        return draw
