"""Termination.

A run that never ends makes an endless chain of calls, each the first in its frame not to return.
So all that a frame evaluates before such a call has returned and passed its checks, recursive
calls too. Nothing else is assumed. A lambda counts as run where it is written, on any arguments
that it can receive.

| Module | Job |
| --- | --- |
| `recursion` | the recursive calls of a cycle, and a symbolic run up to one |
| `elements` | lambdas that are applied only to the elements of a collection |
| `sizes`, `bounds` | the size of a value; results that are bounded by an argument |
| `declared`, `ranks` | a call against `decreases` |
| `inferred` | the search for a measure, and for a loop |
| `structural` | calls on parts of the arguments |
| `candidates`, `proposals` | other numbers that may get smaller, and which to try |
| `loop_invariants` | what holds at every call of a local function |
| `recurrent_sets` | proofs that a call never ends |
| `size_change` | whether what gets smaller rules out every endless chain |
"""

from __future__ import annotations

from dataclasses import replace

from consequent.ir.budget import Budget
from consequent.ir.references import callees
from consequent.prover.answers import Decision
from consequent.prover.termination.declared import check_measure
from consequent.prover.termination.inferred import Inference
from consequent.vcgen.checks import has_measures
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Premise, Verdict


def decide_termination(
    obligation: Obligation, budget: Budget, transcript: list[str] | None = None
) -> Decision:
    """Adds the SMT-LIB text of each query to `transcript`."""
    program = obligation.program
    if has_measures(program, obligation.cycle):
        decision = check_measure(obligation, budget, transcript)
    else:
        decision = Inference(obligation, budget, transcript).decide()
    if decision.outcome.verdict is not Verdict.PROVED:
        return decision
    premises = set(decision.outcome.premises)
    for name in callees(program, program.functions[obligation.target.function]):
        if name not in obligation.cycle and not program.functions[name].library:
            premises.add(Premise(name, Aspect.TERMINATION))
    return Decision(replace(decision.outcome, premises=tuple(sorted(premises))))


def termination_text(obligation: Obligation) -> str:
    transcript: list[str] = []
    decide_termination(obligation, Budget(), transcript)
    return "\n(reset)\n".join(transcript) or "; Each recursive call is on a part of an argument.\n"
