"""A failing run, step by step."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass
from enum import StrEnum
from typing import assert_never

from consequent.ide.vocabulary import Vocabulary
from consequent.interpreter import Event, EventKind, Failed
from consequent.ir.printing import show
from consequent.ir.program import Role
from consequent.ir.runs import Place, Variable
from consequent.ir.sorts import substitute

MAX_STEPS = 400
_VALUE_LENGTH = 80


class StepKind(StrEnum):
    CALL = "call"
    VALUE = "value"
    BRANCH = "branch"
    RETURN = "return"
    FAILURE = "failure"


@dataclass(frozen=True, slots=True)
class TraceStep:
    place: Place
    depth: int  # of calls; the function that the run starts in has 0
    kind: StepKind
    text: str  # one line of plain text: "drop(n = 1, xs = List(0))"


@dataclass(frozen=True, slots=True)
class Trace:
    steps: tuple[TraceStep, ...] = ()
    omitted: int = 0  # how many steps came before these


class Recorder:
    """Watches a run, and keeps its last steps."""

    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._events: deque[Event] = deque(maxlen=MAX_STEPS - 1)
        self._count = 0

    def observe(self, event: Event) -> None:
        function = event.frame.function.name
        if event.kind is not EventKind.BIND or any(
            self._vocabulary.variable(Variable(function, it.index)) for it in event.variables
        ):
            self._events.append(event)
            self._count += 1

    def trace(self, failure: Failed, message: str) -> Trace:
        steps = [self._step(event) for event in self._events]
        own = [e.depth for e in self._events if e.frame.registers is failure.frame.registers]
        depth = own[-1] if own else steps[-1].depth if steps else 0
        place = Place(failure.target.function, failure.target.site)
        steps.append(TraceStep(place, depth, StepKind.FAILURE, f"fails: {message}"))
        return Trace(tuple(steps), self._count - len(self._events))

    def _step(self, event: Event) -> TraceStep:
        function, values, types = event.frame.function, event.frame.values(), event.frame.types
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
        return TraceStep(Place(function.name, event.site), event.depth, kind, text)
