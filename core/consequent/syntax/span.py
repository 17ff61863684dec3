"""Ranges of source text."""

from __future__ import annotations

from consequent.records import record


@record(order=True)
class Span:
    """`text[start:end]` of the file with this `path`, in code points."""

    path: str
    start: int
    end: int
