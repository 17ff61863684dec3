"""Which cases of an obligation hold, so that the user knows where its proof is stuck."""

from __future__ import annotations

from dataclasses import replace

from consequent import tuning
from consequent.ide.goals.cases import Case, Choice, cases_of
from consequent.ide.goals.result import CaseStatus, GoalCase
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.prover.answers import Proved
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.prove import Limited, prove
from consequent.smt.terms import Term
from consequent.smt.theories.model_values import ModelValues
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict


def goal_of(
    obligation: Obligation, outcome: Outcome, vocabulary: Vocabulary, budget: Budget
) -> tuple[GoalCase, ...]:
    cases = cases_of(obligation, vocabulary)
    statuses = [_status(obligation, outcome, it, budget, is_alone=len(cases) == 1) for it in cases]
    return tuple(replace(it.shown, status=s) for it, s in zip(cases, statuses, strict=True))


def _status(
    obligation: Obligation, outcome: Outcome, case: Case, budget: Budget, *, is_alone: bool
) -> CaseStatus:
    if outcome.verdict is Verdict.PROVED:
        return CaseStatus.PROVED
    if outcome.verdict is Verdict.REFUTED and outcome.counterexample is not None:
        taken = {place.site for place in outcome.counterexample.path}
        if is_alone or taken.issuperset(case.branches):
            return CaseStatus.FAILS
    if is_alone or obligation.target.kind is CheckKind.TERMINATION:
        return CaseStatus.OPEN
    if budget.work_left <= 0 or budget.seconds_left <= 0:
        return CaseStatus.UNTRIED
    share = budget.portion(tuning.WORK_PER_GOAL_CASE)
    answer = prove(_CaseGoal(obligation, case.choices), (), share, Limited(share.work_left // 2))
    return CaseStatus.PROVED if isinstance(answer, Proved) else CaseStatus.OPEN


class _CaseGoal(CheckGoal):
    """The obligation holds of the runs that make some choices. Only a proof is looked for."""

    def __init__(self, obligation: Obligation, choices: tuple[Choice, ...]) -> None:
        super().__init__(obligation, title="one case")
        self._choices = choices

    def conclusion(self) -> Term:
        required, terms = super().conclusion(), self.query.terms
        frame, guard = self.run.starts[self.obligation.target.function], terms.true
        for choice in self._choices:
            if guard is not terms.false:  # or else the run has not bound this test's variables
                value = self.query.evaluator.evaluate(choice.test, frame, guard)
                guard = terms.and_(guard, value if choice.holds else terms.not_(value))
        return terms.implies(guard, required)

    def test(self, work: int) -> None:
        return None

    def validate(self, values: ModelValues) -> None:
        return None

    def has_last_test(self) -> bool:
        return False
