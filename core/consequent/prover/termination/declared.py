"""One recursive call, against the `decreases` of its caller and its callee."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Call, Expr, Lambda, Op, Primitive, Var, walk
from consequent.ir.program import Function, Program
from consequent.ir.references import has_unbounded_parts
from consequent.ir.runs import Place
from consequent.ir.sorts import Kind, erase
from consequent.prover.answers import Decision, Proved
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
from consequent.prover.termination.size_change import Arc, Relation
from consequent.prover.termination.structural import structural_changes
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Frame
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Outside, Premise, Verdict


def check_measure(obligation: Obligation, budget: Budget, transcript: list[str] | None) -> Decision:
    place = Place(obligation.target.function, obligation.target.site)
    (call,) = (call for call in recursive_calls(obligation, place.function) if call.place == place)
    if _is_on_a_part(obligation, call):
        return Decision(Outcome(Verdict.PROVED))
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


def _is_on_a_part(obligation: Obligation, call: RecursiveCall) -> bool:
    """Whether both measures are the size of a parameter, and the call passes a part of it.

    `Sizes` counts each field on the way from a value to a part of the same sort.
    """
    program, node = obligation.program, call.path[-1]
    before, after = _measured(program, call.caller), _measured(program, call.callee)
    if before is None or after is None or not isinstance(node, Call):
        return False
    whole, passed = call.caller.params[before], node.args[after]
    if len({erase(it.sort) for it in (whole, passed, call.callee.params[after])}) > 1:
        return False
    # An element of a set, and a field of a type variable, count for nothing in a size.
    nodes = walk(*call.caller.expressions())
    if any(isinstance(it, Lambda) for it in call.path) or any(map(_is_retyping, nodes)):
        return False
    changes = structural_changes(program, call.caller, set(obligation.cycle))
    arcs = [change.arcs for change in changes if change.place == call.place]
    return bool(arcs) and all(Arc(before, Relation.BELOW, after) in it for it in arcs)


def _measured(program: Program, function: Function) -> int | None:
    """The position of the list or data whose size is the function's whole measure, if one is."""
    match function.measure:
        case [Var(sort=sort) as whole] if sort.kind in (Kind.LIST, Kind.DATA):
            pass
        case [Primitive(op=Op.LENGTH, args=[Var(sort=sort) as whole])]:
            if has_unbounded_parts(program, sort.args[0]):
                return None  # a list inside one of its elements may be longer
        case _:
            return None
    return next((n for n, it in enumerate(function.params) if it.index == whole.index), None)


def _is_retyping(node: Expr) -> bool:
    return isinstance(node, Primitive) and node.op is Op.RETYPE


def by_borrowed_measures(
    obligation: Obligation, calls: list[RecursiveCall], budget: Budget, transcript: list[str] | None
) -> Decision | None:
    """A proof for a cycle whose functions without a measure only pass their parameters on.

    The method of a parent class does so, to its overrides. It borrows the measure of each.
    """
    forwarded: dict[str, list[Call]] = {}
    for call in calls:
        node = call.path[-1]
        if call.caller.measure:
            continue
        if not (isinstance(node, Call) and call.callee.measure and _passes_on(call.caller, node)):
            return None
        forwarded.setdefault(call.caller.name, []).append(node)
    measures = [
        part for name in obligation.cycle for part in obligation.program.functions[name].measure
    ]
    if recurses(obligation, *measures):
        return None
    # No run need evaluate a borrowed measure, so what it calls must be safe for any arguments.
    premises = {
        Premise(it.function, Aspect.WHOLE) for it in walk(*measures) if isinstance(it, Call)
    }
    for call in (call for call in calls if call.caller.measure):
        conclusion = partial(_descends_through, call, forwarded.get(call.callee.name))
        goal = SizedGoal("that the measure decreases", obligation, call.caller.name, conclusion)
        goal.is_testable = False
        answer = None
        with suppress(OutOfBudget), Session(goal, (), budget) as session:
            answer = session.prove()
            if transcript is not None and isinstance(answer, Proved):
                transcript.append(session.query.text())
        if not isinstance(answer, Proved):
            return None
        premises.update(answer.premises)
    return Decision(Outcome(Verdict.PROVED, premises=tuple(sorted(premises))))


def _passes_on(function: Function, call: Call) -> bool:
    params = {param.index for param in function.params}
    return all(isinstance(arg, Var) and arg.index in params for arg in call.args)


def _descends_through(call: RecursiveCall, forwarded: list[Call] | None, goal: SizedGoal) -> Term:
    """That the callee's measure is smaller, or else that of each function that it forwards to."""
    arrival, terms = Arrival(goal, call), goal.query.terms
    before, was_defined = _measure(arrival, call.caller, arrival.before)
    claims = [was_defined]
    if forwarded is None:
        after, is_defined = _measure(arrival, call.callee, arrival.after)
        claims += [is_defined, descends(terms, before, after)]
    for node in forwarded or ():
        measure = goal.program.functions[node.function].measure
        frame, is_meant = arrival.entered(node, arrival.after)
        parts, is_defined = arrival.try_out(measure, frame, is_meant)
        after = _numbers(arrival, parts, measure)
        claims.append(
            terms.implies(is_meant, terms.and_(is_defined, descends(terms, before, after)))
        )
    arrival.follow_lambdas()
    return terms.and_(*claims)


def _check(
    obligation: Obligation,
    call: RecursiveCall,
    budget: Budget,
    bounds: Bounds | None,
    transcript: list[str] | None,
) -> Decision:
    def conclusion(goal: SizedGoal) -> Term:
        claim = _descends_through(call, None, goal)
        if bounds is not None:
            bounds.assume(goal)
        return claim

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
    return _numbers(arrival, parts, function.measure), defined


def _numbers(arrival: Arrival, parts: Sequence[Term], measure: Sequence[Expr]) -> list[Term]:
    pairs = zip(parts, measure, strict=True)
    return [number for term, part in pairs for number in ranks(arrival, term, part.sort)]
