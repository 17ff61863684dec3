"""Copying a term with some of its parts replaced."""

from __future__ import annotations

from collections.abc import Mapping

from consequent.ir.budget import Budget
from consequent.smt.terms import Term, Terms
from consequent.smt.terms.rebuilding import rebuild


class Substitution:
    def __init__(self, terms: Terms, budget: Budget, replacements: Mapping[Term, Term]) -> None:
        self.terms = terms
        self._budget = budget
        self._copies = dict(replacements)

    def __call__(self, term: Term) -> Term:
        if term not in self._copies:
            self._budget.spend(3)
            self._copies[term] = self.rebuild(term, tuple([self(arg) for arg in term.args]))
        return self._copies[term]

    def rebuild(self, term: Term, args: tuple[Term, ...]) -> Term:
        return rebuild(self.terms, term, args)
