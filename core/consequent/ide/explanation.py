"""Why an obligation holds or fails, worked out on demand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace

from consequent.ide.goals.attempt import attempt_of
from consequent.ide.goals.result import Attempt, GoalCase
from consequent.ide.invariants import InferredInvariant, inferred_invariants
from consequent.ide.picture import Picture, draw
from consequent.ide.projections.result import Projections
from consequent.ide.reasons.result import Reason
from consequent.ide.trace import Recorder, Trace
from consequent.ide.vocabulary import Vocabulary
from consequent.interpreter import Failed
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import CheckKind
from consequent.ir.printing import show
from consequent.ir.runs import Input, Place, Variable
from consequent.ir.sorts import substitute
from consequent.records import record
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict
from consequent.vcgen.refutation import interpreter_for

_VALUE_LENGTH = 200


@record
class Explanation:
    """Plain text and places. A part that does not apply to the obligation is empty."""

    trace: Trace = field(default_factory=Trace)
    picture: Picture | None = None
    # Scala source for what the failing run computed in the target's function, by site.
    values: Mapping[int, str] = field(default_factory=dict)
    projections: Projections | None = None
    goal: tuple[GoalCase, ...] = ()
    attempt: Attempt | None = None  # of a search for lemmas that found no proof
    reasons: tuple[Reason, ...] = ()  # why a proof holds
    invariants: tuple[InferredInvariant, ...] = ()  # that a proof needs


def explain(
    obligation: Obligation, outcome: Outcome | None, vocabulary: Vocabulary, seconds: float
) -> Explanation:
    """It asks the solver and runs the program, so it belongs in a worker."""
    # Those who only show explanations need no Z3.
    from consequent.ide.goals.progress import goal_of
    from consequent.prover.decide import decide, deep_recursion

    with deep_recursion():
        outcome = outcome or decide(obligation, Budget(seconds)).outcome
        is_loop_proof = outcome.infers_loops and obligation.target.kind is not CheckKind.TERMINATION
        inferred = inferred_invariants([obligation], vocabulary, seconds) if is_loop_proof else {}
        goal = goal_of(obligation, outcome, vocabulary, Budget(seconds), inferred)
        if outcome.verdict is Verdict.PROVED:
            proof = _explain_proof(obligation, outcome, vocabulary, seconds)
            return replace(proof, goal=goal, invariants=tuple(inferred.values()))
    if outcome.verdict is not Verdict.REFUTED:
        place, stuck = Place(obligation.target.function, obligation.target.site), outcome.stuck
        attempt = None if stuck is None else attempt_of(stuck, place, vocabulary)
        return Explanation(goal=goal, attempt=attempt)
    given = decide(obligation, Budget(seconds)).failing_input
    if given is None:
        return Explanation(goal=goal)
    return replace(_explain_input(obligation, given, vocabulary, Budget(seconds)), goal=goal)


def _explain_proof(
    obligation: Obligation, outcome: Outcome, vocabulary: Vocabulary, seconds: float
) -> Explanation:
    from consequent.ide.projections.project import projections
    from consequent.ide.reasons.instances import instances_used
    from consequent.ide.reasons.words import word_steps

    budget = Budget(seconds)
    if outcome.axioms_used and (reason := instances_used(obligation, vocabulary, budget)):
        return Explanation(reasons=(reason,))
    if steps := [it for it in word_steps(obligation, vocabulary, budget) if it.is_legible]:
        return Explanation(reasons=tuple(steps))
    found = projections(obligation, vocabulary, budget)
    if found is None or found.reason is None or not found.reason.is_legible:
        return Explanation()
    return Explanation(projections=found, reasons=(found.reason,))


def _explain_input(
    obligation: Obligation, given: Input, vocabulary: Vocabulary, budget: Budget
) -> Explanation:
    """The run of an input that is known to fail."""
    program, recorder = obligation.program, Recorder(vocabulary)
    # A `forall` that running cannot settle was settled when this input was first replayed.
    interpreter = interpreter_for(obligation, lambda _: True, recorder.observe)
    given = interpreter.completed(given)
    state = {v: (given.values[v], sort) for v, sort in interpreter.variables.items()}
    trace, values = Trace(), {}
    try:
        run = interpreter.run(given, budget)
    except OutOfBudget:
        run = None
    if isinstance(run, Failed) and run.target == obligation.target:
        frame, types = run.frame, run.frame.types
        trace = recorder.trace(run, obligation.message)
        for node, value in (*frame.variables().items(), *frame.nodes()):
            values[node.site] = show(value, substitute(node.sort, types), program, _VALUE_LENGTH)
        values.pop(frame.function.result.site, None)  # that site is the function's name
        for var, value in frame.variables().items():
            state[Variable(frame.function.name, var.index)] = value, substitute(var.sort, types)
    named = [(name, *pair) for it, pair in state.items() if (name := vocabulary.variable(it))]
    return Explanation(trace, draw(named, program), values)
