"""The search for an input that goes on after the proofs."""

from consequent.ir.budget import Budget
from consequent.prover.answers import Open
from consequent.prover.goals import checks
from consequent.prover.prove import Session
from tests.checking import obligations


def test_an_end_by_the_clock_is_not_taken_for_a_repeatable_answer(monkeypatch):
    (claim,) = obligations("def claim(xs: List[BigInt]) = { xs.size >= 0 }.holds")
    goal, budget = checks.CheckGoal(claim), Budget()
    with Session(goal, (), budget):
        goal._untried_lengths = [dict.fromkeys(goal.run.inputs, 1)]
    monkeypatch.setattr(goal, "has_last_test", lambda: False)
    monkeypatch.setattr(checks, "prove", lambda *_: Open("the time ran out", by_clock=True))
    assert not goal.decision(goal.after_last_test(Open(), budget)).outcome.repeatable
