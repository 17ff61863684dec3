"""The states in which real runs come to the head of a loop, and the values of guesses there.

Taking invariants from runs is the idea of Ernst, Cockrell, Griswold and Notkin, "Dynamically
Discovering Likely Program Invariants to Support Program Evolution".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import takewhile
from random import Random
from typing import NoReturn

from consequent import tuning
from consequent.interpreter import Event, EventKind, Interpreter
from consequent.interpreter.domains import Domains, Draw, Row
from consequent.interpreter.domains.collections import length_of
from consequent.interpreter.primitives import Meaning, meaning
from consequent.interpreter.search import within
from consequent.interpreter.testing import Tester
from consequent.ir.budget import Budget
from consequent.ir.expressions import (
    Call,
    CheckKind,
    Expr,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
    walk,
)
from consequent.ir.program import Program
from consequent.ir.sorts import Sort
from consequent.ir.values import Data, Undecided, Value
from consequent.prover.loops.nest import Nest

Column = tuple[Value | None, ...]  # a value for each state; None where a check fails

_CONTROL = (Op.AND, Op.OR, Op.IMPLIES, Op.FILTER)


class _Undefined(Exception):
    pass


class Samples:
    """Rows of values for some variables. It remembers the column of each expression."""

    def __init__(
        self, tester: Tester, params: Sequence[Var], rows: Sequence[Row], budget: Budget
    ) -> None:
        self.tester = tester
        self.params = params
        self.rows = rows
        self.budget = budget
        self._columns: dict[Expr, Column] = {
            param: tuple(row[at] for row in rows) for at, param in enumerate(params)
        }

    @cached_property
    def few(self) -> Samples:
        """Some of the rows, for a first look at a guess that is dear to evaluate."""
        step = max(len(self.rows) // tuning.FEW_LOOP_STATES, 1)
        return Samples(self.tester, self.params, self.rows[step // 2 :: step], self.budget)

    def column(self, expr: Expr) -> Column:
        if expr not in self._columns:
            self.budget.spend(tuning.WORK_PER_GUESSED_NODE + len(self.rows) // 2)
            self._columns[expr] = self._compute(expr)
        return self._columns[expr]

    def holds(self, claim: Expr, guard: Expr | None = None) -> bool:
        """In every row that meets the guard. A call may be too slow to have a value in some."""
        if guard is None:
            column, has_calls = self.column(claim), any(isinstance(it, Call) for it in walk(claim))
            allowed = len(column) * tuning.SHARE_OF_SLOW_SAMPLES if has_calls else 0
            return False not in column and column.count(None) <= allowed
        pairs = zip(self.column(guard), self.column(claim), strict=True)
        return all(applies is False or (applies and value is True) for applies, value in pairs)

    def _compute(self, expr: Expr) -> Column:
        match expr:
            case Literal():
                return (expr.value,) * len(self.rows)
            case Select():
                return tuple(
                    it.fields[expr.field]
                    if isinstance(it, Data) and it.constructor == expr.constructor
                    else None
                    for it in self.column(expr.target)
                )
            case Primitive(args=(_, *_)) if expr.op not in _CONTROL:
                function = meaning(expr, self.budget.spend, _fail, overflow_checks=True)
                return tuple(map(partial(_attempt, function), *map(self.column, expr.args)))
            case _:
                self.budget.spend(tuning.WORK_TO_COMPILE_A_GUESS)
                end = self.budget.work_left - tuning.WORK_PER_SAMPLE * len(self.rows)
                rows = takewhile(lambda _: self.budget.work_left > end, self.rows)
                values = self.tester.values(expr, self.params, rows, self.budget)
                return (*values, *[None] * (len(self.rows) - len(values)))


def _fail(_: CheckKind) -> NoReturn:
    raise _Undefined


def _attempt(function: Meaning, *args: Value | None) -> Value | None:
    try:
        return None if any(arg is None for arg in args) else function(*args)
    except (_Undefined, Undecided):
        return None


def loop_states(nest: Nest, overflow_checks: bool, budget: Budget) -> dict[str, list[Row]]:
    """For each loop, its parameters at the start of some iterations, small ones first."""
    states: dict[str, list[Row]] = {loop.name: [] for loop in nest.loops}
    visits: dict[str, list[Row]] = {loop.name: [] for loop in nest.loops}

    def observe(event: Event) -> None:
        function = event.frame.function
        is_head = event.kind is EventKind.ENTER and event.site == function.result.site
        if is_head and function.name in visits:
            values = event.frame.values()
            visits[function.name].append(tuple(values[param.index] for param in function.params))

    program = _without_claims(nest)
    interpreter = Interpreter(program, overflow_checks=overflow_checks, observer=observe)
    sorts = [param.sort for param in program.functions[nest.root].params]

    def run(row: Row, share: Budget) -> None:
        if all(map(partial(interpreter.accepts, budget=share), row, sorts)):
            interpreter.call(nest.root, row, share)

    end, random = budget.work_left - tuning.WORK_FOR_LOOP_STATES, Random(0)
    seen: set[str] = set()
    for row in _inputs(interpreter.domains, sorts):
        budget.spend(tuning.WORK_TO_START_A_RUN)
        if budget.work_left < end or min(map(len, states.values())) >= tuning.LOOP_STATES:
            break
        if repr(row) not in seen:
            seen.add(repr(row))
            within(budget, tuning.WORK_PER_SAMPLED_RUN, partial(run, row))
        for name, rows in visits.items():
            # The first and the last iteration are where bounds are met.
            few = min(max(len(rows) - 2, 0), tuning.MIDDLE_STATES_PER_RUN)
            if len(states[name]) < 2 * tuning.LOOP_STATES:
                states[name] += [*rows[:1], *random.sample(rows[1:-1], few), *rows[1:][-1:]]
            rows.clear()
    return {name: sorted(rows, key=_magnitude) for name, rows in states.items()}


def _magnitude(row: Row) -> int:
    return sum(abs(it) if isinstance(it, int) else length_of(it) for it in row)


def _without_claims(nest: Nest) -> Program:
    """Checking the function's own postconditions would only take time."""
    functions = dict(nest.program.functions)
    functions[nest.root] = replace(functions[nest.root], postconditions=())
    return Program(functions, nest.program.data_types)


def _inputs(domains: Domains, sorts: Sequence[Sort]) -> Iterator[Row]:
    """Random rows of moderate size, since tiny ones satisfy too much by chance."""
    random = Random(0)
    while True:
        draw, size = Draw(domains, random), random.choice(tuning.SIZES_OF_SAMPLED_INPUTS)
        yield tuple([draw.value(sort, size) for sort in sorts])
        if not sorts:
            return
