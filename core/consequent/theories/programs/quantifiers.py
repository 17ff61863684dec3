"""`forall`: where it is false, there are arguments that show it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from consequent.logic.terms import Head, Term
from consequent.theories.theory import Theory

if TYPE_CHECKING:
    from consequent.theories.programs.evaluator import Evaluator


class Quantifiers(Theory):
    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self.witnesses: list[Term] = []

    def notice(self, term: Term) -> None:
        if term.head is not Head.FORALL:
            return
        self.context.leave_fragment(term, "the quantifier `forall`")
        closures, terms = self._evaluator.closures, self.terms
        shape, evaluation = closures.shapes[term.data], closures.evaluations[term]
        fails = terms.and_(evaluation.reached, terms.not_(term))
        args = tuple(terms.fresh(shape.frame.sort(param.sort)) for param in shape.node.params)
        for param, arg in zip(shape.node.params, args, strict=True):
            sort, place = shape.frame.narrowed(param.sort), shape.frame.place(param.site)
            self._evaluator.validity.assume(arg, sort, fails, evaluation.origin, place)
        self.witnesses += args
        body = closures.enter(term, args, evaluation.origin, fails)
        self.context.assume_if(fails, terms.not_(body))
