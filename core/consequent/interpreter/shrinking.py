"""The shrink loop: from a failing input to one that has no smaller neighbour that fails."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain, islice
from random import Random

from consequent import tuning
from consequent.interpreter.domains import Row
from consequent.interpreter.domains.collections import length_of
from consequent.interpreter.interpreter import Interpreter
from consequent.interpreter.results import Failed
from consequent.interpreter.row_edits import joint_edits
from consequent.interpreter.search import within
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Program
from consequent.ir.runs import Input, UninterpretedCall, Variable
from consequent.ir.sorts import Sort, substitute, type_variable
from consequent.ir.values import Value, has_closure
from consequent.records import record

Results = Mapping[UninterpretedCall, Value]


@record
class Failure:
    """A run that fails at its interpreter's target."""

    input: Input  # with just the uninterpreted results that the run used
    run: Failed
    work: int

    @property
    def cost(self) -> int:
        """The work of making and running one input like it."""
        return self.work + _length(self.input)


def failure_of(
    interpreter: Interpreter, given: Input, budget: Budget, variation: Random | None = None
) -> Failure | None:
    """Runs the input. None unless it fails at the target."""
    given, before = interpreter.completed(given), budget.work_left
    result = interpreter.run(given, budget, variation)
    if not isinstance(result, Failed) or result.target != interpreter.target:
        return None
    return Failure(
        replace(given, interpretation=result.interpretation), result, before - budget.work_left
    )


def signature(program: Program, call: UninterpretedCall) -> list[Sort]:
    """The sorts of the arguments, then of the result."""
    function = program.functions[call.function]
    types = dict(zip(function.type_params, call.type_args, strict=True))
    return [substitute(variable.sort, types) for variable in (*function.params, function.result)]


class Shrinker:
    """Shrinks failures on one budget. `fits` says which interpretations are acceptable."""

    def __init__(
        self,
        interpreter: Interpreter,
        budget: Budget,
        fits: Callable[[Results], bool] = lambda _: True,
    ) -> None:
        self._interpreter = interpreter
        self._budget = budget
        self._fits = fits
        self._tried: set[Row] = set()
        self._last_edit = 0  # its position among the candidates of its step

    def shrunk(self, failure: Failure) -> Failure:
        """The smallest that is found before the budget runs out."""
        with suppress(OutOfBudget):
            while (smaller := self._first_smaller(failure)) is not None:
                failure = smaller
                failure = self.innermost(failure)
        return failure

    def innermost(self, failure: Failure) -> Failure:
        """If a deeper call of the function failed, its arguments are the better input."""
        frame, values = failure.run.frame, failure.input.values
        if any(sort != type_variable(name) for name, sort in frame.types.items()):
            return failure
        inner = {Variable(frame.function.name, i): value for i, value in frame.values().items()}
        changed = {
            variable: inner[variable]
            for variable in self._interpreter.variables
            if variable in inner and inner[variable] is not values[variable]
        }
        if not changed or any(map(has_closure, changed.values())):
            return failure
        return self._rerun(replace(failure.input, values={**values, **changed}), failure) or failure

    def _first_smaller(self, failure: Failure) -> Failure | None:
        given, variables = failure.input, self._interpreter.variables
        domains, calls = self._interpreter.domains, list(given.interpretation)
        row = (*(given.values[variable] for variable in variables), *given.interpretation.values())
        if any(map(has_closure, given.interpretation.values())):
            return None  # an uninterpreted result can be one of the program's own lambdas
        sorts = [*variables.values(), *(signature(domains.program, call)[-1] for call in calls)]
        self._tried.add(row)

        jointly = joint_edits(domains.program, row, sorts)
        candidates = enumerate(chain(jointly, domains.smaller_rows(row, sorts)))
        # The edits before the last one that worked will mostly fail again, so they go last.
        earlier = list(islice(candidates, max(self._last_edit - 2, 0)))
        for position, smaller in chain(candidates, earlier):
            self._budget.spend(tuning.WORK_TO_START_A_RUN + sum(map(length_of, smaller)) // 4)
            # Moving to a deeper frame can undo a step, which must not be taken again.
            if smaller in self._tried:
                continue
            self._tried.add(smaller)
            values = {**given.values, **dict(zip(variables, smaller, strict=False))}
            for results in _ways_to_give(calls, smaller[len(variables) :]):
                found = self._rerun(replace(given, values=values, interpretation=results), failure)
                if found is not None:
                    self._last_edit = position
                    return found
        return None

    def _rerun(self, given: Input, before: Failure) -> Failure | None:
        work = 2 * before.work + tuning.WORK_PER_RUN // 4
        found = within(self._budget, work, lambda it: failure_of(self._interpreter, given, it))
        return found if found is not None and self._fits(found.run.interpretation) else None


def _length(given: Input) -> int:
    return sum(map(length_of, given.values.values()))


def _ways_to_give(
    calls: Sequence[UninterpretedCall], results: Sequence[Value]
) -> Iterator[Results]:
    """A smaller input may make the same calls, or make others in their places."""
    if calls:
        yield _ByTurn(calls, results)
    yield dict(zip(calls, results, strict=True))


class _ByTurn(Results):
    """Gives each new call of a function the next of its results."""

    def __init__(self, calls: Sequence[UninterpretedCall], results: Sequence[Value]) -> None:
        self._given: dict[UninterpretedCall, Value] = {}
        self._left: defaultdict[tuple[str, tuple[Sort, ...]], deque[Value]] = defaultdict(deque)
        for call, result in zip(calls, results, strict=True):
            self._left[call.function, call.type_args].append(result)

    def __getitem__(self, call: UninterpretedCall) -> Value:
        left = self._left[call.function, call.type_args]
        if call not in self._given and left:
            self._given[call] = left.popleft()
        return self._given[call]

    def __iter__(self) -> Iterator[UninterpretedCall]:
        return iter(self._given)

    def __len__(self) -> int:
        return len(self._given)
