"""Shrinking a counterexample whose results must fit axioms, without asking the solver.

Smaller inputs make other calls, so a result goes with a call's turn in the run, not its arguments.
"""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from consequent import tuning
from consequent.interpreter import Failed
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.runs import Input, InventedCall
from consequent.ir.sorts import Sort
from consequent.ir.values import Value
from consequent.prover.axioms.certificate import Results
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.refutation import interpreter_for, signature
from consequent.vcgen.shrinking import Shrinker


class _ByTurn(Results):
    """Gives each new call of a function the next of its results."""

    def __init__(self, calls: Sequence[InventedCall], results: Sequence[Value]) -> None:
        self._given: dict[InventedCall, Value] = {}
        self._left: defaultdict[tuple[str, tuple[Sort, ...]], deque[Value]] = defaultdict(deque)
        for call, result in zip(calls, results, strict=True):
            self._left[call.function, call.type_args].append(result)

    def __getitem__(self, call: InventedCall) -> Value:
        left = self._left[call.function, call.type_args]
        if call not in self._given and left:
            self._given[call] = left.popleft()
        return self._given[call]

    def __iter__(self) -> Iterator[InventedCall]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)


def shrunk(
    obligation: Obligation, given: Input, fits: Callable[[Results], bool], budget: Budget
) -> Input:
    """A failing input that is no larger, and whose results `fits` accepts."""
    program, interpreter = obligation.program, interpreter_for(obligation)
    shrinker, variables = Shrinker(program), interpreter.variables
    tried: set[tuple[Value, ...]] = set()

    def first_smaller(given: Input) -> Input | None:
        calls = list(given.invented)
        row = [*(given.values[variable] for variable in variables), *given.invented.values()]
        sorts = [*variables.values(), *(signature(program, call)[-1] for call in calls)]
        tried.add(tuple(row))
        for changes in (shrinker.together(row, sorts), shrinker.each(row, sorts)):
            for smaller in changes:
                budget.spend(tuning.WORK_PER_SHRUNK_TABLE)
                if tuple(smaller) in tried:
                    continue
                tried.add(tuple(smaller))
                values = {**given.values, **dict(zip(variables, smaller, strict=False))}
                results = _ByTurn(calls, smaller[len(variables) :])
                run = interpreter.run(replace(given, values=values, invented=results), budget)
                if (
                    isinstance(run, Failed)
                    and run.target == obligation.target
                    and fits(run.invented)
                ):
                    return replace(given, values=values, invented=run.invented)
        return None

    with suppress(OutOfBudget):
        while (smaller := first_smaller(given)) is not None:
            given = smaller
    return given
