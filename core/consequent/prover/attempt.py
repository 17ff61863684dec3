"""One query about an obligation, and what its answer means."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import islice
from typing import TYPE_CHECKING, Self

from consequent import tuning
from consequent.interpreter import Interpreter, Returned
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import CheckKind
from consequent.ir.runs import Input, InventedCall
from consequent.ir.sorts import erase
from consequent.ir.values import Value
from consequent.prover.concrete_forall import decide_forall
from consequent.prover.goal import Run
from consequent.prover.induction import Induction
from consequent.prover.loop import Loop, Open, Proof
from consequent.prover.ranges import Ranges
from consequent.prover.short_lists import Lengths, likely_lengths
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.programs.calls import Instance, Policy
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Premise, Verdict
from consequent.vcgen.refutation import Refutation, describe, refute, search

if TYPE_CHECKING:
    from consequent.prover.axioms.background import Background


@dataclass(frozen=True, slots=True)
class Decision:
    outcome: Outcome
    failing_input: Input | None = None


class Attempt:
    """Use it in a `with` block. State what a failing run is, then `decide`."""

    def __init__(
        self, obligation: Obligation, budget: Budget, lengths: Lengths | None = None
    ) -> None:
        """With `lengths`, it covers only some inputs, so it can refute but not prove."""
        self.obligation = obligation
        self.budget = budget
        target = obligation.target
        is_termination = target.kind is CheckKind.TERMINATION
        policy = Policy(target.function, obligation.overflow_checks, is_termination)
        self.query = Query(obligation.program, budget, policy)
        self.run = Run(self.query, lengths)
        self.query.theories.append(Ranges(self.query))
        self.background = _background(obligation, self.query)
        self._induction = Induction(obligation, self.run, self.query)
        self.loop = Loop(
            self.query,
            self._replay,
            self._search,
            self._induction.try_unasked,
        )
        self._weakness: Outcome | None = None
        self._may_fix_lengths = False
        self._guesses_left = tuning.MOST_FUNCTION_VARIANTS
        self._decide_forall = partial(
            decide_forall, obligation.program, obligation.overflow_checks, budget
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: object) -> None:
        self.query.__exit__(*details)

    def state_target(self) -> None:
        self.deny(self.run.check_at(self.obligation.target))
        self._induction.follow_annotation()
        self._may_fix_lengths = True

    def state_solution(self) -> None:
        """For `@solve`: a run of the function returns true."""
        self.deny(self.query.terms.not_(self.evaluate_body()))

    def evaluate_body(self) -> Term:
        """Runs a Boolean function to its end."""
        function = self.obligation.program.functions[self.obligation.target.function]
        frame, terms = self.run.enter(function.name), self.query.terms
        self.run.pass_preconditions(function, frame)
        if function.body is None:
            return terms.true
        return self.query.evaluator.evaluate(function.body, frame, terms.true)

    def deny(self, condition: Term) -> None:
        self.query.context.goal = condition
        self.query.context.assume(self.query.terms.not_(condition))
        if self.background is not None:
            self.background.start()
        self.query.classify()

    def decide(self, patience: float | None = None) -> Decision:
        """`patience` is the share of the budget for unfolding, past the first levels."""
        if patience is None:
            share = (
                tuning.UNFOLDING_SHARE_IF_DECIDABLE
                if self.query.context.outside is None
                else tuning.UNFOLDING_SHARE
            )
            result = self.loop.run(int(self.budget.work_left * share), tuning.SHALLOW_LEVELS)
        else:
            result = self.loop.run(int(self.budget.work_left * patience))
        outside = self.query.context.outside
        match result:
            case Proof():
                return Decision(Outcome(Verdict.PROVED, outside, premises=self.premises(result)))
            case Open() if outside is None and self._weakness is not None:
                return Decision(replace(self._weakness, repeatable=not result.by_clock))
            case Open():
                detail = result.reason
                return Decision(
                    Outcome(Verdict.UNKNOWN, outside, detail, repeatable=not result.by_clock)
                )
            case _:
                outcome = Outcome(Verdict.REFUTED, outside, counterexample=result.counterexample)
                return Decision(outcome, result.input)

    def premises(self, proof: Proof) -> tuple[Premise, ...]:
        obligation, evaluator = self.obligation, self.query.evaluator
        labels = {t: name for name, t in self.query.context.labels.items()}
        core = list(proof.core)
        if evaluator.policy.labels_callees:
            with suppress(OutOfBudget):
                core = self.query.without_spare_labels(core, core)
        found = {name for label in core if isinstance(name := labels[label], Premise)}
        subject = obligation.target.function
        if evaluator.policy.labels_callees:
            # That the cycle terminates is what is being shown, a step at a time.
            found -= {Premise(name, Aspect.TERMINATION) for name in obligation.cycle}
            others = (name for name in evaluator.calls.touched if name not in obligation.cycle)
            found.update(Premise(name, Aspect.TERMINATION) for name in others)
        else:
            for name in evaluator.calls.touched:
                found.add(Premise(name, Aspect.TERMINATION if name == subject else Aspect.WHOLE))
        if self.background is not None:
            found = self.background.with_axioms(found, core)
        return tuple(sorted(found))

    def _search(self, work: int) -> Refutation | None:
        return self._guess(work) or self._search_short_lists()

    def _search_short_lists(self) -> Refutation | None:
        """Lists of known lengths need no trees of shared tails, of which there can be many."""
        if not self._may_fix_lengths or self.query.context.outside or self._weakness:
            return None
        self._may_fix_lengths = False
        for lengths in likely_lengths(self.query, self.run.inputs):
            share = self.budget.portion(tuning.WORK_PER_FIXED_LENGTHS)
            with suppress(OutOfBudget), Attempt(self.obligation, share, lengths) as short:
                short.deny(short.run.check_at(self.obligation.target))
                found = Loop(short.query, short._replay).run()
                if isinstance(found, Refutation):
                    return found
        return None

    def _guess(self, work: int) -> Refutation | None:
        if self.background is not None and not self.background.allows_guessing:
            return None
        found = search(self.obligation, self.budget, work)
        if found is None or self.background is None:
            return found
        return self.background.admitted(found, {})

    def _replay(self, values: ModelValues) -> Refutation | None:
        try:
            given = self.run.input(values)
            refutation = self._refute(given) or self._refute_with_other_functions(values, given)
            if self.background is not None and refutation is not None:
                refutation = self.background.admitted(refutation, given.invented, self.run.input)
            if self.background is not None and not self.background.is_satisfied:
                return refutation
            if refutation is None and self._weakness is None and not self.query.context.outside:
                self._weakness = self._weak(values, given)
        except Unbuildable:
            return None
        return refutation

    def _refute(self, given: Input) -> Refutation | None:
        return refute(self.obligation, given, self.budget, decide_forall=self._decide_forall)

    def _refute_with_other_functions(self, values: ModelValues, given: Input) -> Refutation | None:
        if not self.query.quantifiers.witnesses:
            return None
        for other in islice(self.run.with_other_functions(values, given), self._guesses_left):
            self._guesses_left -= 1
            if (refutation := self._refute(other)) is not None:
                return refutation
        return None

    def _weak(self, values: ModelValues, given: Input) -> Outcome:
        """The contracts allow this state, though a run from its inputs does not fail."""
        calls = [
            call
            for call in self.query.evaluator.calls.instances
            if call.origin.essential and self._is_abstracted(call)
            if values.model.holds(call.reached)
        ]
        allowed = {}
        for call in calls:
            types, args = tuple(map(erase, call.type_args)), tuple(map(values.of, call.args))
            allowed[InventedCall(call.function.name, types, args)] = values.of(call.result)
        untrue = {call: it for call, it in allowed.items() if not self._returns(call, it, given)}
        allowed = untrue or allowed
        return Outcome(
            Verdict.WEAK,
            detail=""
            if calls
            else "a run from this state fails at an earlier check, or never ends",
            counterexample=describe(
                self.obligation, replace(given, invented={**given.invented, **allowed})
            ),
            too_weak=tuple(dict.fromkeys(call.function for call in allowed)),
        )

    def _returns(self, call: InventedCall, result: Value, given: Input) -> bool:
        """Whether it is seen to."""
        obligation, share = self.obligation, self.budget.portion(tuning.WORK_PER_WEAK_CALL)
        interpreter = Interpreter(obligation.program, overflow_checks=obligation.overflow_checks)
        try:
            run = interpreter.call(call.function, call.args, share, call.type_args, given.invented)
        except OutOfBudget:
            return False
        return isinstance(run, Returned) and run.value == result

    def _is_abstracted(self, call: Instance) -> bool:
        """Whether a contract stands for its body."""
        calls, function = self.query.evaluator.calls, call.function
        return (
            function.body is not None
            and call.result.head is Operator.CALL
            and (function.opaque or not calls.is_decided(function))
        )


def _background(obligation: Obligation, query: Query) -> Background | None:
    """The contract of a function without a body is like an axiom if it can mention another."""
    invented = [it for it in obligation.program.functions.values() if it.body is None]
    if not obligation.axioms and not (invented[1:] and any(it.postconditions for it in invented)):
        return None
    from consequent.prover.axioms.background import Background  # slow to import

    return Background(obligation, query)
