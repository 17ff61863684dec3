"""One query for a function with few checks, as most of those that people type are.

Opening a query costs more than deciding such a check, so they share one too. But here sharing must
show in no report: a check is tried only where it has the label and the premises that it would have
by itself. A decidable one is decided, so that a counterexample needs no second query.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.ir.runs import Target
from consequent.prover.answers import Decision
from consequent.prover.goals.runs import has_axioms
from consequent.prover.local_functions import confirmed
from consequent.prover.models import unfold_due
from consequent.prover.quick_proof import quick_proof
from consequent.prover.shared_query import Checker, shareable_checks, try_checks
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Interrupted, Result, Satisfiable
from consequent.smt.terms import Term
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict
from consequent.vcgen.refutation import refute, search


def has_few_checks(obligation: Obligation) -> bool:
    count = shareable_checks(obligation)
    return tuning.FEWEST_SHARED_CHECKS <= count < tuning.MANY_CHECKS and not has_axioms(obligation)


def decide_few_checks(obligation: Obligation, budget: Budget) -> dict[Target, Outcome]:
    """The outcomes of the checks that one query settles, in a function that `has_few_checks`."""
    return try_checks(_Decider, obligation, budget)


class _Decider(Checker):
    """Proves or refutes what is decidable, and gives any other check a very short search."""

    seeks_only_proof = False
    finds_result_invariants = False  # they take queries of their own, and few checks need them

    def _attempt(self, target: Target, condition: Term, guard: Term) -> Outcome | None:
        query = self._goal.query
        # Only a postcondition rests on all that has been evaluated so far, in every branch.
        is_untouched = query.context.is_decidable and not query.evaluator.calls.touched
        if target.kind is CheckKind.POSTCONDITION or is_untouched:
            return super()._attempt(target, condition, guard)
        return None

    def _search(
        self, target: Target, condition: Term, is_asked: Term
    ) -> Unsatisfiable | Outcome | None:
        query = self._goal.query
        if not query.context.is_decidable:
            return quick_proof(query, condition, is_asked, tuning.WORK_OUTSIDE_AMONG_FEW_CHECKS)
        result = self._settle(is_asked)
        if isinstance(result, Satisfiable) and result.values is not None:
            return self._refuted(target, result.values)
        return result if isinstance(result, Unsatisfiable) else None

    def _settle(self, is_asked: Term) -> Result | None:
        query = self._goal.query
        pause_at = self._budget.work_left - tuning.WORK_INSIDE_AMONG_FEW_CHECKS
        query.context.wants_exact_values = True
        try:
            result = query.settle([is_asked], None, pause_at)
            while isinstance(result, Satisfiable) and unfold_due(query, result.model, 0):
                result = query.settle([is_asked], None, pause_at)
        except Interrupted:
            return None
        finally:
            query.context.wants_exact_values = False
        return result

    def _refuted(self, target: Target, values: ModelValues) -> Outcome | None:
        """The outcome, if a run fails at the target: on the model's values, or on a small input."""
        obligation, budget = replace(self._goal.obligation, target=target), self._budget
        found = None
        with suppress(Unbuildable):
            found = refute(obligation, self._goal.run.input(values), budget)
        # In a model, a call may return whatever its contract allows.
        found = found or search(obligation, budget, tuning.TEST_WORK_AMONG_FEW_CHECKS)
        if found is None:
            return None
        outside = self._goal.query.context.classification.outside
        outcome = Outcome(Verdict.REFUTED, outside, counterexample=found.counterexample)
        outcome = confirmed(obligation, Decision(outcome, found.input), budget).outcome
        return outcome if outcome.verdict is Verdict.REFUTED else None
