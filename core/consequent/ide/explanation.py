"""Why an obligation holds or fails, worked out on demand."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from consequent.ide.picture import Picture, draw
from consequent.ide.projections.result import Projections
from consequent.ide.trace import Recorder, Trace
from consequent.interpreter import Failed
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.printing import show
from consequent.ir.runs import Input, Variable
from consequent.ir.sorts import substitute
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Verdict
from consequent.vcgen.refutation import interpreter_for

_VALUE_LENGTH = 200


@dataclass(frozen=True, slots=True)
class Explanation:
    """Plain text and places. A part that does not apply to the obligation is empty."""

    trace: Trace = field(default_factory=Trace)
    picture: Picture | None = None
    # Scala source for what the failing run computed in the target's function, by site.
    values: Mapping[int, str] = field(default_factory=dict)
    projections: Projections | None = None


def explain(
    obligation: Obligation,
    names: Mapping[Variable, str],
    seconds: float,
    functions: Mapping[str, str] | None = None,
) -> Explanation:
    """Decides the obligation again, so it belongs in a worker.

    `names` and `functions` are what the user calls variables and local functions.
    """
    # Those who only show explanations need no Z3.
    from consequent.ide.projections.project import projections
    from consequent.prover.decide import decide

    decision = decide(obligation, Budget(seconds))
    if decision.outcome.verdict is Verdict.PROVED:
        return Explanation(projections=projections(obligation, names, Budget(seconds)))
    if decision.failing_input is None:
        return Explanation()
    was_run = decision.outcome.verdict is Verdict.REFUTED
    budget = Budget(seconds) if was_run else None
    return _explain_input(obligation, decision.failing_input, names, functions or {}, budget)


def _explain_input(
    obligation: Obligation,
    given: Input,
    names: Mapping[Variable, str],
    functions: Mapping[str, str],
    budget: Budget | None,
) -> Explanation:
    """With a `budget`, the input is known to fail, and its run is shown too."""
    program, recorder = obligation.program, Recorder(obligation.program, names, functions)
    # A `forall` that running cannot settle was settled when this input was first replayed.
    interpreter = interpreter_for(obligation, lambda _: True, recorder.observe)
    given = interpreter.completed(given)
    state = {v: (given.values[v], sort) for v, sort in interpreter.variables.items()}
    trace, values = Trace(), {}
    try:
        run = None if budget is None else interpreter.run(given, budget)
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
    named = [(names[variable], *pair) for variable, pair in state.items() if variable in names]
    return Explanation(trace, draw(named, program), values)
