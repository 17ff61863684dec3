"""Proving a check from the invariants of the loops around it and before it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property

from consequent import tuning
from consequent.interpreter.search import within
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.ir.formulas import NOWHERE
from consequent.ir.program import Role
from consequent.ir.runs import Place
from consequent.prover.answers import Proved
from consequent.prover.goals.runs import RunGoal
from consequent.prover.lambda_arguments import restrict_lambdas
from consequent.prover.loops.guesses import Stage
from consequent.prover.loops.inference import Inferred, infer
from consequent.prover.loops.nest import Nest, nest_of
from consequent.prover.loops.shapes import loops_in, outermost
from consequent.prover.loops.summaries import moved_target, original_name, summarised
from consequent.prover.prove import Session
from consequent.prover.quick_proof import short_proof
from consequent.smt.terms import Term
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Premise, Verdict
from consequent.vcgen.proofs import StuckProof


class LoopProver:
    """The attempts at one obligation in which invariants stand for the loops of its function."""

    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        self.obligation = obligation
        self.budget = budget
        self._root = outermost(obligation.program, obligation.target.function)
        is_checked = self._root.role not in (Role.AXIOM, Role.SOLVE)
        self.loops = loops_in(obligation.program, self._root) if is_checked else []
        self._work_per_stage = int(budget.work_left * tuning.SHARE_PER_INFERENCE_STAGE)
        self._stages: dict[Stage, Inferred] = {}

    @cached_property
    def nest(self) -> Nest:
        return nest_of(self.obligation.program, self._root.name, [it.name for it in self.loops])

    def inferred(self, stage: Stage) -> Inferred:
        if stage not in self._stages:
            found = infer(self.obligation, self.nest, stage, self._work_per_stage, self.budget)
            self._stages[stage] = found
        return self._stages[stage]

    def adds_something(self, stage: Stage) -> bool:
        """Whether the stage has invariants that the one before lacks."""
        if stage is Stage.WRITTEN:
            return True
        before, after = self.inferred(Stage(stage - 1)), self.inferred(stage)
        return after.count > before.count

    def restated(self, inferred: Inferred) -> Obligation:
        """The obligation in the summarised program. Its termination needs a loop as it is."""
        obligation, invariants = self.obligation, inferred.invariants
        is_termination = obligation.target.kind is CheckKind.TERMINATION
        program = summarised(self.nest, invariants, obligation.cycle if is_termination else ())
        target = moved_target(self.nest, invariants, obligation.target)
        return replace(obligation, program=program, target=target)

    def quickly(self, inferred: Inferred) -> Outcome | None:
        """A proof, if a short search finds one."""
        goal = _Passes("the check, given the loops' invariants", self.restated(inferred))

        def attempt(budget: Budget) -> Outcome | None:
            with Session(goal, (), budget) as session:
                session.require_stated()
                core = short_proof(goal.query, goal.required, budget.work_left)
                if core is None:
                    return None
                premises = tuple(goal.premises(goal.query, core))
                outside = goal.query.context.classification.outside
                return Outcome(Verdict.PROVED, outside, premises=premises)

        found = within(self.budget, tuning.WORK_PER_LOOP_PROOF, attempt)
        return None if found is None else self.in_real_terms(found, inferred)

    def in_real_terms(self, outcome: Outcome, inferred: Inferred) -> Outcome:
        """An outcome of the summarised program, for the real one."""
        outside = outcome.outside
        if outside is not None:
            site = -1 if outside.place.site == NOWHERE else outside.place.site
            outside = replace(outside, place=Place(original_name(outside.place.function), site))
        if outcome.verdict is not Verdict.PROVED:
            return replace(outcome, outside=outside)
        premises = {it for premise in outcome.premises for it in self._real_premises(premise)}
        # That an earlier check of these loops passes is no premise: it is where a run fails first.
        own = {loop.name for loop in self.loops}
        premises |= {it for it in inferred.premises if original_name(it.function) not in own}
        return replace(
            outcome,
            outside=outside,
            premises=tuple(sorted(premises)),
            infers_loops=inferred.count > 0,
        )

    def _real_premises(self, premise: Premise) -> Iterable[Premise]:
        name = original_name(premise.function)
        if name == premise.function:
            return [premise]
        if name != self.obligation.target.function:
            return [Premise(name, Aspect.WHOLE)]
        claims = self.obligation.program.functions[name].claims()
        return [
            Premise(name, Aspect.TERMINATION),
            *(Premise(name, Aspect.CLAIM, it.site) for it in claims),
        ]


class _Passes(RunGoal[None]):
    """A run has come to the check. Nothing is denied yet."""

    required: Term

    def conclusion(self) -> Term:
        self.required = self.run.check_at(self.obligation.target)
        restrict_lambdas(self.query, self.run)
        return self.query.terms.false


class InvariantSearch:
    """A method of the search for lemmas, for a function whose loops are written as local `def`s."""

    stuck: StuckProof | None = None

    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        self._prover = LoopProver(obligation, budget)
        loops = self._prover.loops
        self.is_over = not loops or any(it.is_loop for it in loops)

    def run(self, work: int) -> Proved | None:
        self.is_over, prover = True, self._prover
        for stage in filter(prover.adds_something, list(Stage)[1:]):
            if (proof := prover.quickly(prover.inferred(stage))) is not None:
                return Proved(proof.premises)
        return None
