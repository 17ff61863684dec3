"""Case classes and tuples, as free functions with the lemmas of a term algebra.

A value that nothing inspects gets a fresh one, which is enough where there are infinitely many.
The cases of a type with many are spelled out on demand: when a field is read, or a model picks one.
A lazy query spells a case out when all its fields are read, or values are to be built.
Values of a finite type are always inspected. `ModelValues` rules out those that contain themselves.
"""

from __future__ import annotations

from collections import Counter
from functools import partial

from consequent import tuning
from consequent.ir.sorts import Kind, bounds
from consequent.ir.values import Data, Value
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.theory import Theory, sees


class DataTypes(Theory):
    """The theory of `CONSTRUCT`, `SELECT` and `TAG`."""

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._constructs: list[Term] = []
        self._inspected: set[Term] = set()
        self._unstated: dict[Term, dict[int, str]] = {}  # the cases that wait, by their tags
        self._fields_read: Counter[tuple[Term, str]] = Counter()  # of those cases
        self._expansions: set[Term] = set()  # the constructs that only spell out another term

    @sees(
        Operator.TAG,
        Operator.SELECT,
        Operator.CONSTRUCT,
        kinds=[Kind.DATA, Kind.TUPLE, Kind.MACHINE_INT, Kind.CHAR],
    )
    def notice(self, term: Term) -> None:
        if term.head in (Operator.TAG, Operator.SELECT):
            self.inspect(term.args[0])
        if term.head is Operator.SELECT and (waiting := self._unstated.get(term.args[0])):
            (whole,) = term.args
            number, case = self.terms.constructors(whole.sort)[term.data[0]]
            self._fields_read[whole, case.name] += 1
            is_due = self._fields_read[whole, case.name] == len(case.fields)
            if number in waiting and (is_due or not self.context.is_lazy):
                self._state_case(whole, waiting.pop(number))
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
        with_fields = {number: name for name, (number, case) in cases.items() if case.fields}
        can_wait = self.context.is_lazy or len(with_fields) > tuning.EAGER_CASES
        waiting = with_fields if can_wait else {}
        if waiting:
            self._unstated[term] = waiting
        for name, (number, _) in cases.items():
            if number not in waiting:
                self._state_case(term, name)

    def examine(self, model: Model) -> None:
        if not self.context.is_lazy:
            self._state_chosen_cases(model)

    def realize(self, model: Model) -> bool:
        before = self.context.changes
        if self.context.is_lazy:
            self._state_chosen_cases(model)
        return self.context.changes == before

    def _state_chosen_cases(self, model: Model) -> None:
        for term, waiting in self._unstated.items():
            if waiting and (number := model.integer(self.terms.tag(term))) in waiting:
                self._state_case(term, waiting.pop(number))

    def _state_case(self, term: Term, name: str) -> None:
        """Says that with this case's tag, it is that constructor applied to its own fields."""
        terms, cases = self.terms, self.terms.constructors(term.sort)
        number, case = cases[name]
        fields = tuple(terms.raw_select(name, i, term) for i in range(len(case.fields)))
        expansion = terms.construct(name, fields, term.sort)
        if fields:
            self._expansions.add(expansion)
        tag = terms.tag(term)
        has_case = terms.equal(tag, terms.integer(number)) if len(cases) > 1 else terms.true
        self.context.assume_if(has_case, terms.equal(term, expansion))

    def _define(self, construct: Term) -> None:
        self._constructs.append(construct)
        terms, cases = self.terms, self.terms.constructors(construct.sort)
        if len(cases) > 1:
            number = terms.integer(cases[construct.data][0])
            self.context.assume(terms.equal(terms.tag(construct), number))
        # Congruence gives an expansion its fields, wherever it stands for anything.
        for field, arg in enumerate(() if construct in self._expansions else construct.args):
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
