"""What the searches ask about the solver's answers: what a model relies on, and how to log it."""

from __future__ import annotations

from typing import assert_never

from consequent.smt.backend import GaveUp, Unsatisfiable
from consequent.smt.query import Query, Result, Satisfiable
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.unfoldings import Need, Unfolding


def relied_on(query: Query, model: Model) -> list[Unfolding]:
    """The folded definitions that a run with the values of `model` would come to."""
    return [it for it in query.evaluator.unfoldings.pending if model.holds(it.trigger)]


def unfold_due(query: Query, model: Model, depth: int) -> bool:
    """Unfolds what `model` relies on, if it is essential or above `depth`. False if nothing is."""
    due = [
        it
        for it in query.evaluator.unfoldings.pending
        if it.need is Need.ESSENTIAL or (it.need is not Need.HIDDEN and it.depth < depth)
        if model.holds(it.trigger)
    ]
    for unfolding in due:
        query.evaluator.unfoldings.expand(unfolding)
    return bool(due)


def summary(result: Result) -> str:
    """A result of the solver, for the log."""
    match result:
        case Unsatisfiable():
            return "no model"
        case GaveUp():
            return "Z3 gave up"
        case Satisfiable():
            return result.obstacle or ("a rough model" if result.values is None else "a model")
        case _:
            assert_never(result)
