"""Counterexamples. Each one has been run, and seen to fail at the obligation's target first."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, partial
from itertools import islice
from random import Random

from consequent import tuning
from consequent.interpreter import Event, ForallDecider, Interpreter
from consequent.interpreter.domains import Row
from consequent.interpreter.search import InputSearch, within
from consequent.interpreter.shrinking import Failure, Results, Shrinker, failure_of, signature
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import Lambda
from consequent.ir.graphs import strong_components
from consequent.ir.printing import show
from consequent.ir.program import Program
from consequent.ir.references import declared_parts
from consequent.ir.runs import Input, UninterpretedCall, Variable
from consequent.ir.sorts import substitute
from consequent.ir.values import ArrayValue, Data, Value
from consequent.records import record
from consequent.vcgen.false_parts import false_parts
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Binding, CallValue, Counterexample

_LOCAL_LENGTH = 120
_SHOWN_CALLS = 50


@record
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
    interpreter = interpreter_for(obligation, decide_forall)
    failure = within(budget, _replay_work(given, budget), partial(failure_of, interpreter, given))
    return None if failure is None else _refutation(obligation, interpreter, failure, budget)


def can_be_run(obligation: Obligation, given: Input, budget: Budget) -> bool:
    """Whether a replay of `given` comes to an end, with the work that `refute` would allow it."""
    run = partial(interpreter_for(obligation).run, given)
    return within(budget, _replay_work(given, budget), run) is not None


def _replay_work(given: Input, budget: Budget) -> int:
    work = budget.work_left // 2
    if any(isinstance(it, ArrayValue) and len(it) > work for it in given.values.values()):
        return min(work, tuning.WORK_FOR_A_HUGE_ARRAY)
    return work


class Refuter:
    """Looks for a failing input among inputs of its own. Each `search` goes on from the last."""

    def __init__(self, obligation: Obligation, *, enters_locals: bool = True) -> None:
        self._obligation = obligation
        self._enters_locals = enters_locals
        self._interpreter = interpreter = interpreter_for(obligation)
        sorts, random = list(interpreter.variables.values()), Random(0)
        self._search = InputSearch(interpreter.domains, sorts, self._test, interpreter.may_fail)
        self._variations: list[Random | None] = [None]
        if any(function.body is None for function in obligation.program.functions.values()):
            # With no inputs, there are only the results of uninterpreted functions to vary.
            self._variations += [random] * (tuning.VARIATIONS if sorts else tuning.LONE_VARIATIONS)

    @cached_property
    def has_trees(self) -> bool:
        """Whether an input can hold a recursive data type, whose shapes take long to go through."""
        parts = partial(declared_parts, self._obligation.program)
        components = strong_components(self._interpreter.variables.values(), parts)
        return any(len(sorts) > 1 or sorts[0] in parts(sorts[0]) for sorts in components)

    def search(self, budget: Budget, work: int) -> Refutation | None:
        """Takes at most `work`, and leaves some of the budget for shrinking and for others."""
        failure = self._search.find(budget, min(work, budget.work_left * 3 // 4))
        if failure is None:
            return None
        return _refutation(self._obligation, self._interpreter, failure, budget)

    def _test(self, row: Row, budget: Budget) -> Failure | None:
        interpreter = self._interpreter
        values = dict(zip(interpreter.variables, row, strict=True))
        given = Input(values, enters_locals=self._enters_locals)
        for variation in self._variations:
            failure = failure_of(interpreter, given, budget, variation)
            if failure is not None or not interpreter.has_uninterpreted:
                return failure
        return None


def search(
    obligation: Obligation, budget: Budget, work: int = tuning.LONG_TEST_WORK
) -> Refutation | None:
    """One search of a new `Refuter`, on at most half of the budget."""
    return Refuter(obligation).search(budget, min(work, budget.work_left // 2))


def shrunk(
    obligation: Obligation, given: Input, fits: Callable[[Results], bool], budget: Budget
) -> Input:
    """A failing input that is no larger, and whose interpretation `fits` accepts."""
    interpreter = interpreter_for(obligation)
    failure = failure_of(interpreter, given, budget)
    return given if failure is None else Shrinker(interpreter, budget, fits).shrunk(failure).input


def describe(obligation: Obligation, given: Input) -> Counterexample:
    """Prints an input without running it."""
    interpreter, program = interpreter_for(obligation), obligation.program
    values = interpreter.completed(given).values
    inputs = (Binding(v, show(values[v], s, program)) for v, s in interpreter.variables.items())
    calls = islice(given.interpretation.items(), _SHOWN_CALLS)
    return Counterexample(tuple(inputs), tuple(_call_value(program, *call) for call in calls))


def _call_value(program: Program, call: UninterpretedCall, result: Value) -> CallValue:
    pairs = zip((*call.args, result), signature(program, call), strict=True)
    *args, value = (show(*pair, program) for pair in pairs)
    return CallValue(call.function, tuple(args), value)


def _refutation(
    obligation: Obligation, interpreter: Interpreter, failure: Failure, budget: Budget
) -> Refutation:
    with suppress(OutOfBudget):
        failure = Shrinker(interpreter, budget).innermost(failure)
        # Other arguments would need other results, which only the solver can fit to axioms.
        if not any(interpreter.is_bound(call.function) for call in failure.run.interpretation):
            extra = min(tuning.RUNS_TO_SHRINK * failure.cost, tuning.MOST_SHRINKING_WORK)
            work = tuning.SHRINKING_WORK + max(extra, 2 * failure.cost)
            share = budget.portion(min(work, budget.work_left // 2))
            failure = Shrinker(interpreter, share).shrunk(failure)
    return Refutation(_counterexample(obligation, failure), failure.input)


def _counterexample(obligation: Obligation, failure: Failure) -> Counterexample:
    program, frame = obligation.program, failure.run.frame
    function, types, inputs = frame.function, frame.types, failure.input.values
    scopes = failure.run.scopes
    taken = {Variable(it.function, param.index) for it in scopes for param in it.params}
    lambdas = [scope for scope in scopes if isinstance(scope.binder, Lambda)]
    own, changed, values = [], [], frame.variables()
    if function.outputs and isinstance(result := values.pop(function.result, None), Data):
        # The source returns the first part. The others are its arguments, as it leaves them.
        values[replace(function.result, sort=function.result.sort.args[0])] = result.fields[0]
        for position, value in zip(function.outputs, result.fields[1:], strict=True):
            param = function.params[position]
            text = show(value, substitute(param.sort, types), program, _LOCAL_LENGTH)
            changed.append(Binding(Variable(function.name, param.index), text))
    for var, value in values.items():
        variable = Variable(function.name, var.index)
        is_captured_input = var in function.params and any(value is v for v in inputs.values())
        if variable not in taken and not is_captured_input:
            text = show(value, substitute(var.sort, types), program, _LOCAL_LENGTH)
            own.append(Binding(variable, text))
    described = describe(obligation, failure.input)
    return replace(
        described,
        inputs=tuple(binding for binding in described.inputs if binding.variable in taken),
        locals=tuple(own),
        changed=tuple(changed),
        path=frame.path(),
        applied=tuple(Variable(it.function, p.index) for it in lambdas for p in it.params),
        escapes=bool(lambdas),
        iteration=failure.run.iteration,
        false_parts=false_parts(obligation, failure.run),
    )
