"""Steering a query toward small numbers, short lists and empty collections.

Unlike shrinking, this can change several results at once, as the axioms may require.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from consequent import tuning
from consequent.ir.budget import OutOfBudget
from consequent.ir.sorts import Kind
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Query, Satisfiable
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.model_values import ModelValues
from consequent.smt.theories.sets.algebra import Sets
from consequent.vcgen.outcome import Counterexample

_UNKNOWNS = frozenset(
    {Operator.CALL, Operator.SELECT, Operator.HEAD, Operator.LOOKUP, Operator.APPLY}
)


def smaller_model(query: Query, shown: Counterexample) -> ModelValues | None:
    """The longer the counterexample that is at hand, the harder it tries."""
    length = sum(len(it.value) for it in shown.inputs) + sum(len(it.value) for it in shown.calls)
    work = min(
        tuning.SMALLER_MODEL_WORK + tuning.SMALLER_MODEL_WORK_PER_CHARACTER * length,
        tuning.SMALLER_MODEL_MOST_WORK,
    )
    context, best = query.context, None
    whole, kept, tried = context.budget, list[Term](), {query.terms.false}
    context.budget = whole.portion(min(work, whole.work_left // 4))
    try:
        with suppress(OutOfBudget):
            for low, high in tuning.SMALLER_MODEL_RANGES:
                wishes = dict.fromkeys(it for it in _bounds(query, low, high) if it not in tried)
                tried.update(wishes)
                while isinstance(
                    answer := query.settle([*kept, *wishes], tuning.SMALLER_MODEL_ROUNDS),
                    Unsatisfiable,
                ):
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
    computed = [
        t for noticed in context.index.by_sort.values() for t in noticed if t.head in _UNKNOWNS
    ]
    named = [
        p
        for sort in list(context.index.by_sort)
        for p in query.theory(Sets).points(sort)
        if not p.args
    ]
    for term in dict.fromkeys([*query.wanted, *computed, *named]):
        if term.sort.kind in (Kind.SET, Kind.BAG, Kind.MAP):
            yield terms.is_empty(term)
        elif term.sort.kind is Kind.DATA and term.head is not Operator.SELECT:
            cases = context.program.constructors(term.sort)
            yield terms.or_(*(terms.is_(case.name, term) for case in cases if not case.fields))
        elif term.sort.kind is Kind.LIST:
            yield terms.at_most(terms.length(term), terms.integer(high))
        elif (
            term.sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT) and term.head is not Operator.INTEGER
        ):
            yield terms.between(low, term, high)
