"""One recursive call, against the `decreases` of its caller and its callee."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Function
from consequent.ir.runs import Place
from consequent.prover.answers import Decision
from consequent.prover.prove import Session
from consequent.prover.termination.bounds import Bounds
from consequent.prover.termination.ranks import descends, ranks
from consequent.prover.termination.recursion import (
    Arrival,
    RecursiveCall,
    SizedGoal,
    may_break_axioms,
    recurses,
    recursive_calls,
    usable_axioms,
)
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Frame
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Outside, Verdict


def check_measure(obligation: Obligation, budget: Budget, transcript: list[str] | None) -> Decision:
    place = Place(obligation.target.function, obligation.target.site)
    (call,) = (call for call in recursive_calls(obligation, place.function) if call.place == place)
    if recurses(obligation, *call.caller.measure, *call.callee.measure):
        outside = Outside(place, "a measure that depends on the function that it measures")
        return Decision(Outcome(Verdict.UNKNOWN, outside))

    # Bounds take queries of their own, so they wait until a first look has not been enough.
    with suppress(OutOfBudget):
        decision = _check(
            obligation, call, budget.portion(tuning.WORK_BEFORE_BOUNDS), None, transcript
        )
        if decision.outcome.verdict in (Verdict.PROVED, Verdict.REFUTED):
            return decision
    bounds = Bounds(obligation, budget)
    decision = _check(obligation, call, budget, bounds, transcript)
    if decision.outcome.verdict is not Verdict.PROVED:
        return decision
    premises = tuple(sorted({*decision.outcome.premises, *bounds.premises}))
    return Decision(replace(decision.outcome, premises=premises))


def _check(
    obligation: Obligation,
    call: RecursiveCall,
    budget: Budget,
    bounds: Bounds | None,
    transcript: list[str] | None,
) -> Decision:
    def conclusion(goal: SizedGoal) -> Term:
        arrival, terms = Arrival(goal, call), goal.query.terms
        before, was_defined = _measure(arrival, call.caller, arrival.before)
        after, is_defined = _measure(arrival, call.callee, arrival.after)
        if bounds is not None:
            bounds.assume(goal)
        return terms.and_(was_defined, is_defined, descends(terms, before, after))

    goal = SizedGoal("that the measure decreases", obligation, call.caller.name, conclusion)
    with Session(goal, (), budget) as session:
        decision = goal.decision(session.prove())
        if transcript is not None:
            transcript[:] = [session.query.text()]
    given = decision.failing_input
    is_partial = usable_axioms(obligation) != obligation.axioms
    if is_partial and given is not None and may_break_axioms(obligation, given):
        outside = Outside(call.place, "a call that depends on an axiom about its own function")
        return Decision(Outcome(Verdict.UNKNOWN, outside))
    if decision.outcome.verdict is Verdict.WEAK and goal.sizes.is_used:
        # The sizes in a model need not be those of its values, so it shows no weakness.
        outside = Outside(call.place, "a measure that is the size of a data structure")
        return Decision(Outcome(Verdict.UNKNOWN, outside, repeatable=decision.outcome.repeatable))
    return decision


def _measure(arrival: Arrival, function: Function, frame: Frame) -> tuple[list[Term], Term]:
    """Its numbers, and whether it is defined: its own checks rest on the whole precondition."""
    if arrival.is_past_preconditions:
        parts = tuple(arrival.evaluate(part, frame) for part in function.measure)
        defined = arrival.terms.true
    else:
        parts, defined = arrival.try_out(function.measure, frame)
    pairs = zip(parts, function.measure, strict=True)
    return [number for term, part in pairs for number in ranks(arrival, term, part.sort)], defined
