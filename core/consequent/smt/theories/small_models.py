"""Steering toward small models, once an exact one is slow to come.

Every new tree of lists, and every new Venn region, can call for lemmas of its own. Z3 has no reason
to avoid them, so left alone it wanders through many, where most formulas have a model with few.
"""

from __future__ import annotations

from consequent import tuning
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.theory import Theory, sees


class SmallModels(Theory):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._sizes: list[Term] = []
        self._is_needed = False
        self._rounds = 0

    @sees(Operator.SIZE, Operator.LENGTH, Operator.CONTENT, Operator.SUFFIXES, Operator.HEADS)
    def notice(self, term: Term) -> None:
        if term.head is Operator.SIZE or (
            term.head is Operator.LENGTH and term.args[0].head is not Operator.CONS
        ):
            self._sizes.append(term)
        self._is_needed |= term.head in (Operator.CONTENT, Operator.SUFFIXES, Operator.HEADS)

    def examine(self, model: Model) -> None:
        if not (self._is_needed and self.context.wants_exact_values):
            return
        self._rounds += 1
        for size in self._sizes if self._rounds > tuning.ROUNDS_BEFORE_SMALL_MODELS else ():
            for limit in tuning.SMALL_MODEL_SIZES:
                bound = self.terms.at_most(size, self.terms.integer(limit))
                if model.integer(size) <= limit or self.context.prefer(bound):
                    break
