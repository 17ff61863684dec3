"""Spans as paths, lines and columns."""

from __future__ import annotations

import os
from collections.abc import Callable, Sequence

from consequent.records import record
from consequent.syntax.lines import LineIndex
from consequent.syntax.span import Span
from consequent.workspace.documents import normal_path


@record
class Location:
    """Lines and columns count from 1, columns in code points. The end is exclusive."""

    path: str
    line: int
    column: int
    end_line: int
    end_column: int

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


def relative_to(root: str, path: str) -> str | None:
    """None for a path that is not under `root`."""
    prefix = os.path.join(normal_path(root), "")
    return path.removeprefix(prefix) if path.startswith(prefix) else None


class Places:
    def __init__(self, text_of: Callable[[str], str], arguments: Sequence[str]) -> None:
        self._text_of = text_of
        self._arguments = {normal_path(argument): argument for argument in arguments}
        self._lines: dict[str, LineIndex] = {}
        self._shown: dict[str, str] = {}

    def lines(self, path: str) -> LineIndex:
        if path not in self._lines:
            self._lines[path] = LineIndex(self._text_of(path))
        return self._lines[path]

    def locate(self, span: Span) -> Location:
        lines = self.lines(span.path)
        start, end = lines.position(span.start), lines.position(span.end)
        path = self.shown(span.path)
        return Location(path, start.line + 1, start.column + 1, end.line + 1, end.column + 1)

    def shown(self, path: str) -> str:
        """The path as the user would write it: starting as their argument did."""
        if path not in self._shown:
            self._shown[path] = self._arguments.get(path) or self._below_argument(path)
        return self._shown[path]

    def _below_argument(self, path: str) -> str:
        for folder, argument in self._arguments.items():
            if (rest := relative_to(folder, path)) is not None:
                return os.path.normpath(os.path.join(argument, rest))
        return relative_to(os.curdir, path) or path
