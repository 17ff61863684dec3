"""The messages that `docs/protocol.md` adds to LSP. They are sent with camel-case keys."""

from __future__ import annotations

import attrs
from lsprotocol import types

STATUS = "consequent/status"
RUN = "consequent/run"
STATISTICS = "consequent/statistics"
SHOW_RUN = "consequent.showRun"
APPLY_EDIT = "consequent.applyEdit"

RUNNING = "running"


@attrs.frozen
class DeclarationStatus:
    name: str
    range: types.Range
    full_range: types.Range
    verdict: str


@attrs.frozen
class StatusParams:
    uri: str
    version: int | None
    declarations: list[DeclarationStatus]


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
