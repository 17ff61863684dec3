"""What is wrong with a file, and the edits that would mend it."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from consequent.syntax.span import Span


class Severity(StrEnum):
    ERROR = "error"  # of syntax or types
    UNSUPPORTED = "unsupported"
    WARNING = "warning"


@dataclass(frozen=True, slots=True)
class Edit:
    span: Span
    text: str


@dataclass(frozen=True, slots=True)
class QuickFix:
    title: str
    edits: tuple[Edit, ...]


@dataclass(frozen=True, slots=True)
class Problem:
    severity: Severity
    span: Span
    message: str
    fixes: tuple[QuickFix, ...] = ()
    # If it only follows from a problem in another of the user's definitions: that one's name.
    cause: Span | None = None
