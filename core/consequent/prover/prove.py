"""The one way to ask for a proof."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Generic, Self, assert_never

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.prover.answers import Answer, Evidence, Open, Proved, Refuted
from consequent.prover.goals.base import Goal
from consequent.prover.lemmas import Lemma, with_claims
from consequent.prover.models import summary, unfold_due
from consequent.prover.premises import premises_of
from consequent.prover.states import Search, State
from consequent.records import record
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query, Result, Satisfiable
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.axioms.instances import Assumed, Instances


@record
class Thorough:
    """All the states. The first levels of unfolding are tried whatever they cost."""


@record
class Limited:
    """All the states, with this much work for unfolding."""

    work: int


@record
class Shallow:
    """One proof check, with no tests and no induction."""

    rounds: int | None  # of lemmas from the theories; None for as many as they have
    depth: int = 0  # of unfolding
    validates: bool = True  # whether the goal is asked to try the model


Effort = Thorough | Limited | Shallow


def prove(
    goal: Goal[Evidence], lemmas: Sequence[Lemma], budget: Budget, effort: Effort | None = None
) -> Answer[Evidence]:
    """Tries to prove or refute the goal. If the budget runs out, the answer is `Open`."""
    try:
        with Session(goal, lemmas, budget) as session:
            return session.prove(effort)
    except OutOfBudget as end:
        return Open(str(end), end.by_clock)


class Session(Generic[Evidence]):
    """A goal that stays stated for a `with` block, for a caller who has several questions.

    Between them, the caller may assume more through `query`.
    """

    def __init__(
        self,
        goal: Goal[Evidence],
        lemmas: Sequence[Lemma],
        budget: Budget,
        terms: Terms | None = None,
    ) -> None:
        """`terms` lets it speak of terms that the caller has made before."""
        self._goal = goal
        self._budget = budget
        self._lemmas = [it for it in lemmas if it.is_usable(goal.program, goal.policy)]
        self._step = budget.log(f"prove {goal.title}")
        program = with_claims(goal.program, [lemma.claim for lemma in self._lemmas])
        self.query = Query(program, budget, goal.policy, terms)
        self.core: Sequence[Term] = ()  # the labels that the last proof used
        self._unstated: OutOfBudget | None = None  # what ended the stating of the goal
        if self._lemmas:
            clauses = [lemma.clause for lemma in self._lemmas]
            self.query.theories.append(Instances(self.query.evaluator, clauses, {}))

    def __enter__(self) -> Self:
        budget = self._budget
        try:
            with budget.working_on(self._step), budget.working_on(budget.log("state the goal")):
                self._goal.state(self.query)
        except OutOfBudget as end:
            self._unstated = end
        except BaseException:
            self.query.close()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._goal.close()
        self.query.close()

    def require_stated(self) -> None:
        """Raises `OutOfBudget` if that ended the stating of the goal, which is then incomplete."""
        if self._unstated is not None:
            raise self._unstated

    def prove(self, effort: Effort | None = None) -> Answer[Evidence]:
        """The effort is `Thorough` unless another is given."""
        try:
            answer = self._search(effort or Thorough())
        except OutOfBudget as end:
            answer = Open(str(end), end.by_clock)
        match answer:
            case Unsatisfiable():
                self._step.note, self.core = "proved", answer.core
                with self._budget.working_on(self._step):
                    return self._proved(answer.core)
            case Proved():
                self._step.note = "proved"
                return answer
            case Open():
                self._step.note = f"open: {answer.reason}" if answer.reason else "open"
                return answer
            case Refuted():
                self._step.note = "refuted"
                return answer
            case _:
                assert_never(answer)

    def check(self, assumptions: Sequence[Term], effort: Shallow) -> Result:
        """One proof check under more assumptions, for a caller who reads the model or the core.

        Raises `OutOfBudget`.
        """
        self.require_stated()
        budget, query = self._budget, self.query
        with budget.working_on(self._step), budget.working_on(budget.log(State.PROOF_CHECK)) as it:
            result = query.settle(assumptions, effort.rounds)
            while isinstance(result, Satisfiable) and unfold_due(query, result.model, effort.depth):
                result = query.settle(assumptions, effort.rounds)
            it.note = summary(result)
        return result

    def _search(self, effort: Effort) -> Unsatisfiable | Answer[Evidence]:
        self.require_stated()
        match effort:
            case Shallow():
                result = self.check((), effort)
                if not isinstance(result, Satisfiable) or result.values is None:
                    return result if isinstance(result, Unsatisfiable) else Open()
                evidence = self._goal.validate(result.values) if effort.validates else None
                return Open(has_model=True) if evidence is None else Refuted(evidence)
            case Limited():
                work, free_levels = effort.work, 0
            case Thorough():
                share = tuning.UNFOLDING_SHARE
                if self.query.context.is_decidable:
                    share = tuning.UNFOLDING_SHARE_IF_DECIDABLE
                work, free_levels = int(self._budget.work_left * share), tuning.SHALLOW_LEVELS
            case _:
                assert_never(effort)
        with self._budget.working_on(self._step):
            return Search(self._goal, self.query, work, free_levels).run()

    def _proved(self, core: Sequence[Term]) -> Proved:
        premises, labels = self._goal.premises(self.query, core), self.query.context.labels
        used = [it for it in self._lemmas if labels.get(Assumed(it.claim.name)) in core]
        if used:
            # Their instances make calls too, of which the goal knows nothing.
            premises |= premises_of(self.query, core)
            premises.update(premise for lemma in used for premise in lemma.premises)
        return Proved(tuple(sorted(premises)), lemmas=tuple(lemma.claim.name for lemma in used))
