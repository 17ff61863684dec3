"""Many small questions about what follows from one set of formulas."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Self

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.sorts import BOOLEAN
from consequent.prover.goals.base import Formula
from consequent.prover.prove import Session, Shallow
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query, Result, Satisfiable
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Policy


class Undecided(Exception):
    pass


class Entailment:
    """Use it in a `with` block. The formulas must not call functions."""

    def __init__(self, program: Program, terms: Terms, budget: Budget, facts: list[Term]) -> None:
        def state(query: Query) -> None:
            for fact in facts:
                query.context.assume(fact)

        goal = Formula[None]("what follows from some formulas", program, Policy(), state)
        self._session = Session(goal, (), budget, terms)
        self._query = self._session.query
        self._terms = terms
        self._switches: dict[Term, Term] = {}

    def __enter__(self) -> Self:
        self._session.__enter__()
        return self

    def __exit__(self, *details: object) -> None:
        self._session.__exit__(*details)

    def model(self, formulas: Sequence[Term], reading: Sequence[Term] = ()) -> Model | None:
        """One in which the formulas hold, and which is right about those for `reading`."""
        for formula in reading:
            self._query.context.assume(self._terms.equal(self._switch(formula), formula))
        answer = self._settle(formulas, None)
        if isinstance(answer, Unsatisfiable):
            return None
        if isinstance(answer, Satisfiable) and answer.values is not None:
            return answer.model
        raise Undecided

    def entails(self, premises: Sequence[Term], conclusion: Term) -> bool:
        """Whether a short proof shows it."""
        formulas = [*premises, self._terms.not_(conclusion)]
        return isinstance(self._settle(formulas, tuning.ENTAILMENT_ROUNDS), Unsatisfiable)

    def core(
        self, formulas: Sequence[Term], given: Sequence[Term] = (), rounds: int | None = None
    ) -> list[Term] | None:
        """A small contradictory subset, with early formulas rather than late ones."""
        answer = self._settle([*given, *formulas], rounds)
        if not isinstance(answer, Unsatisfiable):
            return None
        kept, needed = list(formulas), answer.core
        for formula in reversed(formulas):
            rest = [other for other in kept if other is not formula]
            if self._switch(formula) not in needed:
                kept = rest
            elif isinstance(
                answer := self._settle([*given, *rest], tuning.CORE_ROUNDS), Unsatisfiable
            ):
                kept, needed = rest, answer.core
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
            self._switch(self._terms.not_(formula))
        kept = list(formulas)
        for formula in reversed(formulas):
            rest = [other for other in kept if other is not formula]
            if self.entails(rest, formula):
                kept = rest
        return kept

    def _settle(self, formulas: Sequence[Term], rounds: int | None) -> Result:
        return self._session.check(list(map(self._switch, formulas)), Shallow(rounds))

    def _switch(self, formula: Term) -> Term:
        if formula not in self._switches:
            switch = self._switches[formula] = self._terms.fresh(BOOLEAN)
            self._query.context.assume_if(switch, formula)
        return self._switches[formula]
