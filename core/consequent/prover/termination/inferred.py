"""Termination without `decreases`: looks for numbers that get smaller, and failing that, a loop."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Call, Forall, Lambda, walk
from consequent.ir.program import Role
from consequent.ir.runs import Place
from consequent.prover.answers import Decision, Refuted
from consequent.prover.prove import Limited, Session, Shallow, prove
from consequent.prover.termination.bounds import Bounds
from consequent.prover.termination.candidates import Candidate, Quantity, computations, value
from consequent.prover.termination.declared import by_borrowed_measures
from consequent.prover.termination.loop_invariants import LoopInvariants, loop_invariants
from consequent.prover.termination.proposals import Proposer, Reach
from consequent.prover.termination.recurrent_sets import endless_input
from consequent.prover.termination.recursion import (
    Arrival,
    RecursiveCall,
    SizedGoal,
    may_break_axioms,
    proved_together,
    recursive_calls,
)
from consequent.prover.termination.size_change import Arc, Change, Relation, endless_call
from consequent.prover.termination.structural import changes_by_class, structural_changes
from consequent.records import record
from consequent.smt.terms import Operator, Term, subterms
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Outside, Premise, Verdict
from consequent.vcgen.refutation import Refutation, describe, refute, search

# Any floor will do. This one is below every machine integer, and so are its small multiples.
_FLOOR = -(2**70)
_UNFOLDING_DEPTH = {Reach.PLAIN: 0, Reach.COMBINED: 1, Reach.COMPUTED: 2}


@record
class _Finding:
    """What was proved of one call."""

    call: RecursiveCall
    arcs: frozenset[Arc] | None  # None if no run makes the call
    premises: tuple[Premise, ...]


class Inference:
    def __init__(
        self, obligation: Obligation, budget: Budget, transcript: list[str] | None
    ) -> None:
        self._obligation = obligation
        self._budget = budget
        self._transcript = transcript
        self._bounds = Bounds(obligation, budget)
        self._reach = Reach.PLAIN
        self._invariants = LoopInvariants()
        self._candidates: Mapping[str, Sequence[Candidate]] = {}

    def decide(self) -> Decision:
        obligation, program = self._obligation, self._obligation.program
        functions, cycle = [program.functions[n] for n in obligation.cycle], set(obligation.cycle)
        changes = [change for f in functions for change in structural_changes(program, f, cycle)]
        suspect = endless_call(changes, self._budget)
        if suspect is None or (
            len(functions) > 1
            and endless_call(changes_by_class(program, functions), self._budget) is None
        ):
            return Decision(Outcome(Verdict.PROVED))

        calls = [call for name in obligation.cycle for call in recursive_calls(obligation, name)]
        proposers = {function.name: Proposer(obligation, function) for function in functions}
        reason = "none could be inferred"
        for self._reach in Reach:
            self._candidates = {name: p.candidates(self._reach) for name, p in proposers.items()}
            try:
                findings, place = self._try_reach(calls, suspect)
            except OutOfBudget:
                self._budget.spend(0)
                reason = "inferring one took too much work"
                break
            if place is None:
                return self._proved(findings)
            suspect = place
            if self._reach is Reach.PLAIN and (decision := self._before_dearer_ones(calls)):
                return decision
        loop = self._obvious_loop(calls) if self._invariants.numbers else None
        if (loop := loop or search(obligation, self._budget)) is not None:
            return _refuted(self._obligation, loop)
        is_loop = program.functions[suspect.function].role is Role.LOOP
        outside = Outside(suspect, f"{'a loop' if is_loop else 'recursion'} without a measure")
        return Decision(Outcome(Verdict.UNKNOWN, outside, f"{reason}: give one with `decreases`"))

    def _try_reach(
        self, calls: list[RecursiveCall], suspect: Place
    ) -> tuple[list[_Finding], Place | None]:
        work = tuning.WORK_PER_RECURSIVE_CALL * (len(calls) + 2)
        budget = self._budget.portion(min(work, self._budget.work_left * 3 // 4))
        findings, place = self._try_candidates(calls, suspect, budget)
        if place is not None and self._reach is Reach.PLAIN:
            self._invariants = loop_invariants(self._obligation, budget)
            if self._invariants.numbers:
                return self._try_candidates(calls, place, budget)
        return findings, place

    def _before_dearer_ones(self, calls: list[RecursiveCall]) -> Decision | None:
        """Tries the measures that are declared, and looks for a call that never ends."""
        budget = self._budget.portion(self._budget.work_left // 2)
        if proved := by_borrowed_measures(self._obligation, calls, budget, self._transcript):
            return proved
        self._budget.spend(0)
        if self._invariants.numbers:
            return None  # it may loop only on arguments that it never gets, so that search waits
        if (loop := self._obvious_loop(calls)) is not None:
            return _refuted(self._obligation, loop)
        with suppress(OutOfBudget):
            budget = self._budget.portion(tuning.WORK_FOR_A_RECURRENT_SET)
            if (given := endless_input(self._obligation, budget)) is not None:
                detail = "on this input, each call is proved to make another"
                shown = describe(self._obligation, given)
                outside = Outside(calls[0].place, "recursion without a measure")
                return Decision(Outcome(Verdict.REFUTED, outside, detail, shown), given)
        self._budget.spend(0)
        return None

    def _try_candidates(
        self, calls: list[RecursiveCall], suspect: Place, budget: Budget
    ) -> tuple[list[_Finding], Place | None]:
        findings = []
        for call in sorted(calls, key=lambda call: call.place != suspect):
            findings.append(self._examine(call, None, budget))
            if _endless_call(findings[-1:], budget) is not None:
                return findings, call.place  # no other call can make up for this one
        return findings, _endless_call(findings, budget)

    def _examine(
        self, call: RecursiveCall, wanted: frozenset[Arc] | None, budget: Budget
    ) -> _Finding:
        """The arcs that hold, among those `wanted` or else all that are plausible."""
        claims: dict[Arc, Term] = {}

        def conclusion(goal: SizedGoal) -> Term:
            arrival = Arrival(goal, call)
            claims.update(self._claims(arrival, wanted))
            self._invariants.assume(arrival)
            if self._reach > Reach.PLAIN:
                arrival.follow_lambdas()
                self._bounds.assume(goal)
            return goal.query.terms.false  # the claims come later, by Houdini

        goal = SizedGoal(
            "what a recursive call decreases", self._obligation, call.caller.name, conclusion
        )
        with Session(goal, (), budget) as session:
            query, terms = session.query, session.query.terms
            effort = Shallow(tuning.ROUNDS_PER_MEASURE, _UNFOLDING_DEPTH[self._reach])
            held, premises = proved_together(
                session, [terms.false, *claims.values()], effort, budget
            )
            if held and self._transcript is not None:
                self._transcript.append(query.text())
        arcs = frozenset(arc for arc, claim in claims.items() if claim in held)
        return _Finding(call, None if terms.false in held else arcs, premises)

    def _claims(self, arrival: Arrival, wanted: frozenset[Arc] | None) -> dict[Arc, Term]:
        terms, call = arrival.terms, arrival.call
        old, new = self._candidates[call.caller.name], self._candidates[call.callee.name]
        starts = range(len(old)) if wanted is None else sorted({arc.before for arc in wanted})
        ends = range(len(new)) if wanted is None else sorted({arc.after for arc in wanted})
        before = {n: value(old[n], arrival, arrival.before) for n in starts}
        after = {n: value(new[n], arrival, arrival.after) for n in ends if n < len(new)}
        inputs = {term: _variables(term) for term in (*before.values(), *after.values())}
        has_few = len(old) * len(new) < tuning.FEW_MEASURE_PAIRS
        claims = {}
        for start, was in before.items():
            claims[Arc(start, Relation.HAS_FLOOR)] = terms.at_most(terms.integer(_FLOOR), was)
            for end, now in after.items():
                is_plain = isinstance(old[start], Quantity) and isinstance(new[end], Quantity)
                if call.caller is call.callee and (start == end or not is_plain):
                    is_plausible = start == end
                else:
                    is_plausible = inputs[was] >= inputs[now] or (is_plain and has_few)
                if is_plausible:
                    claims[Arc(start, Relation.AT_MOST, end)] = terms.at_most(now, was)
                    claims[Arc(start, Relation.BELOW, end)] = terms.less(now, was)
        return {arc: claim for arc, claim in claims.items() if wanted is None or arc in wanted}

    def _proved(self, findings: list[_Finding]) -> Decision:
        used = {(name, n) for name, found in self._candidates.items() for n in range(len(found))}
        if self._reach is Reach.COMPUTED or any(finding.premises for finding in findings):
            # A contract that only a spare number needs must not make the proof conditional.
            for spare in sorted(used, reverse=True):
                fewer = [_restricted(finding, used - {spare}) for finding in findings]
                if _endless_call(fewer, self._budget) is None:
                    used.remove(spare)
            needed = [_restricted(finding, used) for finding in findings]
            again = [
                self._examine(f.call, f.arcs, self._budget)
                if f.premises and f.arcs is not None
                else f
                for f in needed
            ]
            if _endless_call(again, self._budget) is None:
                findings = again
            else:
                used = {(name, n) for name, c in self._candidates.items() for n in range(len(c))}
        premises = {premise for finding in findings for premise in finding.premises}
        computed = [expr for name, n in used for expr in computations(self._candidates[name][n])]
        for node in walk(*computed):
            if isinstance(node, Call):  # no run makes this call, so it must be safe for any
                premises.add(Premise(node.function, Aspect.WHOLE))
        premises |= self._bounds.premises | self._invariants.premises
        return Decision(Outcome(Verdict.PROVED, premises=tuple(sorted(premises))))

    def _obvious_loop(self, calls: list[RecursiveCall]) -> Refutation | None:
        """On a small input, or else a call that the solver can give its caller's arguments."""
        with suppress(OutOfBudget):
            if loop := search(self._obligation, self._budget.portion(tuning.WORK_FOR_A_LOOP)):
                return loop
        name = self._obligation.target.function
        for call in calls:
            if not call.caller.name == call.callee.name == name:
                continue
            if any(isinstance(node, Lambda | Forall) for node in call.path):
                continue
            goal = _NoRepetition(self._obligation, call)
            answer = prove(goal, (), self._budget.portion(tuning.WORK_FOR_A_LOOP), Limited(0))
            if isinstance(answer, Refuted):
                return answer.evidence
            self._budget.spend(0)
        return None


class _NoRepetition(SizedGoal):
    """A function's call of itself never has the arguments that the function was called with."""

    def __init__(self, obligation: Obligation, call: RecursiveCall) -> None:
        title = "that a call changes some argument"
        super().__init__(title, obligation, call.caller.name, partial(_arguments_differ, call))
        self.is_testable = False
        self._original = obligation

    def validate(self, values: ModelValues) -> Refutation | None:
        try:
            loop = refute(self._original, self.run.input(values), self.budget)
        except Unbuildable:
            return None
        return None if loop is None or may_break_axioms(self._original, loop.input) else loop


def _arguments_differ(call: RecursiveCall, goal: SizedGoal) -> Term:
    arrival, terms = Arrival(goal, call), goal.query.terms
    indices = [param.index for param in call.caller.params]
    pairs = [(arrival.before.variables[n], arrival.after.variables[n]) for n in indices]
    if any(old.sort != new.sort for old, new in pairs):
        return terms.true
    return terms.not_(terms.and_(*(terms.equal(*pair) for pair in pairs)))


def _refuted(obligation: Obligation, loop: Refutation) -> Decision:
    detail = "a call comes back to itself with the same arguments"
    if obligation.program.functions[obligation.target.function].role is Role.LOOP:
        detail = "an iteration starts in the same state as an earlier one"
    return Decision(Outcome(Verdict.REFUTED, None, detail, loop.counterexample), loop.input)


def _endless_call(findings: list[_Finding], budget: Budget) -> Place | None:
    changes = [
        Change(finding.call.place, finding.call.callee.name, finding.arcs)
        for finding in findings
        if finding.arcs is not None
    ]
    return endless_call(changes, budget)


def _restricted(finding: _Finding, used: set[tuple[str, int]]) -> _Finding:
    caller, callee = finding.call.caller.name, finding.call.callee.name
    arcs = finding.arcs and frozenset(
        arc
        for arc in finding.arcs
        if (caller, arc.before) in used
        if arc.relation is Relation.HAS_FLOOR or (callee, arc.after) in used
    )
    return replace(finding, arcs=arcs)


def _variables(term: Term) -> set[Term]:
    return {part for part in subterms(term) if part.head is Operator.VARIABLE}
