"""What a proof rests on: the checks of other functions, which it has assumed to pass."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

from consequent.ir.budget import OutOfBudget
from consequent.ir.graphs import reachable
from consequent.ir.program import Program
from consequent.ir.references import callees
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.vcgen.obligation import Obligation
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


def functions_above(program: Program, subject: str) -> frozenset[str]:
    """The subject, the functions around it, and all that can reach one of them.

    What is proved of these may rest on the subject, so its own proof must not assume that.
    """
    callers: dict[str, list[str]] = {}
    for function in program.functions.values():
        for name in callees(program, function):
            callers.setdefault(name, []).append(function.name)
    around = reachable([subject], lambda it: filter(None, [program.functions[it].parent]))
    return frozenset(reachable(around, lambda name: callers.get(name, ())))


def premises_below(obligation: Obligation, roots: Iterable[str]) -> tuple[Premise, ...]:
    """Those of a proof that may use all that it can see of these functions, and their callees."""
    program, subject = obligation.program, obligation.target.function

    def visible_callees(name: str) -> list[str]:
        function = program.functions[name]
        return callees(program, replace(function, body=None) if function.opaque else function)

    found = {Premise(name, Aspect.WHOLE) for name in reachable(roots, visible_callees)}
    if Premise(subject, Aspect.WHOLE) in found:
        found.remove(Premise(subject, Aspect.WHOLE))
        found.add(Premise(subject, Aspect.TERMINATION))
        claims = program.functions[subject].claims()
        found.update(Premise(subject, Aspect.CLAIM, claim.site) for claim in claims)
    return tuple(sorted(found))
