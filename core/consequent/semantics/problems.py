"""What is wrong with a file, and the edits that would mend it."""

from __future__ import annotations

from enum import StrEnum

from consequent.records import record
from consequent.syntax.span import Span


class Severity(StrEnum):
    """How bad a problem is."""

    ERROR = "error"  # of syntax or types
    UNSUPPORTED = "unsupported"
    WARNING = "warning"


@record
class Edit:
    """A replacement of a span of text."""

    span: Span
    text: str


@record
class QuickFix:
    """The edits that mend a problem, with a title for the editor's menu."""

    title: str
    edits: tuple[Edit, ...]


@record
class Problem:
    """A diagnostic of the front end, located in a file."""

    severity: Severity
    span: Span
    message: str
    fixes: tuple[QuickFix, ...] = ()
    # If it only follows from a problem in another of the user's definitions: that one's name.
    cause: Span | None = None
