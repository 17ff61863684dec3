"""The largest set of candidates that hold together.

This is the algorithm of Flanagan and Leino, "Houdini, an Annotation Assistant for ESC/Java": ask
for a model in which some candidate fails, drop all that fail in it, and repeat until there is none.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import TypeVar

from consequent.prover.answers import Evidence
from consequent.prover.prove import Session, Shallow
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Satisfiable
from consequent.smt.terms import Term

Candidate = TypeVar("Candidate")


def houdini(
    session: Session[Evidence],
    candidates: Sequence[Candidate],
    claim: Callable[[Candidate], Term],
    effort: Shallow,
    hypothesis: Callable[[Candidate], Term] | None = None,
) -> list[Candidate]:
    """The candidates whose claims are proved, each under the hypotheses of all that are kept."""
    terms, kept = session.query.terms, list(candidates)
    for candidate in kept:
        # A conjunction with `false` would hide the other claims from the theories.
        session.query.context.watch(claim(candidate))
    while kept:
        assumed = [] if hypothesis is None else list(map(hypothesis, kept))
        result = session.check([*assumed, terms.not_(terms.and_(*map(claim, kept)))], effort)
        if isinstance(result, Unsatisfiable):
            break
        if not isinstance(result, Satisfiable):
            return []
        kept = [candidate for candidate in kept if result.model.holds(claim(candidate))]
    return kept
