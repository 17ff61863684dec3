"""The messages that `docs/protocol.md` adds to LSP. They are sent with camel-case keys."""

from __future__ import annotations

from typing import NotRequired, TypedDict

import attrs
from lsprotocol import types

STATUS = "consequent/status"
RUN = "consequent/run"
STATISTICS = "consequent/statistics"
SHOW_RUN = "consequent.showRun"
APPLY_EDIT = "consequent.applyEdit"
CHECK_AGAIN = "consequent.checkAgain"
CHECK_LONGER = "consequent.checkWithLargerBudget"
CHECK_WORKSPACE = "consequent.checkWorkspace"
GOAL_AT = "consequent.goalAt"
COMMANDS = (SHOW_RUN, APPLY_EDIT, CHECK_AGAIN, CHECK_LONGER, CHECK_WORKSPACE, GOAL_AT)

RUNNING = "running"
WAITING = "waiting"  # for a save


# A status goes out with each keystroke and can list thousands, so it is JSON from the start.


class PlainPosition(TypedDict):
    line: int
    character: int


class PlainRange(TypedDict):
    start: PlainPosition
    end: PlainPosition


class DeclarationStatus(TypedDict):
    name: str
    range: PlainRange
    fullRange: PlainRange
    verdict: str
    causedElsewhere: NotRequired[bool]


class StatusParams(TypedDict):
    uri: str
    version: int | None
    declarations: list[DeclarationStatus]


class GoalBlock(TypedDict):
    kind: str
    text: NotRequired[str]
    verdict: NotRequired[str]
    items: NotRequired[list[str]]
    rows: NotRequired[list[dict[str, str]]]


class GoalResult(TypedDict):
    markdown: str
    blocks: list[GoalBlock]
    failure: PlainRange | None  # where code actions for it can be asked for


@attrs.frozen
class RunInput:
    name: str
    value: str


@attrs.frozen
class RunStep:
    depth: int
    kind: str
    text: str
    location: types.Location | None


@attrs.frozen
class RunParams:
    title: str
    uri: str
    inputs: list[RunInput]
    steps: list[RunStep]
    picture: str


@attrs.frozen
class Statistics:
    solved: int
    cached: int
    type_checked: int
