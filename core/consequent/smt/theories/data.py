"""Case classes and tuples, as free functions with the lemmas of a term algebra.

A value that nothing inspects gets a fresh one, which is enough where there are infinitely many.
Values of a finite type are always inspected. `ModelValues` rules out those that contain themselves.
"""

from __future__ import annotations

from functools import partial

from consequent import tuning
from consequent.ir.sorts import Kind, bounds
from consequent.ir.values import Data, Value
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.theory import Theory


class DataTypes(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._constructs: list[Term] = []
        self._inspected: set[Term] = set()
        self.expansions: set[Term] = set()  # the constructs that only spell out another term

    def notice(self, term: Term) -> None:
        if term.head in (Operator.TAG, Operator.SELECT):
            self.inspect(term.args[0])
        if term.head is Operator.CONSTRUCT:
            self._define(term)
        elif term.sort.kind in (Kind.DATA, Kind.TUPLE):
            if (
                self.context.cardinality(term.sort) or tuning.PLENTY_OF_VALUES
            ) < tuning.PLENTY_OF_VALUES and not _is_alias(term):
                self.inspect(term)
        elif term.sort.kind in (Kind.MACHINE_INT, Kind.CHAR) and not _is_alias(term):
            low, high = bounds(term.sort) or (0, 0)
            self.context.assume(self.terms.between(low, term, high))

    def inspect(self, term: Term) -> None:
        """Says that it is built by one of its constructors."""
        if term.head is Operator.CONSTRUCT or term in self._inspected:
            return
        self._inspected.add(term)
        terms, cases = self.terms, self.terms.constructors(term.sort)
        tag = terms.tag(term)
        if len(cases) > 1:
            self.context.assume(terms.between(0, tag, len(cases) - 1))
        for name, (number, case) in cases.items():
            fields = tuple(terms.raw_select(name, i, term) for i in range(len(case.fields)))
            expansion = terms.construct(name, fields, term.sort)
            if fields:
                self.expansions.add(expansion)
            rebuilt = terms.equal(term, expansion)
            has_case = terms.equal(tag, terms.integer(number)) if len(cases) > 1 else terms.true
            self.context.assume_if(has_case, rebuilt)

    def _define(self, construct: Term) -> None:
        self._constructs.append(construct)
        terms, cases = self.terms, self.terms.constructors(construct.sort)
        if len(cases) > 1:
            number = terms.integer(cases[construct.data][0])
            self.context.assume(terms.equal(terms.tag(construct), number))
        # Congruence gives an expansion its fields, wherever it stands for anything.
        for field, arg in enumerate(() if construct in self.expansions else construct.args):
            self.context.assume(
                terms.equal(terms.raw_select(construct.data, field, construct), arg)
            )

    def build(self, values: ModelValues) -> None:
        for construct in reversed(self._constructs):
            values.define(construct, partial(self._value, values, construct))

    def _value(self, values: ModelValues, construct: Term) -> Value:
        fields = [values.of(arg, lambda: self.terms.true) for arg in construct.args]
        return Data(construct.data, tuple(fields))


def _is_alias(term: Term) -> bool:
    """Whether it always equals another term, which has the lemmas."""
    if term.head is Operator.SELECT:
        return term.args[0].head is Operator.CONSTRUCT and bool(term.args[0].data == term.data[0])
    return term.head is Operator.ITE
