"""A short search for a proof alone, which unfolds what the goal rests on before anything else."""

from __future__ import annotations

from contextlib import suppress

from consequent import tuning
from consequent.ir.sorts import BOOLEAN
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Interrupted, Query
from consequent.smt.terms import Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.relevance import Relevance
from consequent.smt.theories.programs.unfoldings import Need


def short_proof(query: Query, goal: Term, work: int) -> list[Term] | None:
    """The labels that a proof of the goal uses, if `quick_proof` finds one."""
    context, terms = query.context, query.terms
    is_denied = terms.fresh(BOOLEAN)
    context.goal, context.wants_exact_values = goal, False
    context.assume_if(is_denied, terms.not_(goal))
    query.classify()
    result = quick_proof(query, goal, is_denied, work)
    return None if result is None else [it for it in result.core if it is not is_denied]


def quick_proof(query: Query, goal: Term, is_denied: Term, work: int) -> Unsatisfiable | None:
    """Tries to show that the literal `is_denied`, under which `goal` is false, cannot hold.

    Each model is answered in the cheapest way that rules it out: by the bodies behind the goal, by
    the theories' lemmas, or by all that the run relies on, a level deeper. It ends after `work`.
    """
    pause_at = query.context.budget.work_left - work
    level, rounds = 0, tuning.SHARED_ROUNDS
    with suppress(Interrupted):
        while isinstance(result := query.check([is_denied], pause_at), Model):
            relevance = Relevance(query.evaluator, result)
            due = relevance.behind(goal, level)
            if not due and (rounds := rounds - 1) >= 0 and query.refine(result):
                continue
            if not due:
                relied_on = relevance.relied_on()
                if not relied_on and rounds >= 0:
                    return None  # neither a lemma nor a definition rules this model out
                if not any(it.need is Need.ESSENTIAL or it.depth < level for it in relied_on):
                    level += 1
                if level > tuning.SHARED_LEVELS:
                    return None
                due = [it for it in relied_on if it.need is Need.ESSENTIAL or it.depth < level]
                rounds = tuning.SHARED_ROUNDS
            for unfolding in due:
                query.evaluator.unfoldings.expand(unfolding)
        return result if isinstance(result, Unsatisfiable) else None
    return None
