"""What is true of a local function's parameters at every call, though no `require` says so.

All the calls of a local function can be seen, as with a loop. So `i != n` bounds a counter that
starts below `n`, and `2 * i` grows if `i` starts at 1. Comparisons between the parameters are kept
if the first calls establish them and the recursive calls preserve them.

Each call is checked by the same Houdini as the invariants of `prover/loops/`. But the candidates
here compare the sizes of values, which no expression of the core language can state.
"""

from __future__ import annotations

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.program import Function
from consequent.prover.prove import Session, Shallow
from consequent.prover.termination.candidates import Candidate, value
from consequent.prover.termination.proposals import Proposer
from consequent.prover.termination.recursion import (
    Arrival,
    RecursiveCall,
    SizedGoal,
    proved_together,
    recursive_calls,
)
from consequent.records import record
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Frame
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Premise


@record
class LoopInvariants:
    """Numbers that are never negative, and what the proof of that rests on."""

    numbers: tuple[Candidate, ...] = ()
    premises: frozenset[Premise] = frozenset()

    def assume(self, arrival: Arrival) -> None:
        for number in self.numbers:
            arrival.goal.query.context.assume(_is_natural(number, arrival, arrival.before))


def loop_invariants(obligation: Obligation, budget: Budget) -> LoopInvariants:
    """There are none unless the cycle is one local function."""
    functions = obligation.program.functions
    loop = functions[obligation.target.function]
    others = [it for it in functions.values() if it is not loop]
    # A call in a hidden body could change without this proof being made again.
    is_hidden = any(it.opaque and it.parent is not None for it in others)
    if loop.parent is None or len(obligation.cycle) > 1 or is_hidden:
        return LoopInvariants()
    entries = [call for it in others for call in recursive_calls(obligation, it.name)]
    if not entries:
        return LoopInvariants()  # anything would hold, and hide a loop until its first use
    found = LoopInvariants(tuple(Proposer(obligation, loop).comparisons()))
    for call in entries:
        found = _kept_at(obligation, call, found, loop, budget)
    turns, before = list(recursive_calls(obligation, loop.name)), None
    while found.numbers != before:
        before = found.numbers
        for call in turns:
            found = _kept_at(obligation, call, found, loop, budget)
    return found


def _kept_at(
    obligation: Obligation,
    call: RecursiveCall,
    found: LoopInvariants,
    loop: Function,
    budget: Budget,
) -> LoopInvariants:
    if not found.numbers:
        return LoopInvariants()
    claims: dict[Candidate, Term] = {}

    def conclusion(goal: SizedGoal) -> Term:
        arrival = Arrival(goal, call)
        if call.caller is loop:
            found.assume(arrival)
        claims.update({it: _is_natural(it, arrival, arrival.after) for it in found.numbers})
        return goal.query.terms.false

    goal = SizedGoal("the invariants of a loop", obligation, call.caller.name, conclusion)
    with Session(goal, (), budget) as session:
        effort = Shallow(tuning.ROUNDS_PER_MEASURE)
        held, premises = proved_together(session, list(claims.values()), effort, budget)
    kept = tuple(number for number, claim in claims.items() if claim in held)
    return LoopInvariants(kept, found.premises.union(premises))


def _is_natural(number: Candidate, arrival: Arrival, frame: Frame) -> Term:
    return arrival.terms.at_most(arrival.terms.zero, value(number, arrival, frame))
