"""Strings, as the lists of their UTF-16 code units.

`UNITS` and `STRING` are each other's inverse. That takes one lemma for each string, after which
the theories of lists and words decide what they decide of any list. A query that only compares
strings gets no lemma: there a string is a number, and each literal has its own.
"""

from __future__ import annotations

from functools import partial
from itertools import islice
from typing import cast

from consequent.ir.expressions import Op
from consequent.ir.sorts import STRING, Kind
from consequent.ir.text import string_of
from consequent.ir.values import ListValue, Value
from consequent.smt.terms import Operator, Term
from consequent.smt.terms.strings import UNITS
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.theory import Theory, sees


class Strings(Theory):
    """The theory of `UNITS` and `STRING`."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._is_needed = False
        self._waiting: list[Term] = []  # strings whose units nothing has asked for so far
        self._literals = 0  # how many of `Terms.strings` have their lemma
        self._built: list[Term] = []
        self._shown: list[Term] = []

    @sees(Operator.UNITS, Operator.STRING, kinds=[Kind.STRING])
    def notice(self, term: Term) -> None:
        self._is_needed |= term.head in (Operator.UNITS, Operator.STRING)
        if term.head is Operator.STRING:
            self._built.append(term)
            units = self.terms.make(Operator.UNITS, (term,), UNITS)
            self.context.assume(self.terms.equal(units, term.args[0]))
        elif term.sort.kind is Kind.STRING and term.head is not Operator.ITE:
            self._waiting.append(term)
            if term.head is Operator.AUXILIARY and term.args:
                self._shown += [term] * (term.data == (Op.SHOW, term.args[0].sort))
        if self._is_needed:
            self._spell_out()

    def classify(self) -> None:
        for term in self._shown:
            self.context.leave_fragment(term, "`toString` of a generic or recursive type")

    def examine(self, model: Model) -> None:
        if self._is_needed:  # a literal is never noticed
            self._spell_out()

    def _spell_out(self) -> None:
        terms, strings, self._waiting = self.terms, self._waiting, []
        strings += map(terms.string, islice(terms.strings, self._literals, None))
        self._literals = len(terms.strings)
        for string in strings:
            built = terms.make(Operator.STRING, (terms.units(string),), STRING)
            self.context.assume(terms.equal_as_written(string, built))

    def build(self, values: ModelValues) -> None:
        for string in self._built:
            values.define(string, partial(self._value, values, string.args[0]))

    def _value(self, values: ModelValues, units: Term) -> Value:
        return string_of(cast(ListValue, values.of(units)))
