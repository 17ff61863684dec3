"""Deciding an obligation of a function that has a `while` or a `for`.

A proof comes from invariants, and a counterexample only from a run of the whole function. A state
that the invariants allow, and from which a check fails, shows that they are too weak.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from consequent import tuning
from consequent.interpreter.search import within
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.ir.printing import show
from consequent.ir.runs import Input, Target, Variable
from consequent.ir.values import Data
from consequent.prover.answers import Decision, Refuted
from consequent.prover.goals.runs import has_axioms
from consequent.prover.loops.guesses import Stage
from consequent.prover.loops.inference import Inferred
from consequent.prover.loops.nest import FIRST_ADDED
from consequent.prover.loops.proofs import LoopProver
from consequent.prover.loops.summaries import LAST_STATE, original_name, summarised
from consequent.prover.loops.unrolling import UnrolledGoal
from consequent.prover.prove import Limited, prove
from consequent.prover.shared_query import prove_checks
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, Outcome, Verdict
from consequent.vcgen.refutation import Refutation, interpreter_for, refute, search

Decide = Callable[[Obligation, Budget], Decision]

_SETTLED = (Verdict.PROVED, Verdict.REFUTED)


def decide_with_loops(obligation: Obligation, budget: Budget, plainly: Decide) -> Decision:
    """`plainly` decides an obligation without regard to loops, as for any other recursion."""
    prover, target = LoopProver(obligation, budget), obligation.target
    is_in_loop = any(loop.name == target.function for loop in prover.loops)
    if not any(loop.is_loop for loop in prover.loops):
        return plainly(obligation, budget)
    if target.kind is CheckKind.TERMINATION and is_in_loop and len(obligation.cycle) == 1:
        return _Attempts(prover, plainly).termination()
    if target.kind is CheckKind.TERMINATION:
        return plainly(obligation, budget)
    return _Attempts(prover, plainly).check()


def prove_checks_with_loops(
    obligations: Sequence[Obligation], budget: Budget
) -> dict[Target, Outcome]:
    """The shared query for one function, with the written invariants in place of unrolling."""
    prover, written = LoopProver(obligations[0], budget), Inferred()
    if not any(loop.is_loop for loop in prover.loops):
        return prove_checks(obligations[0], budget)
    program = summarised(prover.nest, written.invariants)
    proved = prove_checks(replace(obligations[0], program=program), budget)
    return {target: prover.in_real_terms(it, written) for target, it in proved.items()}


class _Attempts:
    """The attempts at one obligation, the cheapest first."""

    def __init__(self, prover: LoopProver, plainly: Decide) -> None:
        self._prover = prover
        self._plainly = plainly
        self._obligation = prover.obligation
        self._budget = prover.budget
        self._share = int(self._budget.work_left * tuning.SHARE_PER_LOOP_ATTEMPT)

    def check(self) -> Decision:
        prover = self._prover
        for stage in Stage:
            if stage is Stage.USUAL and (refuted := self._tested()):
                return refuted
            if prover.adds_something(stage) and (proof := prover.quickly(prover.inferred(stage))):
                return Decision(proof)
        return self._unrolled() or self._at_length(prover.inferred(Stage.ALL))

    def termination(self) -> Decision:
        prover = self._prover
        for stage in (Stage.WRITTEN, Stage.SIMPLE):
            if prover.adds_something(stage):
                work = tuning.WORK_PER_LOOP_PROOF
                found = self._summarised(prover.inferred(stage), work)
                if found is not None and found.outcome.verdict is Verdict.PROVED:
                    return found
        return self._tested() or self._at_length(prover.inferred(Stage.ALL))

    def _at_length(self, inferred: Inferred) -> Decision:
        """A thorough search in the summarised program, and then in the real one."""
        found = self._summarised(inferred, self._share)
        if found is not None and found.outcome.verdict is Verdict.PROVED:
            return found
        if found is None or found.failing_input is None:
            return self._plainly(self._obligation, self._budget)
        if replayed := self._replayed(found.failing_input):
            return replayed
        real = within(self._budget, self._share, partial(self._plainly, self._obligation))
        if real is not None and real.outcome.verdict in _SETTLED:
            return real
        return Decision(self._weak(found.outcome, found.failing_input))

    def _summarised(self, inferred: Inferred, work: int) -> Decision | None:
        restated = replace(self._prover.restated(inferred), lemma_search=False)
        found = within(self._budget, work, partial(self._plainly, restated))
        if found is None:
            return None
        return replace(found, outcome=self._prover.in_real_terms(found.outcome, inferred))

    def _tested(self) -> Decision | None:
        if has_axioms(self._obligation):
            return None  # only the solver can fit the results of uninterpreted functions to them
        return _refuted(search(self._obligation, self._budget, tuning.QUICK_TEST_WORK))

    def _replayed(self, made_up: Input) -> Decision | None:
        """The arguments that went with a made-up state may well fail by themselves."""
        if has_axioms(self._obligation):
            return None
        real = interpreter_for(self._obligation).variables
        given = replace(made_up, values={v: it for v, it in made_up.values.items() if v in real})
        replay = partial(refute, self._obligation, given)
        return _refuted(within(self._budget, self._share, replay))

    def _unrolled(self) -> Decision | None:
        """After a loop, the plain search unrolls it. This does so for a check inside one."""
        if all(loop.name != self._obligation.target.function for loop in self._prover.loops):
            return None
        budget = self._budget.portion(self._share)
        for iterations in tuning.UNROLLED_ITERATIONS:
            goal = UnrolledGoal(self._obligation, iterations)
            answer = prove(goal, (), budget, Limited(tuning.WORK_PER_LOOP_PROOF))
            self._budget.spend(0)
            if isinstance(answer, Refuted):
                return goal.decision(answer)
        return None

    def _weak(self, made_up: Outcome, given: Input) -> Outcome:
        """Shows the iteration that fails, and the state in which each earlier loop has ended."""
        program, shown = self._obligation.program, made_up.counterexample
        assert shown is not None
        loops = {loop.name: loop for loop in self._prover.nest.loops}
        ends: dict[Variable, Binding] = {}
        for call, state in given.interpretation.items():
            if call.function.endswith(LAST_STATE) and isinstance(state, Data):
                loop = loops[original_name(call.function)]
                for param, value in zip(loop.variables, state.fields, strict=True):
                    variable = Variable(loop.name, param.index)
                    ends[variable] = Binding(variable, show(value, param.sort, program))
        inputs = {it.variable: it for it in shown.inputs}
        inputs |= {variable: it for variable, it in ends.items() if variable not in inputs}
        shown = replace(
            shown,
            inputs=tuple(inputs.values()),
            calls=tuple(it for it in shown.calls if it.function in program.functions),
            locals=tuple(it for it in shown.locals if 0 <= it.variable.index < FIRST_ADDED),
            false_parts=(),
        )
        blamed = dict.fromkeys(it.function for it in inputs if it.function in loops)
        too_weak = tuple(blamed or loops)
        return Outcome(Verdict.WEAK, made_up.outside, counterexample=shown, too_weak=too_weak)


def _refuted(found: Refutation | None) -> Decision | None:
    if found is None:
        return None
    return Decision(Outcome(Verdict.REFUTED, counterexample=found.counterexample), found.input)
