"""A failing run, step by step."""

from __future__ import annotations

from collections import deque
from dataclasses import replace
from enum import StrEnum
from typing import assert_never

from consequent.ide.vocabulary import Vocabulary
from consequent.interpreter import Event, EventKind, Failed
from consequent.ir.expressions import children
from consequent.ir.paths import loop_choice, own_parameters
from consequent.ir.printing import show
from consequent.ir.program import Role
from consequent.ir.runs import Place, Variable
from consequent.ir.sorts import substitute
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


class Recorder:
    """Watches a run, and keeps its last steps."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._events: deque[_Noted] = deque(maxlen=MAX_STEPS - 1)
        self._count = 0
        self._open: list[_Noted] = []  # how each frame on the stack was entered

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
        steps = [self._step(it) for it in self._events]
        own = [
            it.depth for it in self._events if it.event.frame.registers is failure.frame.registers
        ]
        depth = own[-1] if own else steps[-1].depth if steps else 0
        place = Place(failure.target.function, failure.target.site)
        steps.append(TraceStep(place, depth, StepKind.FAILURE, f"fails: {message}"))
        return Trace(tuple(steps), self._count - len(self._events))

    def _is_shown(self, event: Event) -> bool:
        function = event.frame.function
        if event.kind is EventKind.BIND:
            return any(
                self._vocabulary.variable(Variable(function.name, it.index))
                for it in event.variables
            )
        if function.role is not Role.LOOP or event.kind is EventKind.ENTER:
            return True
        # The next iteration, or the end of the loop, shows how its test came out.
        choice = loop_choice(function)
        outcomes = [it.site for it in children(choice)] if choice else []
        return event.kind is EventKind.BRANCH and event.site not in outcomes

    def _note_end(self, event: Event) -> None:
        """What began like one more iteration was only the last test."""
        choice, last = loop_choice(event.frame.function), self._events[-1]
        if choice and choice.otherwise.site == event.site and last.event is self._open[-1].event:
            self._events[-1] = replace(last, is_end=True)

    def _step(self, noted: _Noted) -> TraceStep:
        event = noted.event
        function, values, types = event.frame.function, event.frame.values(), event.frame.types
        if noted.iteration:
            event = replace(event, variables=own_parameters(self._vocabulary.program, function))
        texts = [
            show(
                values[v.index], substitute(v.sort, types), self._vocabulary.program, _VALUE_LENGTH
            )
            for v in event.variables
        ]
        labels = (
            self._vocabulary.variable(Variable(function.name, v.index)) for v in event.variables
        )
        bindings = ", ".join(
            text if label is None else f"{label} = {text}"
            for label, text in zip(labels, texts, strict=True)
        )
        name = self._vocabulary.function(function.name).name
        name = f"{name}.invariant" if function.role is Role.INVARIANT else name
        match event.kind:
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
                kind, text = StepKind.RETURN, f"{name} returns {texts[0]}"
            case _:
                assert_never(event.kind)
        return TraceStep(Place(function.name, event.site), noted.depth, kind, text)
