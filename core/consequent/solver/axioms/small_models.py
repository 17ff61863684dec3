"""Steering a query toward small numbers and short lists.

The shrinker cannot do this: other arguments need other results, which must fit the axioms.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from consequent.logic.sorts import Kind
from consequent.logic.terms import Head, Term
from consequent.obligations.budget import OutOfBudget
from consequent.solver.backend import Unsatisfiable
from consequent.solver.query import Query, Satisfiable
from consequent.theories.model_values import ModelValues

_WORK = 60_000
_ROUNDS = 20
_RANGES = ((-20, 20), (-3, 3), (0, 1))

_UNKNOWNS = frozenset({Head.CALL, Head.SELECT, Head.HEAD, Head.LOOKUP, Head.APPLY})


def smaller_model(query: Query) -> ModelValues | None:
    context, best = query.context, None
    whole, kept = context.budget, list[Term]()
    context.budget = whole.portion(min(_WORK, whole.work_left // 4))
    try:
        with suppress(OutOfBudget):
            for low, high in _RANGES:
                wishes = dict.fromkeys(_bounds(query, low, high))
                while isinstance(answer := query.settle([*kept, *wishes], _ROUNDS), Unsatisfiable):
                    in_the_way = [wish for wish in answer.core if wish in wishes]
                    if not in_the_way:
                        return best
                    del wishes[in_the_way[-1]]
                if not isinstance(answer, Satisfiable) or answer.values is None:
                    return best
                kept += wishes
                best = answer.values
    finally:
        context.budget = whole
    return best


def _bounds(query: Query, low: int, high: int) -> Iterator[Term]:
    """Those of the inputs come first, and are given up last."""
    terms, context = query.terms, query.context
    computed = [t for noticed in context.by_sort.values() for t in noticed if t.head in _UNKNOWNS]
    named = [p for sort in list(context.by_sort) for p in query.sets.points(sort) if not p.args]
    for term in dict.fromkeys([*query.wanted, *computed, *named]):
        if term.sort.kind is Kind.LIST:
            yield terms.at_most(terms.length(term), terms.integer(high))
        elif term.sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT) and term.head is not Head.INTEGER:
            yield terms.between(low, term, high)
