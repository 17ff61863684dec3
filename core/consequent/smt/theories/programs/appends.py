"""`xs ++ ys` unfolded by its definition, beside the recursive functions that walk it.

The theory of words finds the same equations, but one at a time, each from a model of its own.
"""

from __future__ import annotations

from consequent import tuning
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.theory import Theory, sees


class Appends(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._waiting: dict[Term, None] = {}
        self._steps: dict[Term, int] = {}  # of unfolding, that led to an append
        self._taken_apart: dict[Term, None] = {}

    @sees(Operator.APPEND, Operator.HEAD, Operator.TAIL)
    def notice(self, term: Term) -> None:
        if term.head is Operator.APPEND:
            self._waiting[term] = None
            if not self.context.is_decidable:
                self._state_units(term)
        elif term.head in (Operator.HEAD, Operator.TAIL) and term.args[0].head is not Operator.CONS:
            self._taken_apart[term.args[0]] = None

    def examine(self, model: Model) -> None:
        if self.context.is_decidable or not self._waiting:
            return  # new lists could keep a decision procedure from ending
        classes = {(term.sort, model.key(term)) for term in self._taken_apart}
        for append in list(self._waiting):
            front, back = append.args
            if not any((term.sort, model.key(term)) in classes for term in (append, front)):
                continue
            is_nil = self.terms.is_nil(front)
            self.context.assume_if(is_nil, self.terms.equal(append, back))
            if not model.holds(is_nil) and self._steps.get(append, 0) < tuning.APPEND_STEPS:
                del self._waiting[append]
                self._unfold(append)

    def _state_units(self, append: Term) -> None:
        """Says that `Nil() ++ xs` and `xs ++ Nil()` are `xs`, as they are for every list."""
        terms = self.terms
        for empty, other in (append.args, append.args[::-1]):
            is_same = terms.equal(append, other)
            self.context.assume_consequence(terms.implies(terms.is_nil(empty), is_same))

    def _unfold(self, append: Term) -> None:
        terms, (front, back) = self.terms, append.args
        rest = terms.append(terms.tail(front), back)
        self._steps.setdefault(rest, self._steps.get(append, 0) + 1)
        longer = terms.cons(terms.head(front), rest)
        self.context.assume(terms.or_(terms.is_nil(front), terms.equal(append, longer)))
