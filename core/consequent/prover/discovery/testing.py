"""Looking for values that falsify a conjecture, before any proof of it is tried.

The literals are taken one at a time. The rows that satisfy those so far are copied, and given
random values for the next literal's variables, so that rare hypotheses still leave rows to test.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress

from consequent import tuning
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.evaluation import UNKNOWN, Column, Evaluator, Sample
from consequent.prover.discovery.terms import CONSTRUCTOR, EQUAL, VARIABLE, Term, variables_in


class Screen:
    def __init__(self, terms: Algebra, evaluator: Evaluator) -> None:
        self._terms = terms
        self._evaluator = evaluator
        self._rounds_passed: dict[tuple[Term, ...], int] = {}  # -1 once it has failed

    def passes(self, literals: Sequence[Term], *, thoroughly: bool = False) -> bool:
        """Whether no test finds values that make all the literals true."""
        key, rounds = tuple(literals), tuning.TEST_ROWS[: None if thoroughly else -1]
        passed = self._rounds_passed.get(key, 0)
        while 0 <= passed < len(rounds):
            passed = -1 if self._are_satisfied(key, rounds[passed]) else passed + 1
        self._rounds_passed[key] = passed
        return passed >= 0

    def _are_satisfied(self, literals: tuple[Term, ...], rows: int) -> bool:
        columns: dict[Term, Column] = {}
        pending = {literal: variables_in(literal) for literal in literals[::-1]}
        self._terms.meter.spend(10 + sum(min(literal.size, 100) for literal in literals))
        count = 1
        while pending and count:
            # The conclusion comes last, and before it the hypothesis that needs least that is new.
            literal = min(
                pending,
                key=lambda it: (it is literals[0], sum(v not in columns for v in pending[it])),
            )
            needed, source, pattern = pending.pop(literal), literal, None
            if sides := _assignment(literal, columns):
                source, pattern = sides
                needed = variables_in(source)
            if new := [variable for variable in needed if variable not in columns]:
                copies = -(-rows // count)
                columns = {variable: column * copies for variable, column in columns.items()}
                count *= copies
                columns.update((it, self._evaluator.samples(it.sort, count)) for it in new)
            kept = self._evaluator.column(source, dict(columns), count)
            if pattern is not None:
                kept = self._bind(pattern, kept, columns)
            columns = {variable: list(compress(it, kept)) for variable, it in columns.items()}
            count = sum(map(bool, kept))
            self._terms.meter.spend(8 + len(kept) * len(columns) // 8)
        return count > 0

    def _bind(self, pattern: Term, values: Column, columns: dict[Term, Column]) -> list[bool]:
        """Gives the pattern's new variables their columns. Returns where it matches."""
        self._terms.meter.spend(len(values) // 3)
        if pattern.form is VARIABLE and pattern not in columns:
            columns[pattern] = values
            return [value is not UNKNOWN for value in values]
        if pattern.form is not CONSTRUCTOR:
            wanted = self._evaluator.column(pattern, dict(columns), len(values))
            return [a is not UNKNOWN and a == b for a, b in zip(values, wanted, strict=True)]
        matches = [value is not UNKNOWN and value.head is pattern.head for value in values]
        for position, part in enumerate(pattern.args):
            fields: list[Sample] = [
                value.args[position] if fits else UNKNOWN
                for value, fits in zip(values, matches, strict=True)
            ]
            matches = self._bind(part, fields, columns)
        return matches


def _assignment(literal: Term, columns: dict[Term, Column]) -> tuple[Term, Term] | None:
    """The sides of an equation that gives values to new variables: the source, and the pattern."""
    if literal.form is not EQUAL:
        return None
    for source, pattern in (literal.args, literal.args[::-1]):
        known = {*columns, *variables_in(source)}
        if not known.issuperset(variables_in(pattern)) and _is_pattern(pattern, known):
            return source, pattern
    return None


def _is_pattern(term: Term, known: set[Term]) -> bool:
    if term.form is CONSTRUCTOR:
        return all(_is_pattern(arg, known) for arg in term.args)
    return term.form is VARIABLE or known.issuperset(variables_in(term))
