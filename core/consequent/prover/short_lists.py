"""Lengths to try for the input lists, when a counterexample is slow to come."""

from __future__ import annotations

from collections.abc import Mapping

from consequent import tuning
from consequent.ir.runs import Variable
from consequent.ir.sorts import Kind
from consequent.smt.query import Query
from consequent.smt.terms import Term

Lengths = Mapping[Variable, int]


def likely_lengths(query: Query, inputs: Mapping[Variable, Term]) -> list[Lengths]:
    """Those of the last model, and a little more, since longer lists have more ways to differ."""
    lists = {variable: term for variable, term in inputs.items() if term.sort.kind is Kind.LIST}
    model = query.last_model
    if model is None or len(lists) < (2 if query.context.is_decidable else 1):
        return []  # one list shares its tails with no other, so a decision gains nothing
    seen = {variable: model.integer(query.terms.length(term)) for variable, term in lists.items()}
    return [
        {variable: length + more if length else 0 for variable, length in seen.items()}
        for more in range(min(3, tuning.LONGEST_FIXED_LENGTH + 1 - max(seen.values())))
    ]
