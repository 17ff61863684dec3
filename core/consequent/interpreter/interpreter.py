"""One run, from an input to a result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, partial
from random import Random
from typing import cast

from consequent.interpreter.code import CheckFailed, Closure, Event, EventKind, Frame, InputRejected
from consequent.interpreter.compiler import Compiler
from consequent.interpreter.machine import MAX_CALL_DEPTH
from consequent.interpreter.narrowing import Unchosen
from consequent.interpreter.native import SOME_PRECONDITION, NativeCode, OutOfFuel
from consequent.interpreter.oracle import ForallDecider
from consequent.interpreter.results import Failed, GaveUp, Rejected, Result, Returned
from consequent.interpreter.runtime import Runtime
from consequent.ir.budget import Budget
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Program
from consequent.ir.runs import Input, Target, UninterpretedCall, Variable
from consequent.ir.sorts import Kind, Sort, type_variable
from consequent.ir.values import ArrayValue, Data, ListValue, Table, Undecided, Value, functions_in

_USUAL_DEPTH = 20_000
_LARGE = 400


class Interpreter:
    """Keeps its compiled code between runs. A run that spends its budget raises `OutOfBudget`.

    Every check is made, but termination only at a `target` of that kind: by its measure, or
    without one, by watching the `cycle` for a call that needs its own result. Functions that the
    `axioms` mention get no results but those of the input.
    """

    def __init__(
        self,
        program: Program,
        target: Target | None = None,
        *,
        cycle: Sequence[str] = (),
        axioms: Sequence[str] = (),
        overflow_checks: bool = True,
        decide_forall: ForallDecider | None = None,
        observer: Callable[[Event], None] | None = None,
    ) -> None:
        self.target = target
        self._runtime: Runtime = Runtime(
            program,
            target,
            cycle,
            axioms,
            overflow_checks,
            decide_forall,
            observer,
            lambda function: Compiler(self._runtime, function).compile(),
        )
        self.domains = self._runtime.oracle.domains
        self.variables = {
            Variable(scope.function, param.index): param.sort
            for scope in self._runtime.scopes
            for param in scope.params
        }

    def is_bound(self, function: str) -> bool:
        """Whether an axiom may restrict the function's results."""
        return self._runtime.oracle.is_bound(function)

    @property
    def has_uninterpreted(self) -> bool:
        """Whether the last run took a result for a function without a body."""
        return bool(self._runtime.oracle.interpretation)

    def completed(self, given: Input) -> Input:
        """With the smallest value for each of the target's `variables` that it leaves out."""
        if self.variables.keys() <= given.values.keys():
            return given
        missing = {
            variable: self.domains[sort].smallest
            for variable, sort in self.variables.items()
            if variable not in given.values
        }
        return replace(given, values={**given.values, **missing})

    def run(self, given: Input, budget: Budget, variation: Random | None = None) -> Result:
        """Toward the target. With `variation`, missing results are not always the smallest."""
        given = self.completed(given)

        def start() -> Value:
            self._runtime.machine.find_deepest = partial(self._depth_for, given)
            self._admit([(given.values[v], sort) for v, sort in self.variables.items()])
            root = self._runtime.scopes[0]
            args = [given.values[Variable(root.function, param.index)] for param in root.params]
            return self._apply_returned(self._call(root.function, args, None), given)

        return self._guarded(start, given, budget, variation)

    def may_fail(self, row: Sequence[Value], budget: Budget, work: int) -> bool:
        """False if a quick run on these values of the `variables` does not fail at the target.

        A run that needs more than `work` does not count. If True, only `run` can tell.
        """
        if self.target is None or not self._can_screen:
            return True
        try:
            self.native.call(self._runtime.scopes[0].function, row, budget, work)
        except CheckFailed as failure:
            is_call = self.target.kind is CheckKind.PRECONDITION
            return failure.target == self.target or (
                is_call and failure.target is SOME_PRECONDITION
            )
        except Undecided:
            return True
        except (InputRejected, OutOfFuel):
            pass
        return False

    @cached_property
    def native(self) -> NativeCode:
        return NativeCode(self._runtime.program, overflow_checks=self._runtime.overflow_checks)

    @cached_property
    def _can_screen(self) -> bool:
        """Whether a plain call of the outermost function makes the check."""
        runtime, target = self._runtime, self.target
        return (
            target is not None
            and target.kind not in (CheckKind.TERMINATION, CheckKind.CONSISTENCY)
            and len(runtime.scopes) == 1
            and not runtime.needs_measure(runtime.program.functions[target.function])
        )

    def call(
        self,
        function: str,
        args: Sequence[Value],
        budget: Budget,
        type_args: tuple[Sort, ...] | None = None,
        interpretation: Mapping[UninterpretedCall, Value] | None = None,
    ) -> Result:
        """Runs any function, on arguments that are taken to be valid."""
        given = Input({}, {} if interpretation is None else interpretation)
        return self._guarded(lambda: self._call(function, args, type_args), given, budget)

    def apply(
        self,
        closure: Closure,
        args: Sequence[Value],
        budget: Budget,
        interpretation: Mapping[UninterpretedCall, Value],
    ) -> tuple[Result, Frame]:
        """Runs a lambda, and gives the frame in which it ran too."""
        registers = closure.registers.copy()
        for register, value in zip(closure.parameters, args, strict=True):
            registers[register] = value
        run = partial(self._runtime.machine.run, registers, closure.start)
        return self._guarded(run, Input({}, interpretation), budget), Frame(registers)

    def accepts(self, value: Value, sort: Sort, budget: Budget) -> bool:
        """Whether its ranges, narrowings and class invariants were seen to hold."""
        validator = self._runtime.oracle.validator
        result = self._guarded(lambda: validator.accepts(value, sort), Input({}), budget)
        return result == Returned(True)

    def _apply_returned(self, result: Value, given: Input) -> Value:
        """Applies the lambdas around the target that have escaped in the result."""
        runtime = self._runtime
        for scope in runtime.scopes:
            if not scope.is_in_result or scope.binder is None:
                continue
            # One of the same type may be a wrapper around it.
            alike = [it for it in _closures_in(result) if it.sort == scope.binder.sort]
            closure = min(alike, key=lambda it: it.node is not scope.binder, default=None)
            if closure is not None:
                runtime.entered.append(scope)
                registers = closure.registers.copy()
                for register, param in zip(closure.parameters, scope.params, strict=True):
                    registers[register] = given.values[Variable(scope.function, param.index)]
                runtime.observe(EventKind.ENTER, closure.node.site, closure.node.params, registers)
                result = runtime.machine.run(registers, closure.start)
        return result

    def _depth_for(self, given: Input) -> int:
        """A run on small values that recurses very deeply is all but sure never to return."""
        parts = [self._largest_literal, *given.values.values(), *given.interpretation.values()]
        scale = 0
        for part in parts:
            if isinstance(part, Unchosen):
                continue  # it is small, and reading it would choose it
            if isinstance(part, Data):
                parts += part.fields
            elif isinstance(part, ListValue | frozenset) and len(part) < _LARGE:
                parts += part
            elif isinstance(part, ArrayValue):
                parts += (len(part), *part.values)
            elif isinstance(part, Table):
                parts += (part.default, *(result for _, result in part.points))
            elif not isinstance(part, int | str):
                return MAX_CALL_DEPTH
            scale = max(scale, len(parts), abs(part) if isinstance(part, int) else 0)
            if scale >= _LARGE:
                return MAX_CALL_DEPTH
        return min(_USUAL_DEPTH + 4 * scale**2, MAX_CALL_DEPTH)

    @cached_property
    def _largest_literal(self) -> int:
        numbers = cast("list[int]", self.domains.literals.get(Kind.BIG_INT, []))
        return max(map(abs, numbers), default=0)

    def _admit(self, inputs: list[tuple[Value, Sort]]) -> None:
        try:
            valid = all(self._runtime.oracle.validator.accepts(*pair) for pair in inputs)
        except CheckFailed:
            valid = False
        if not valid:
            raise InputRejected("an invariant is false")

    def _call(self, name: str, args: Sequence[Value], types: tuple[Sort, ...] | None) -> Value:
        procedure = self._runtime.procedure(name)
        if types is None:
            types = tuple(map(type_variable, procedure.function.type_params))
        registers = procedure.frame(types, tuple(args))
        result = self._runtime.machine.run(registers, procedure.start)
        target = self.target
        if target is not None and target.kind is CheckKind.CONSISTENCY and result is False:
            raise CheckFailed(target, registers)
        return result

    def _guarded(
        self,
        action: Callable[[], Value],
        given: Input,
        budget: Budget,
        variation: Random | None = None,
    ) -> Result:
        runtime = self._runtime
        runtime.reset(given, budget)
        runtime.oracle.variation = variation
        result: Result
        try:
            result = Returned(action())
        except CheckFailed as failed:
            failure = runtime.blamed(failed)
            frame = Frame(failure.registers or [])
            interpretation, scopes = runtime.oracle.interpretation, tuple(runtime.entered)
            result = Failed(failure.target, frame, interpretation, scopes, runtime.iteration(frame))
        except InputRejected as rejection:
            result = Rejected(str(rejection))
        except Undecided as doubt:
            result = GaveUp(str(doubt))
        except RecursionError:  # Python's own comparison of sets, nested in sets
            result = GaveUp("a value is nested too deeply")
        finally:
            runtime.machine.stack.clear()
        runtime.machine.pay()
        return result


def _closures_in(value: Value) -> list[Closure]:
    return [function for function in functions_in(value) if isinstance(function, Closure)]
