"""A short search for a proof alone, which unfolds what the goal rests on before anything else."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from consequent import tuning
from consequent.ir.sorts import BOOLEAN
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Interrupted, Query
from consequent.smt.terms import Term
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.relevance import Relevance
from consequent.smt.theories.programs.unfoldings import Unfolding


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

    Each model is answered in the cheapest way that may rule it out: by the definitions closest to
    the goal, or else by the theories' lemmas. The more rounds of lemmas have not been enough, the
    further from the goal a definition may be. It ends after `work`.
    """
    pause_at = query.context.budget.work_left - work
    rounds = 0  # in a row, in which the theories had lemmas
    blamed: Counter[Unfolding] = Counter()
    with suppress(Interrupted):
        while isinstance(result := query.check([is_denied], pause_at), Model):
            ranked = Relevance(query.evaluator, result, goal).ranked(blamed)
            ranked = [it for it in ranked if it[0] <= tuning.HIGHEST_RANK]
            waiting = len(query.evaluator.unfoldings.pending)
            best = ranked[0][0] if ranked else tuning.HIGHEST_RANK
            is_thorough = best >= tuning.RANK_FOR_VALUES or not query.context.is_lazy
            if (
                best > tuning.RANK_BEFORE_LEMMAS
                and rounds < tuning.MOST_ROUNDS_IN_A_ROW
                and query.refine(result, builds_values=is_thorough)
            ):
                rounds += 1
            elif ranked or len(query.evaluator.unfoldings.pending) > waiting:
                rounds = 0  # a theory may have deferred an instance, which the next round ranks
            else:
                return None  # neither a lemma nor a definition rules this model out
            if ranked and (
                not rounds or best <= tuning.RANK_BEFORE_LEMMAS + rounds // tuning.ROUNDS_PER_RANK
            ):
                _unfold_best(query, ranked)
        return result if isinstance(result, Unsatisfiable) else None
    return None


def _unfold_best(query: Query, ranked: list[tuple[int, Unfolding]]) -> None:
    """Asking Z3 costs in step with the formula, so the formula grows by a share each time."""
    terms, unfoldings = query.terms, query.evaluator.unfoldings
    before = len(terms)
    enough = max(tuning.LEAST_GROWTH, before * tuning.GROWTH_SHARE)
    best = last = ranked[0][0]
    for rank, unfolding in ranked:
        limit = enough if rank > last else enough * tuning.GROWTH_WITHIN_A_RANK
        if rank > best + tuning.RANKS_AT_ONCE or len(terms) - before > limit:
            return
        last = rank
        if unfolding in unfoldings.pending:  # an earlier one may have needed it
            unfoldings.expand(unfolding)
