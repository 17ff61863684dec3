"""A failing run, step by step."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from consequent.logic.runs import Place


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
