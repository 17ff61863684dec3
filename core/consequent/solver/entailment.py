"""Many small questions about what follows from one set of formulas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from consequent.logic.program import Program
from consequent.logic.sorts import BOOLEAN
from consequent.logic.terms import Term, Terms
from consequent.obligations.budget import Budget
from consequent.solver.backend import Unsatisfiable
from consequent.solver.query import Query, Satisfiable
from consequent.theories.model import Model


class Undecided(Exception):
    pass


class Entailment:
    """Use it in a `with` block. The formulas must not call functions."""

    def __init__(self, program: Program, terms: Terms, budget: Budget, facts: list[Term]) -> None:
        self._query = Query(program, budget, terms=terms)
        self._terms = terms
        self._switches: dict[Term, Term] = {}
        self._core: tuple[Term, ...] = ()
        for fact in facts:
            self._query.context.assume(fact)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self._query.__exit__(*details)

    def model(self, formulas: Sequence[Term], reading: Sequence[Term] = ()) -> Model | None:
        """One in which the formulas hold, and which is right about those for `reading`."""
        for formula in reading:
            self._switch(formula)
        answer = self._query.settle([self._switch(formula) for formula in formulas])
        if isinstance(answer, Unsatisfiable):
            self._core = answer.core
            return None
        if isinstance(answer, Satisfiable) and answer.values is not None:
            return answer.model
        raise Undecided

    def entails(self, premises: Sequence[Term], conclusion: Term) -> bool:
        return self.model([*premises, self._terms.not_(conclusion)]) is None

    def core(self, formulas: Sequence[Term], given: Sequence[Term] = ()) -> list[Term] | None:
        """A minimal contradictory subset, with early formulas rather than late ones."""
        if self.model([*given, *formulas]) is not None:
            return None
        kept = list(formulas)
        needed = {formula for formula in formulas if self._switch(formula) in self._core}
        for formula in reversed(formulas):
            rest = [other for other in kept if other is not formula]
            if formula not in needed:
                kept = rest
            elif self.model([*given, *rest]) is None:
                kept, needed = rest, {other for other in rest if self._switch(other) in self._core}
        return kept

    def consequences(self, candidates: list[Term]) -> list[Term]:
        """Those that follow from the facts."""
        while candidates:
            model = self.model([self._terms.not_(self._terms.and_(*candidates))], candidates)
            if model is None:
                break
            candidates = [candidate for candidate in candidates if model.holds(candidate)]
        return candidates

    def independent(self, formulas: list[Term]) -> list[Term]:
        """Without those that follow from the others, the late ones going first."""
        for formula in formulas:
            self._switch(formula)
        kept = list(formulas)
        for formula in reversed(formulas):
            rest = [other for other in kept if other is not formula]
            if self.entails(rest, formula):
                kept = rest
        return kept

    def _switch(self, formula: Term) -> Term:
        if formula not in self._switches:
            switch = self._switches[formula] = self._terms.fresh(BOOLEAN)
            self._query.context.assume(self._terms.equal(switch, formula))
        return self._switches[formula]
