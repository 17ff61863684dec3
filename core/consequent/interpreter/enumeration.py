"""What a builder of models needs to know about the values of a sort."""

from __future__ import annotations

from itertools import islice

from consequent.interpreter import Interpreter
from consequent.interpreter.domains import values_of
from consequent.interpreter.domains.cardinality import CARDINALITY_CAP, cardinality
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Program
from consequent.ir.sorts import Sort
from consequent.ir.values import Value

__all__ = ["CARDINALITY_CAP", "cardinality", "has_known_value", "satisfies_invariants", "values_of"]

_VALUES_TRIED = 500
_WORK_FOR_A_VALUE = 100_000


def has_known_value(program: Program, sort: Sort) -> bool:
    """Whether one of its smallest values meets its invariants."""
    interpreter, budget = Interpreter(program), Budget().portion(_WORK_FOR_A_VALUE)
    values = islice(values_of(program, sort), _VALUES_TRIED)
    try:
        return any(interpreter.accepts(value, sort, budget) for value in values)
    except OutOfBudget:
        return False


def satisfies_invariants(program: Program, value: Value, sort: Sort, budget: Budget) -> bool:
    """Whether the narrowings and class invariants in `value`, at any depth, were seen to hold.

    To ask about many values, keep one `Interpreter` and use its `accepts`.
    """
    return Interpreter(program).accepts(value, sort, budget)
