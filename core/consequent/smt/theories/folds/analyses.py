"""Analysing a recursive function once for all the queries of a process.

A remembered analysis is charged the work that it took, so no verdict depends on what came before.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Any, TypeVar

from consequent.ir.budget import Budget
from consequent.ir.definitions import once_per_definition
from consequent.ir.graphs import reachable
from consequent.ir.program import DataType, Function, Program
from consequent.records import record
from consequent.vcgen.mentions import Name, mentions

_Result = TypeVar("_Result")


@record
class _Analysis:
    """A result, and the definitions that it could have read. The same function may meet others."""

    definitions: list[tuple[Name, weakref.ref[Function | DataType]]]
    work: int
    result: Any


def analysed(
    program: Program, budget: Budget, name: str, question: Hashable, analyse: Callable[[], _Result]
) -> _Result:
    """The result of `analyse`, which may read only `question` and what the function leads to."""
    analyses = _analyses_of(program.functions[name])
    known = analyses.get(question)
    # With too little work left it is run again, to run out at the same step as ever.
    if known is not None and known.work < budget.work_left and _is_current(known, program):
        budget.spend(known.work)
        result: _Result = known.result
        return result
    before = budget.work_left
    result = analyse()
    with suppress(KeyError):  # a program that the prover has cut down need not have them all
        below = reachable([Name(name)], lambda it: _mentions(_definition(program, it)).names)
        definitions = [(it, weakref.ref(_definition(program, it))) for it in below]
        analyses[question] = _Analysis(definitions, before - budget.work_left, result)
    return result


def _is_current(analysis: _Analysis, program: Program) -> bool:
    try:
        return all(_definition(program, name) is it() for name, it in analysis.definitions)
    except KeyError:
        return False


def _definition(program: Program, name: Name) -> Function | DataType:
    return program.data_types[name.text] if name.is_type else program.functions[name.text]


@once_per_definition
def _analyses_of(_function: Function) -> dict[Hashable, _Analysis]:
    return {}


_mentions = once_per_definition(mentions)
