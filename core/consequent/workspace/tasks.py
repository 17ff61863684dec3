"""What workers are asked to do. The solver is imported there, never in the parent."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from consequent.ir.budget import Budget, Step
from consequent.ir.runs import Target
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome


def solve(obligation: Obligation, seconds: float) -> Outcome:
    from consequent.prover.decide import decide

    budget = Budget(seconds)
    allowed = budget.work_left
    outcome = decide(obligation, budget).outcome
    return replace(outcome, work=allowed - budget.work_left)


def solve_together(obligations: Sequence[Obligation], seconds: float) -> Mapping[Target, Outcome]:
    """The outcomes of those checks of one function that a shared query settles."""
    from consequent.prover.decide import prove_together

    return prove_together(obligations, Budget(seconds))


def smt_text(obligation: Obligation) -> str:
    from consequent.prover import decide

    return decide.smt_text(obligation)


def trace(obligation: Obligation, seconds: float) -> tuple[Outcome, list[Step]]:
    """Decides the obligation, and gives the steps that this took as well."""
    from consequent.prover.decide import decide

    budget = Budget(seconds)
    return decide(obligation, budget).outcome, budget.steps
