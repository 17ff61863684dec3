"""What a proof rests on: the checks of other functions, which it has assumed to pass."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress

from consequent.ir.budget import OutOfBudget
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.vcgen.outcome import Aspect, Premise


def premises_of(query: Query, core: Sequence[Term], cycle: Sequence[str] = ()) -> set[Premise]:
    """The premises whose labels are in `core`, and those for the functions that the query called.

    `cycle` has the functions that are mutually recursive with the one being verified.
    """
    policy, touched = query.evaluator.policy, query.evaluator.calls.touched
    names = {label: name for name, label in query.context.labels.items()}
    if policy.labels_callees:
        with suppress(OutOfBudget):
            core = query.without_spare_labels(core, core)
    found = {name for label in core if isinstance(name := names[label], Premise)}
    if policy.labels_callees:
        # That the cycle terminates is what is being shown, a step at a time.
        found -= {Premise(name, Aspect.TERMINATION) for name in cycle}
        return found | {Premise(name, Aspect.TERMINATION) for name in touched if name not in cycle}
    return found | {
        Premise(name, Aspect.TERMINATION if name == policy.subject else Aspect.WHOLE)
        for name in touched
    }
