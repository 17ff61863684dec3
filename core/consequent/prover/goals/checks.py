"""The goal of an ordinary obligation, and what the prover's answer to it means."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from typing import assert_never

from consequent import tuning
from consequent.interpreter import Interpreter, Returned
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Role
from consequent.ir.runs import Input, UninterpretedCall
from consequent.ir.sorts import erase
from consequent.ir.values import Value
from consequent.prover.answers import Answer, Decision, Open, Proved, Refuted
from consequent.prover.concrete_forall import decide_forall
from consequent.prover.finder import LemmaFinder, by_direct_induction
from consequent.prover.goals.hypotheses import Hypotheses
from consequent.prover.goals.runs import RunGoal
from consequent.prover.lambda_arguments import restrict_lambdas
from consequent.prover.lazy_proof import LazyProof
from consequent.prover.prove import Limited, prove
from consequent.prover.short_lists import Lengths, likely_lengths
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.quantifiers.theory import Quantifiers
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Outside, Verdict
from consequent.vcgen.refutation import Refutation, Refuter, can_be_run, describe, refute


class CheckGoal(RunGoal[Refutation]):
    """No run fails first at the obligation's target. The evidence against it is such a run."""

    budget: Budget
    enters_locals = True  # whether a local function may fail on arguments that no run gives it

    def __init__(
        self, obligation: Obligation, lengths: Lengths | None = None, title: str = ""
    ) -> None:
        super().__init__(title or f"the {obligation.target.kind}", obligation, lengths)
        self.is_testable = lengths is None
        self._weakness: Outcome | None = None
        self._obstacle = ""  # why a model's values showed neither a failure nor a weakness
        self._may_fix_lengths = False
        self._untried_lengths: list[Lengths] = []
        self._is_stated = False
        self._is_about_target = False  # a subclass may conclude something else
        self._finder: LemmaFinder | None = None
        self._lazy_proof: LazyProof | None = None
        self._guesses_left = tuning.MOST_FUNCTION_VARIANTS

    def conclusion(self) -> Term:
        self._may_fix_lengths = self._is_about_target = True
        required = self.run.check_at(self.obligation.target)
        restrict_lambdas(self.query, self.run)
        return required

    def state(self, query: Query) -> None:
        self.budget = query.context.budget
        super().state(query)
        self._is_stated = True
        if self.is_testable and self._is_about_target:
            Hypotheses(self.obligation, self.run, query).assume_annotated()

    def induct(self) -> None:
        if self.is_testable:
            Hypotheses(self.obligation, self.run, self.query).assume_all()

    def prove_lazily(self, work: int) -> Proved | None:
        if not (self.is_testable and self._is_about_target):
            return None
        self._lazy_proof = self._lazy_proof or LazyProof(self.obligation, self.budget)
        return self._lazy_proof.run(work)

    def close(self) -> None:
        if self._lazy_proof is not None:
            self._lazy_proof.close()

    def test(self, work: int) -> Refutation | None:
        return self._guess(self.budget, work) or self._search_short_lists(work)

    def may_find_lemmas(self) -> bool:
        """Not for a contract that is shown to be too weak: that is an answer already."""
        is_wanted = self.obligation.lemma_search and self.is_testable and self._is_about_target
        is_over = self._finder is not None and self._finder.is_over
        return is_wanted and self._weakness is None and not is_over

    def induct_directly(self, work: int) -> Proved | None:
        obligation = self.obligation
        names = (obligation.target.function, *obligation.axioms)
        has_facts = any(self.program.functions[name].role is Role.FACT for name in names)
        if not (has_facts and self.may_find_lemmas()):
            return None
        with self.budget.working_on(self.budget.log("direct induction")) as step:
            proof = by_direct_induction(obligation, self.budget, work)
            step.note = "no proof" if proof is None else "a proof"
        return proof

    def find_lemmas(self, work: int) -> Proved | None:
        self._finder = self._finder or LemmaFinder(self.obligation, self.budget)
        return self._finder.run(work)

    def has_last_test(self) -> bool:
        is_unexplained = self.is_testable and self._is_stated and self._weakness is None
        return is_unexplained and self._refuter.has_trees

    def after_last_test(self, answer: Answer[Refutation], budget: Budget) -> Answer[Refutation]:
        """Once proofs have had their turn, the search for an input goes on with what is left."""
        is_due = self.has_last_test() or (self._untried_lengths and self._weakness is None)
        if not isinstance(answer, Open) or budget.work_left <= 0 or not is_due:
            return answer
        if answer.is_too_large:  # the cause is known, and more small inputs will not change it
            return answer
        try:
            with budget.working_on(budget.log("last test")) as step:
                found = self._guess(budget, tuning.LAST_TEST_WORK) if self.has_last_test() else None
                found = found or self._try_lengths(budget.work_left)
                step.note = "no failing input" if found is None else "an input fails"
        except OutOfBudget as end:
            return Open(str(end), by_clock=True) if end.by_clock else answer
        return answer if found is None else Refuted(found)

    def decision(self, answer: Answer[Refutation]) -> Decision:
        """What an answer to this goal means for the obligation."""
        outside: Outside | None = (
            self.query.context.classification.outside if self._is_stated else None
        )
        match answer:
            case Proved():
                proof = Outcome(Verdict.PROVED, outside, premises=answer.premises)
                return Decision(replace(proof, found=answer.found))
            case Open() if outside is None and self._weakness is not None:
                return Decision(replace(self._weakness, repeatable=not answer.by_clock))
            case Open():
                reason, repeatable = answer.reason or self._obstacle, not answer.by_clock
                outcome = Outcome(Verdict.UNKNOWN, outside, reason, repeatable=repeatable)
                return Decision(
                    replace(outcome, stuck=self._finder.stuck if self._finder else None)
                )
            case Refuted(evidence=found):
                outcome = Outcome(Verdict.REFUTED, outside, counterexample=found.counterexample)
                return Decision(outcome, found.input)
            case _:
                assert_never(answer)

    def _search_short_lists(self, work: int) -> Refutation | None:
        """Lists of known lengths need no trees of shared tails, of which there can be many.

        Recursions over them also unfold at once. Outside the fragment this waits for the long
        test, so that a proof has had its turn.
        """
        is_decidable = self.query.context.is_decidable
        is_due = is_decidable or work >= tuning.LONG_TEST_WORK
        if not self._may_fix_lengths or not is_due or self._weakness:
            return None
        self._may_fix_lengths = False
        self._untried_lengths = likely_lengths(self.query, self.run.inputs)
        return self._try_lengths(tuning.LONG_TEST_WORK)

    def _try_lengths(self, work: int) -> Refutation | None:
        """Outside the fragment the choices share `work`, and those that it cuts off are kept."""
        in_all = self.budget.portion(work)
        while self._untried_lengths and in_all.work_left > 0:
            is_decidable = self.query.context.is_decidable
            share = self.budget.portion(tuning.WORK_PER_FIXED_LENGTHS) if is_decidable else in_all
            title = "the same for lists of fixed lengths"
            short = CheckGoal(self.obligation, self._untried_lengths[0], title)
            answer = prove(short, (), share, Limited(share.work_left))
            if isinstance(answer, Refuted):
                return answer.evidence
            if isinstance(answer, Open) and answer.by_clock:
                raise OutOfBudget(by_clock=True)  # or the cache would keep what the load has caused
            if in_all.work_left > 0:
                del self._untried_lengths[0]
        return None

    @cached_property
    def _refuter(self) -> Refuter:
        return Refuter(self.obligation, enters_locals=self.enters_locals)

    def _guess(self, budget: Budget, work: int) -> Refutation | None:
        if self.background is not None and not self.background.allows_guessing:
            return None
        found = self._refuter.search(budget, work)
        if found is None or self.background is None:
            return found
        return self.background.admitted(found, {})

    def validate(self, values: ModelValues) -> Refutation | None:
        try:
            given = self._input(values)
            refutation = self._refute(given) or self._refute_with_other_functions(values, given)
            if self.background is not None and refutation is not None:
                refutation = self.background.admitted(refutation, given.interpretation, self._input)
            if self.background is not None and not self.background.is_satisfied:
                return refutation
            if refutation is None and self._weakness is None and self.query.context.is_decidable:
                self._weakness = self._weak(values, given)
        except Unbuildable:
            return None
        return refutation

    def _input(self, values: ModelValues) -> Input:
        return replace(self.run.input(values), enters_locals=self.enters_locals)

    def _refute(self, given: Input) -> Refutation | None:
        decide = partial(decide_forall, self.program, self.policy.overflow_checks, self.budget)
        return refute(self.obligation, given, self.budget, decide_forall=decide)

    def _refute_with_other_functions(self, values: ModelValues, given: Input) -> Refutation | None:
        if not self.query.theory(Quantifiers).witnesses:
            return None
        for other in islice(self.run.with_other_functions(values, given), self._guesses_left):
            self._guesses_left -= 1
            if (refutation := self._refute(other)) is not None:
                return refutation
        return None

    def _weak(self, values: ModelValues, given: Input) -> Outcome | None:
        """The contracts allow this state, though a run from its inputs does not fail.

        None if no contract is to blame, and the run is too long to see how it ends.
        """
        calls = [
            call
            for call in self.query.evaluator.calls.instances
            if call.origin.essential and self._is_abstracted(call)
            if values.model.holds(call.reached)
        ]
        if not (calls or can_be_run(self.obligation, given, self.budget)):
            self._obstacle = "no failing input was found that is small enough to run"
            return None
        allowed = {}
        for call in calls:
            types, args = tuple(map(erase, call.type_args)), tuple(map(values.of, call.args))
            allowed[UninterpretedCall(call.function.name, types, args)] = values.of(call.result)
        untrue = {call: it for call, it in allowed.items() if not self._returns(call, it, given)}
        allowed = untrue or allowed
        return Outcome(
            Verdict.WEAK,
            detail=""
            if calls
            else "a run from this state fails at an earlier check, or never ends",
            counterexample=describe(
                self.obligation, replace(given, interpretation={**given.interpretation, **allowed})
            ),
            too_weak=tuple(dict.fromkeys(call.function for call in allowed)),
        )

    def _returns(self, call: UninterpretedCall, result: Value, given: Input) -> bool:
        """Whether it is seen to."""
        obligation, share = self.obligation, self.budget.portion(tuning.WORK_PER_WEAK_CALL)
        interpreter = Interpreter(obligation.program, overflow_checks=obligation.overflow_checks)
        try:
            run = interpreter.call(
                call.function, call.args, share, call.type_args, given.interpretation
            )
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
