"""A failing run, step by step."""

from __future__ import annotations

from collections import deque
from dataclasses import replace
from enum import StrEnum
from functools import cache
from typing import assert_never, cast

from consequent.ide.vocabulary import Vocabulary
from consequent.interpreter import Event, EventKind, Failed, Frame
from consequent.ir.expressions import (
    Block,
    Call,
    CheckKind,
    Cond,
    Expr,
    Let,
    Select,
    children,
    walk,
)
from consequent.ir.paths import locate, loop_choice, own_parameters
from consequent.ir.printing import show
from consequent.ir.program import Role
from consequent.ir.runs import Place, Variable
from consequent.ir.sorts import substitute
from consequent.ir.values import Data
from consequent.records import record

MAX_STEPS = 400
_VALUE_LENGTH = 80


class StepKind(StrEnum):
    CALL = "call"
    VALUE = "value"
    BRANCH = "branch"
    RETURN = "return"
    FAILURE = "failure"


@record
class TraceStep:
    place: Place
    depth: int  # of calls; the function that the run starts in has 0
    kind: StepKind
    text: str  # one line of plain text: "drop(n = 1, xs = List(0))"


@record
class Trace:
    steps: tuple[TraceStep, ...] = ()
    omitted: int = 0  # how many steps came before these


@record
class _Noted:
    event: Event
    depth: int  # as it is shown
    iteration: int = 0  # if the event starts one
    is_end: bool = False  # the loop's test is false there
    is_cut_short: bool = False  # the loop's invariant is false there


class Recorder:
    """Watches a run, and keeps its last steps."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._events: deque[_Noted] = deque(maxlen=MAX_STEPS - 1)
        self._count = 0
        self._open: list[_Noted] = []  # how each frame on the stack was entered
        self._loop_tests = cache(self._find_loop_tests)

    def observe(self, event: Event) -> None:
        function = event.frame.function
        is_entry = event.kind is EventKind.ENTER and event.site == function.result.site
        while self._open and self._open[-1].event.depth >= event.depth + (not is_entry):
            self._open.pop()
        outer = self._open[-1] if self._open else _Noted(event, event.depth)
        noted = _Noted(event, outer.depth + event.depth - outer.event.depth)
        if is_entry and function.role is Role.LOOP:
            # An iteration is a call of the loop by itself, but it is shown beside the one before.
            is_next = outer.event.frame.function is function and outer.iteration
            noted = (
                _Noted(event, outer.depth, outer.iteration + 1)
                if is_next
                else replace(noted, iteration=1)
            )
        # Only the implementation that a dispatcher picks is shown, in the dispatcher's place.
        is_dispatch = function.dispatches and event.depth > 0
        if is_entry:
            self._open.append(replace(noted, depth=noted.depth - is_dispatch))
        elif event.kind is EventKind.BRANCH and outer.iteration:
            self._note_end(event)
        if self._is_shown(event) and not is_dispatch:
            self._events.append(noted)
            self._count += 1

    def trace(self, failure: Failed, message: str) -> Trace:
        steps = self._steps()
        if self._events and self._events[-1].iteration and self._breaks_invariant(failure):
            steps[-1] = self._step(replace(self._events[-1], is_cut_short=True))
        own = [
            it.depth for it in self._events if it.event.frame.registers is failure.frame.registers
        ]
        depth = own[-1] if own else steps[-1].depth if steps else 0
        place = Place(failure.target.function, failure.target.site)
        steps.append(TraceStep(place, depth, StepKind.FAILURE, f"fails: {message}"))
        return Trace(tuple(steps), self._count - len(self._events))

    def _steps(self) -> list[TraceStep]:
        """After an `if` or a loop, each `var` is bound again. That is left out if it is no news."""
        steps: list[TraceStep] = []
        calls: list[dict[str | None, str]] = []  # for each open one, the values shown so far
        for noted in self._events:
            event, step = noted.event, self._step(noted)
            if not calls or (step.kind is StepKind.CALL and not noted.iteration):
                calls.append({})
            bindings = dict(self._bindings(noted))
            if not (bindings.items() <= calls[-1].items() and _is_rebinding(event)):
                steps.append(step)
            calls[-1].update(bindings)
            if event.kind is EventKind.RETURN and len(calls) > 1:
                calls.pop()
        return steps

    def _breaks_invariant(self, failure: Failed) -> bool:
        if failure.target.kind is not CheckKind.PRECONDITION:
            return False
        function = self._vocabulary.program.functions[failure.target.function]
        return self._is_loop_call(locate(function, failure.target)[0][-1])

    def _is_loop_call(self, node: Expr) -> bool:
        return isinstance(node, Call) and self._vocabulary.program.functions[node.function].is_loop

    def _is_shown(self, event: Event) -> bool:
        function = event.frame.function
        if event.kind is EventKind.BIND:
            return any(
                self._vocabulary.variable(Variable(function.name, it.index))
                for it in event.variables
            )
        if event.kind is EventKind.BRANCH:
            # The next iteration, or the end of the loop, shows how its test came out.
            return event.site not in self._loop_tests(function.name)
        return function.role is not Role.LOOP or event.kind is EventKind.ENTER

    def _find_loop_tests(self, name: str) -> set[int]:
        """The sites of the branches that the test of a loop chooses between."""
        function = self._vocabulary.program.functions[name]
        choices = [it for it in walk(*function.expressions()) if isinstance(it, Cond)]
        tests = [it for it in choices if self._is_first_test(it, name)]
        tests += filter(None, [loop_choice(function)] if function.role is Role.LOOP else [])
        return {part.site for choice in tests for part in children(choice)}

    def _is_first_test(self, choice: Cond, function: str) -> bool:
        entered = choice.branches[0].body
        return self._is_loop_call(entered) and cast(Call, entered).function != function

    def _note_end(self, event: Event) -> None:
        """What began like one more iteration was only the last test."""
        choice, last = loop_choice(event.frame.function), self._events[-1]
        if choice and choice.otherwise.site == event.site and last.event is self._open[-1].event:
            self._events[-1] = replace(last, is_end=True)

    def _bindings(self, noted: _Noted) -> list[tuple[str | None, str]]:
        """The name and the value of each variable that the step shows."""
        frame, program = noted.event.frame, self._vocabulary.program
        function, values = frame.function, frame.values()
        variables = own_parameters(program, function) if noted.iteration else noted.event.variables
        return [
            (
                self._vocabulary.variable(Variable(function.name, it.index)),
                show(values[it.index], substitute(it.sort, frame.types), program, _VALUE_LENGTH),
            )
            for it in variables
        ]

    def _returned(self, frame: Frame, name: str) -> str:
        """A function that changes its arguments gives their new values after its own result."""
        function, program = frame.function, self._vocabulary.program
        value, sort = frame.values()[function.result.index], function.result.sort
        parts = (
            zip(cast(Data, value).fields, sort.args, strict=True)
            if function.outputs
            else [(value, sort)]
        )
        own, *others = (
            show(it, substitute(of, frame.types), program, _VALUE_LENGTH) for it, of in parts
        )
        changed = (
            f", and leaves {self._vocabulary.name(function, function.params[at]) or '_'} = {text}"
            for at, text in zip(function.outputs, others, strict=True)
        )
        return f"{name} returns {own}{''.join(changed)}"

    def _step(self, noted: _Noted) -> TraceStep:
        event, function = noted.event, noted.event.frame.function
        bindings = ", ".join(
            text if label is None else f"{label} = {text}" for label, text in self._bindings(noted)
        )
        name = self._vocabulary.function(function.name).name
        name = f"{name}.invariant" if function.role is Role.INVARIANT else name
        match event.kind:
            case EventKind.ENTER if noted.is_cut_short:
                done = noted.iteration - 1
                moment = f"after iteration {done}" if done else "before the loop"
                kind, text = StepKind.VALUE, f"{moment}: {bindings}".rstrip(": ")
            case EventKind.ENTER if noted.is_end:
                kind, text = StepKind.RETURN, f"the loop ends: {bindings}".rstrip(": ")
            case EventKind.ENTER if noted.iteration:
                kind, text = StepKind.CALL, f"iteration {noted.iteration}: {bindings}".rstrip(": ")
            case EventKind.ENTER if event.site == function.result.site:
                kind, text = StepKind.CALL, f"{name}({bindings})"
            case EventKind.ENTER:
                kind, text = StepKind.VALUE, f"with {bindings}"
            case EventKind.BIND:
                kind, text = StepKind.VALUE, bindings
            case EventKind.BRANCH:
                kind, text = StepKind.BRANCH, "takes this branch"
            case EventKind.RETURN:
                kind, text = StepKind.RETURN, self._returned(event.frame, name)
            case _:
                assert_never(event.kind)
        return TraceStep(Place(function.name, event.site), noted.depth, kind, text)


def _is_rebinding(event: Event) -> bool:
    """Whether it takes a value out of a choice or a tuple, where that value was shown before."""
    if event.kind is not EventKind.BIND:
        return False
    blocks = (it for it in walk(*event.frame.function.expressions()) if isinstance(it, Block))
    lets = (step for block in blocks for step in block.steps if isinstance(step, Let))
    bound = {it.index for it in event.variables}
    return any(it.variable.index in bound and isinstance(it.value, Cond | Select) for it in lets)
