"""What workers are asked to do. The solver is imported there, never in the parent."""

from __future__ import annotations

from consequent.ir.budget import Budget
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome


def solve(obligation: Obligation, seconds: float) -> Outcome:
    from consequent.prover.decide import decide

    return decide(obligation, Budget(seconds)).outcome


def smt_text(obligation: Obligation) -> str:
    from consequent.prover import decide

    return decide.smt_text(obligation)
