"""What a builder of models needs to know about the values of a sort."""

from __future__ import annotations

from consequent.logic.interpreter import Interpreter
from consequent.logic.program import Program
from consequent.logic.small_values import CARDINALITY_CAP, cardinality, values_of
from consequent.logic.sorts import Sort
from consequent.logic.values import Value
from consequent.obligations.budget import Budget

__all__ = ["CARDINALITY_CAP", "cardinality", "satisfies_invariants", "values_of"]


def satisfies_invariants(program: Program, value: Value, sort: Sort, budget: Budget) -> bool:
    """Whether the narrowings and class invariants in `value`, at any depth, were seen to hold.

    To ask about many values, keep one `Interpreter` and use its `accepts`.
    """
    return Interpreter(program).accepts(value, sort, budget)
