"""Deciding one obligation."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Role
from consequent.ir.runs import Target
from consequent.prover.answers import Decision
from consequent.prover.few_checks import decide_few_checks, has_few_checks
from consequent.prover.goals.base import Goal
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.local_functions import confirmed
from consequent.prover.prove import Session, prove
from consequent.prover.shared_query import prove_checks
from consequent.prover.termination import decide_termination, termination_text
from consequent.prover.trusted_contracts import examine_contract
from consequent.prover.vacuity import is_vacuous
from consequent.smt.z3_contexts import sharing_z3
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict

__all__ = ["Decision", "decide", "deep_recursion", "prove_together", "smt_text"]


def decide(obligation: Obligation, budget: Budget) -> Decision:
    with deep_recursion(), sharing_z3(budget):
        try:
            decision = confirmed(obligation, _decide(obligation, budget), budget)
            return _with_axioms(obligation, decision)
        except OutOfBudget as end:
            return Decision(Outcome(Verdict.UNKNOWN, detail=str(end), repeatable=not end.by_clock))


def prove_together(obligations: Sequence[Obligation], budget: Budget) -> dict[Target, Outcome]:
    """The outcomes of those obligations of one function that a shared query settles."""
    with deep_recursion(), sharing_z3(budget):
        if _may_have_loops(obligations[0]):
            from consequent.prover.loops.decide import prove_checks_with_loops  # slow to import

            proved = prove_checks_with_loops(obligations, budget)
        elif has_few_checks(obligations[0]):
            proved = decide_few_checks(obligations[0], budget)
        else:
            proved = prove_checks(obligations[0], budget)
    return {
        it.target: _with_axioms(it, Decision(proved[it.target])).outcome
        for it in obligations
        if it.target in proved
    }


def smt_text(obligation: Obligation) -> str:
    """The query as it stood when the solver ended, in SMT-LIB. Unsatisfiable means proved."""
    if obligation.target.kind is CheckKind.TERMINATION:
        with deep_recursion():
            return termination_text(obligation)
    goal: Goal[Any] = CheckGoal(obligation)
    if obligation.target.kind in (CheckKind.SOLVE, CheckKind.CONSISTENCY):
        from consequent.prover.solutions import NoSolution  # rarely needed, and slow to import

        goal = NoSolution(obligation)
    with deep_recursion(), Session(goal, (), Budget()) as session:
        session.prove()
        return session.query.text()


def _may_have_loops(obligation: Obligation) -> bool:
    return any(it.is_loop for it in obligation.program.functions.values())


def _decide(obligation: Obligation, budget: Budget) -> Decision:
    kind = obligation.target.kind
    if kind not in (CheckKind.CONSISTENCY, CheckKind.SOLVE) and _may_have_loops(obligation):
        from consequent.prover.loops.decide import decide_with_loops  # slow to import

        decision = decide_with_loops(obligation, budget, _decide_plainly)
    else:
        decision = _decide_plainly(obligation, budget)
    is_check = kind not in (CheckKind.TERMINATION, CheckKind.CONSISTENCY, CheckKind.SOLVE)
    if is_check and decision.outcome.verdict is Verdict.PROVED and is_vacuous(obligation, budget):
        return Decision(replace(decision.outcome, vacuous=True))
    return decision


def _decide_plainly(obligation: Obligation, budget: Budget) -> Decision:
    if obligation.target.kind is CheckKind.TERMINATION:
        return decide_termination(obligation, budget)
    if obligation.target.kind is CheckKind.CONSISTENCY:
        if obligation.program.functions[obligation.target.function].role is not Role.AXIOM:
            return Decision(examine_contract(obligation, budget))
        from consequent.prover.axioms.consistency import decide_consistency  # slow to import

        return decide_consistency(obligation, budget)
    if obligation.target.kind is CheckKind.SOLVE:
        from consequent.prover.solutions import solve  # rarely needed, and slow to import

        return Decision(solve(obligation, budget))
    goal = CheckGoal(obligation)
    return goal.decision(goal.after_last_test(prove(goal, (), budget), budget))


def _with_axioms(obligation: Obligation, decision: Decision) -> Decision:
    """Lists the axioms and facts among the premises, and gives a fact's first claim its class."""
    outcome, target = decision.outcome, obligation.target
    function = obligation.program.functions[target.function]
    rests_on = {premise.function for premise in outcome.premises}
    if used := tuple(name for name in obligation.axioms if name in rests_on):
        outcome = replace(outcome, axioms_used=used)
    is_claim = function.role is Role.FACT and target.kind is CheckKind.POSTCONDITION
    if is_claim and target.site == function.claims()[0].site:
        from consequent.prover.axioms.report import report_on  # slow to import

        outcome = replace(outcome, axiom=report_on(obligation))
    return replace(decision, outcome=outcome)


@contextmanager
def deep_recursion() -> Iterator[None]:
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, tuning.RECURSION_LIMIT))
    try:
        yield
    finally:
        sys.setrecursionlimit(before)
