"""Noticing a precondition that nothing meets, under which anything can be proved."""

from __future__ import annotations

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Role
from consequent.prover.answers import Proved
from consequent.prover.goals.base import Formula
from consequent.prover.prove import Shallow, prove
from consequent.prover.symbolic_run import SymbolicRun
from consequent.smt.query import Query
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.checks import requirements
from consequent.vcgen.obligation import Obligation


def is_vacuous(obligation: Obligation, budget: Budget) -> bool:
    """Asked for just one obligation of each function."""
    function = obligation.program.functions[obligation.target.function]
    if not function.preconditions or function.role is Role.LOOP:
        return False
    optional = (CheckKind.TERMINATION, CheckKind.OVERFLOW, CheckKind.CONSISTENCY)
    targets = [r.target for r in requirements(obligation.program, function, obligation.cycle)]
    if obligation.target != max(targets, key=lambda target: target.kind not in optional):
        return False
    policy = Policy(function.name, obligation.overflow_checks)

    def state(query: Query) -> None:
        run = SymbolicRun(query)
        run.pass_preconditions(function, run.enter(function.name))

    goal = Formula[None]("that no input meets the precondition", obligation.program, policy, state)
    answer = prove(goal, (), budget.portion(tuning.VACUITY_WORK), Shallow(tuning.VACUITY_ROUNDS))
    return isinstance(answer, Proved)
