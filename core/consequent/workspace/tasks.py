"""What workers are asked to do. The solver is imported there, never in the parent."""

from __future__ import annotations

from consequent.logic.budget import Budget
from consequent.obligations.obligation import Obligation
from consequent.obligations.outcome import Outcome


def solve(obligation: Obligation, seconds: float) -> Outcome:
    from consequent.solver.decide import decide

    return decide(obligation, Budget(seconds)).outcome


def smt_text(obligation: Obligation) -> str:
    from consequent.solver import decide

    return decide.smt_text(obligation)
