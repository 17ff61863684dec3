"""Which cases of an obligation hold, so that the user knows where its proof is stuck."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count

from consequent import tuning
from consequent.ide.goals.cases import Case, Choice, cases_of
from consequent.ide.goals.result import CaseStatus, GoalCase
from consequent.ide.invariants import InferredInvariant
from consequent.ide.lemmas import expression, free_variables
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind, Expr, Var
from consequent.ir.references import callees
from consequent.ir.rewriting import bottom_up
from consequent.prover.answers import Proved
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.lemmas import Claim, Lemma
from consequent.prover.premises import premises_below
from consequent.prover.prove import Limited, prove
from consequent.smt.terms import Term
from consequent.smt.theories.model_values import ModelValues
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict
from consequent.vcgen.proofs import Phrase, Statement


def goal_of(
    obligation: Obligation,
    outcome: Outcome,
    vocabulary: Vocabulary,
    budget: Budget,
    inferred: Mapping[str, InferredInvariant],
) -> tuple[GoalCase, ...]:
    cases = cases_of(obligation, vocabulary, inferred)
    lemmas = _found_lemmas(obligation, outcome)
    statuses = [
        _status(obligation, outcome, it, lemmas, budget, is_alone=len(cases) == 1) for it in cases
    ]
    return tuple(replace(it.shown, status=s) for it, s in zip(cases, statuses, strict=True))


def _found_lemmas(obligation: Obligation, outcome: Outcome) -> list[Lemma]:
    """Those that the search proved before it got stuck. A case that follows from them holds."""
    lemmas = []
    for number, statement in enumerate(outcome.stuck.proved if outcome.stuck else ()):
        claim = _claim(statement, f"lemma {number}", obligation.overflow_checks)
        called = callees(obligation.program, claim.function)
        lemmas.append(Lemma(claim, premises_below(obligation, called)))
    return lemmas


def _claim(statement: Statement, name: str, overflow_checks: bool) -> Claim:
    sites = count()

    def located(phrase: Phrase) -> Expr:
        return bottom_up(expression(phrase), lambda node: replace(node, site=next(sites)))

    variables = free_variables(statement).values()
    params = tuple(Var(it.field, it.sort, next(sites)) for it in variables)
    hypotheses = tuple(map(located, statement.hypotheses))
    return Claim(name, params, hypotheses, located(statement.conclusion), (), overflow_checks)


def _status(
    obligation: Obligation,
    outcome: Outcome,
    case: Case,
    lemmas: Sequence[Lemma],
    budget: Budget,
    *,
    is_alone: bool,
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
    goal = _CaseGoal(obligation, case.choices)
    answer = prove(goal, lemmas, share, Limited(share.work_left // 2))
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
