"""Counterexamples. Each one has been run, and seen to fail at the obligation's target first."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from random import Random

from consequent.interpreter import Event, Failed, ForallDecider, Interpreter
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Lambda
from consequent.ir.printing import show
from consequent.ir.program import Program
from consequent.ir.runs import Input, InventedCall, Variable
from consequent.ir.sorts import Sort, substitute, type_variable
from consequent.ir.values import Value, has_closure
from consequent.vcgen.guessing import guesses
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, CallValue, Counterexample
from consequent.vcgen.shrinking import Shrinker, weight

_LOCAL_LENGTH = 120
_SHOWN_CALLS = 50

# In units of work.
_SHRINKING = 60_000
_SEARCH = 300_000
_ONE_GUESS = 4_000
_MAKING_A_GUESS = 30
_SEARCHED_INPUTS = 3_000


@dataclass(frozen=True, slots=True)
class Refutation:
    counterexample: Counterexample
    input: Input


def interpreter_for(
    obligation: Obligation,
    decide_forall: ForallDecider | None = None,
    observer: Callable[[Event], None] | None = None,
) -> Interpreter:
    return Interpreter(
        obligation.program,
        obligation.target,
        cycle=obligation.cycle,
        axioms=obligation.axioms,
        overflow_checks=obligation.overflow_checks,
        decide_forall=decide_forall,
        observer=observer,
    )


def refute(
    obligation: Obligation,
    given: Input,
    budget: Budget,
    *,
    decide_forall: ForallDecider | None = None,
) -> Refutation | None:
    """Replays `given`, on at most half of the budget, and shrinks it if it fails."""
    replayer = _Replayer(obligation, interpreter_for(obligation, decide_forall))
    failure = replayer.attempt(given, budget, budget.work_left // 2)
    return None if failure is None else replayer.finish(failure, budget)


def search(obligation: Obligation, budget: Budget, work: int = _SEARCH) -> Refutation | None:
    """Tries inputs of its own, the same ones every time, on at most half of the budget."""
    replayer = _Replayer(obligation, interpreter_for(obligation))
    variables, random = replayer.interpreter.variables, Random(0)
    invents = any(function.body is None for function in obligation.program.functions.values())
    stop_at = budget.work_left - min(work, budget.work_left // 2)
    rows = guesses(obligation.program, list(variables.values()), random)
    for row in islice(rows, _SEARCHED_INPUTS):
        given = Input(dict(zip(variables, row, strict=True)))
        # With no inputs, there is one run to spend it all on, and only invented results to vary.
        tries = (3 if variables else 30) if invents else 1
        for variation in (None, *[random] * (tries - 1)):
            if budget.work_left <= stop_at:
                return None
            budget.spend(_MAKING_A_GUESS)
            work = _ONE_GUESS if variables else budget.work_left - stop_at
            failure = replayer.attempt(given, budget, work, variation)
            if failure is not None:
                return replayer.finish(failure, budget)
    return None


def describe(obligation: Obligation, given: Input) -> Counterexample:
    """Prints an input without running it."""
    interpreter, program = interpreter_for(obligation), obligation.program
    values = interpreter.completed(given).values
    inputs = (Binding(v, show(values[v], s, program)) for v, s in interpreter.variables.items())
    calls = islice(given.invented.items(), _SHOWN_CALLS)
    return Counterexample(tuple(inputs), tuple(_call_value(program, *call) for call in calls))


def signature(program: Program, call: InventedCall) -> list[Sort]:
    """The sorts of the arguments, then of the result."""
    function = program.functions[call.function]
    types = dict(zip(function.type_params, call.type_args, strict=True))
    return [substitute(variable.sort, types) for variable in (*function.params, function.result)]


def _call_value(program: Program, call: InventedCall, result: Value) -> CallValue:
    pairs = zip((*call.args, result), signature(program, call), strict=True)
    *args, value = (show(*pair, program) for pair in pairs)
    return CallValue(call.function, tuple(args), value)


def _weight(given: Input) -> int:
    return sum(map(weight, given.values.values()))


def _key(given: Input) -> tuple[Value, ...]:
    return (*given.values.values(), *given.invented.values())


@dataclass(frozen=True, slots=True)
class _Failure:
    input: Input  # with just the invented results that the run used
    run: Failed
    work: int


class _Replayer:
    def __init__(self, obligation: Obligation, interpreter: Interpreter) -> None:
        self._obligation = obligation
        self._shrinker = Shrinker(obligation.program)
        self._tried: set[tuple[Value, ...]] = set()
        self.interpreter = interpreter

    def attempt(
        self, given: Input, budget: Budget, work: int, variation: Random | None = None
    ) -> _Failure | None:
        """A run that needs more than `work` does not count."""
        given, before = self.interpreter.completed(given), budget.work_left
        try:
            result = self.interpreter.run(given, budget.portion(work), variation)
        except OutOfBudget:
            budget.spend(0)  # raises if it was not just the portion that ran out
            return None
        if not isinstance(result, Failed) or result.target != self._obligation.target:
            return None
        return _Failure(replace(given, invented=result.invented), result, before - budget.work_left)

    def finish(self, failure: _Failure, budget: Budget) -> Refutation:
        with suppress(OutOfBudget):
            failure = self._from_failing_frame(failure, budget)
            # Other arguments would need other results, which only the solver can fit to axioms.
            if not any(self.interpreter.is_bound(call.function) for call in failure.run.invented):
                work = _SHRINKING + 2 * (failure.work + _weight(failure.input))
                share = budget.portion(min(work, budget.work_left // 4))
                while (smaller := self._first_smaller(failure, share)) is not None:
                    failure = smaller
                    failure = self._from_failing_frame(failure, share)
        return Refutation(self._counterexample(failure), failure.input)

    def _from_failing_frame(self, failure: _Failure, budget: Budget) -> _Failure:
        """If a deeper call of the function failed, its arguments are the better input."""
        frame, values = failure.run.frame, failure.input.values
        if any(sort != type_variable(name) for name, sort in frame.types.items()):
            return failure
        inner = {Variable(frame.function.name, i): value for i, value in frame.values().items()}
        changed = {
            variable: inner[variable]
            for variable in self.interpreter.variables
            if variable in inner and inner[variable] is not values[variable]
        }
        if not changed or any(map(has_closure, changed.values())):
            return failure
        given = replace(failure.input, values={**values, **changed})
        return self.attempt(given, budget, 2 * failure.work + _ONE_GUESS) or failure

    def _first_smaller(self, failure: _Failure, budget: Budget) -> _Failure | None:
        self._tried.add(_key(failure.input))
        for given in self._smaller_inputs(failure.input):
            # Moving to a deeper frame can undo a step, which must not be taken again.
            key = _key(given)
            if key in self._tried:
                continue
            self._tried.add(key)
            budget.spend(_MAKING_A_GUESS + _weight(given) // 4)
            smaller = self.attempt(given, budget, 2 * failure.work + _ONE_GUESS // 4)
            if smaller is not None:
                return smaller
        return None

    def _smaller_inputs(self, given: Input) -> Iterator[Input]:
        variables = self.interpreter.variables
        row, sorts = [given.values[variable] for variable in variables], list(variables.values())
        for changes in (self._shrinker.together(row, sorts), self._shrinker.each(row, sorts)):
            for smaller in changes:
                values = {**given.values, **dict(zip(variables, smaller, strict=True))}
                yield replace(given, values=values)
        results = [signature(self._obligation.program, call)[-1] for call in given.invented]
        for smaller in self._shrinker.each(list(given.invented.values()), results):
            yield replace(given, invented=dict(zip(given.invented, smaller, strict=True)))

    def _counterexample(self, failure: _Failure) -> Counterexample:
        program, frame = self._obligation.program, failure.run.frame
        function, types, inputs = frame.function, frame.types, failure.input.values
        scopes = failure.run.scopes
        taken = {Variable(it.function, param.index) for it in scopes for param in it.params}
        lambdas = [scope for scope in scopes if isinstance(scope.binder, Lambda)]
        own = []
        for var, value in frame.variables().items():
            variable = Variable(function.name, var.index)
            is_captured_input = var in function.params and any(value is v for v in inputs.values())
            if variable not in taken and not is_captured_input:
                text = show(value, substitute(var.sort, types), program, _LOCAL_LENGTH)
                own.append(Binding(variable, text))
        described = describe(self._obligation, failure.input)
        return replace(
            described,
            inputs=tuple(binding for binding in described.inputs if binding.variable in taken),
            locals=tuple(own),
            path=frame.path(),
            applied=tuple(Variable(it.function, p.index) for it in lambdas for p in it.params),
            escapes=bool(lambdas),
        )
