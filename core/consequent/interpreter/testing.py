"""Testing guesses by running them, which rules out nearly all the wrong ones before a proof."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from typing import cast

from consequent import tuning
from consequent.interpreter.code import CheckFailed, InputRejected
from consequent.interpreter.domains import Row
from consequent.interpreter.interpreter import Interpreter
from consequent.interpreter.native import OutOfFuel
from consequent.interpreter.results import Returned
from consequent.interpreter.search import InputSearch, random_rows, within
from consequent.ir.budget import Budget
from consequent.ir.expressions import Expr, Var
from consequent.ir.program import Function, Program
from consequent.ir.sorts import Sort, tuple_of
from consequent.ir.values import Data, Undecided, Value


class Tester:
    """Evaluates expressions over one program, and keeps its compiled code and its samples.

    Where a run fails a check, gives up, or takes more than a little work, the value is None.
    The methods raise `OutOfBudget` only if the budget that they are given runs out.
    """

    __test__ = False  # pytest must not take it for a class of tests

    def __init__(self, program: Program, *, overflow_checks: bool = True) -> None:
        self._wrappers: dict[str, Function] = {}
        self._names: dict[tuple[Expr, tuple[Var, ...]], str] = {}
        functions = ChainMap(self._wrappers, cast("dict[str, Function]", program.functions))
        self._interpreter = Interpreter(
            Program(functions, program.data_types), overflow_checks=overflow_checks
        )
        self._samples: dict[tuple[tuple[Sort, ...], int], list[Row]] = {}
        self._results: dict[tuple[str, tuple[Sort, ...] | None, Row], Value | None] = {}
        self._refuting: dict[tuple[Sort, ...], list[Row]] = {}

    def samples(self, sorts: Sequence[Sort], count: int) -> list[Row]:
        """Up to `count` different rows of valid values: half the smallest, then random ones."""
        key = (tuple(sorts), count)
        if key not in self._samples:
            domains, tries = self._interpreter.domains, count * tuning.TRIES_PER_SAMPLE
            small = (cast(Data, row).fields for row in domains[tuple_of(*sorts)].values())
            random = (row for row, _ in random_rows(domains, sorts))
            rows: dict[Row, None] = {}
            for source, total in ((small, (count + 1) // 2), (random, count)):
                valid = self._valid(islice(source, tries), sorts)
                while len(rows) < total and (row := next(valid, None)) is not None:
                    rows[row] = None
            self._samples[key] = list(rows)
        return self._samples[key]

    def call(
        self,
        function: str,
        args: Sequence[Value],
        budget: Budget,
        type_args: tuple[Sort, ...] | None = None,
    ) -> Value | None:
        """The result of a function of the program. Each call is run only once."""
        key = (function, type_args, tuple(args))
        budget.spend(1)
        try:
            if key not in self._results:
                self._results[key] = self._run(function, args, budget, type_args)
            return self._results[key]
        except Undecided:  # the arguments hold lambdas, which cannot be compared
            return self._run(function, args, budget, type_args)

    def values(
        self, expr: Expr, params: Sequence[Var], rows: Iterable[Row], budget: Budget
    ) -> tuple[Value | None, ...]:
        """The value of the expression for each row of values of its variables."""
        name = self._wrapped(expr, params)
        return tuple(self._run(name, row, budget) for row in rows)

    def counterexample(
        self, claim: Expr, params: Sequence[Var], budget: Budget, work: int = tuning.WORK_PER_GUESS
    ) -> Row | None:
        """Valid values for which the claim is false. Those that broke earlier claims come first."""
        name, sorts = self._wrapped(claim, params), tuple(param.sort for param in params)
        earlier = self._refuting.setdefault(sorts, [])

        def test(row: Row, share: Budget) -> Row | None:
            is_false = self._accepts(row, sorts, share) and self._run(name, row, share) is False
            return row if is_false else None

        def screen(row: Row, share: Budget, limit: int = tuning.WORK_PER_RUN) -> bool:
            return self._run(name, row, share, work=limit) is False

        for row in reversed(earlier[-tuning.MOST_EARLIER_COUNTEREXAMPLES :]):
            if screen(row, budget):
                return row
        found = InputSearch(self._interpreter.domains, sorts, test, screen).find(budget, work)
        if found is not None:
            earlier.append(found)
        return found

    def _wrapped(self, expr: Expr, params: Sequence[Var]) -> str:
        """The name of a function whose body is the expression."""
        name = self._names.setdefault((expr, tuple(params)), f"expression {len(self._names)}")
        if name not in self._wrappers:
            result = Var(-1, expr.sort, -1)
            # As part of the library, it adds no literals to the samples, which stay the same.
            self._wrappers[name] = Function(name, (), tuple(params), result, expr, library=True)
        return name

    def _run(
        self,
        function: str,
        args: Sequence[Value],
        budget: Budget,
        type_args: tuple[Sort, ...] | None = None,
        work: int = tuning.WORK_PER_RUN,
    ) -> Value | None:
        interpreter = self._interpreter
        try:
            return interpreter.native.call(function, args, budget, work)
        except (CheckFailed, InputRejected, OutOfFuel):
            return None
        except Undecided:
            result = within(
                budget, work, lambda it: interpreter.call(function, args, it, type_args)
            )
            return result.value if isinstance(result, Returned) else None

    def _valid(self, rows: Iterable[Row], sorts: Sequence[Sort]) -> Iterator[Row]:
        for row in rows:
            if within(Budget(), tuning.WORK_PER_RUN, partial(self._accepts, row, sorts)):
                yield row

    def _accepts(self, row: Row, sorts: Sequence[Sort], budget: Budget) -> bool:
        pairs = zip(row, sorts, strict=True)
        return all(self._interpreter.accepts(value, sort, budget) for value, sort in pairs)
