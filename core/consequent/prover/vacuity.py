"""Noticing a precondition that nothing meets, under which anything can be proved."""

from __future__ import annotations

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import CheckKind
from consequent.prover.goal import Run
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.checks import requirements
from consequent.vcgen.obligation import Obligation


def is_vacuous(obligation: Obligation, budget: Budget) -> bool:
    """Asked for just one obligation of each function."""
    function = obligation.program.functions[obligation.target.function]
    if not function.preconditions:
        return False
    optional = (CheckKind.TERMINATION, CheckKind.OVERFLOW, CheckKind.CONSISTENCY)
    targets = [r.target for r in requirements(obligation.program, function, obligation.cycle)]
    if obligation.target != max(targets, key=lambda target: target.kind not in optional):
        return False
    policy = Policy(function.name, obligation.overflow_checks)
    try:
        with Query(obligation.program, budget.portion(tuning.VACUITY_WORK), policy) as query:
            run = Run(query)
            run.pass_preconditions(function, run.enter(function.name))
            return isinstance(query.settle(rounds=tuning.VACUITY_ROUNDS), Unsatisfiable)
    except OutOfBudget:
        return False
