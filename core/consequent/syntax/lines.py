"""Offsets to lines and columns, and back."""

from __future__ import annotations

from bisect import bisect_right
from enum import StrEnum
from itertools import accumulate, repeat
from operator import add
from typing import NamedTuple

from consequent.syntax.edits import changed_range


class Encoding(StrEnum):
    """What a column counts. The values are LSP's."""

    UTF8 = "utf-8"
    UTF16 = "utf-16"
    CODE_POINTS = "utf-32"


class Position(NamedTuple):
    """A line and a column. Both count from 0."""

    line: int
    column: int


def _width(text: str, encoding: Encoding) -> int:
    if encoding is Encoding.CODE_POINTS or text.isascii():
        return len(text)
    if encoding is Encoding.UTF8:
        return len(text.encode("utf-8", "surrogatepass"))
    return len(text.encode("utf-16-le", "surrogatepass")) // 2


def _line_lengths(text: str) -> list[int]:
    # This is several times quicker than a search.
    *ended, last = text.replace("\r\n", " \n").replace("\r", "\n").split("\n")
    return [*map(add, map(len, ended), repeat(1)), len(last)]


class LineIndex:
    """The lines of a text. Only LF, CRLF and CR end one. Offsets are in code points."""

    def __init__(self, text: str, lengths: list[int] | None = None) -> None:
        """`lengths` are those of the lines with their ends, if they are known."""
        self.text = text
        self._lengths = _line_lengths(text) if lengths is None else lengths
        self._starts = list(accumulate(self._lengths, initial=0))
        del self._starts[-1]

    def edited(self, text: str) -> LineIndex:
        """The index of a later version of the text. Only the lines that differ are cut again."""
        start, end = changed_range(self.text, text)
        # From the line before, which may end in a CR that the edit joins to an LF.
        first = max(bisect_right(self._starts, start) - 2, 0)
        after = bisect_right(self._starts, end)
        stop = self.line_start(after) + len(text) - len(self.text)
        middle = _line_lengths(text[self._starts[first] : stop])
        if after < self.line_count:
            del middle[-1]  # the empty line after the last line end
        lengths = self._lengths.copy()
        lengths[first:after] = middle
        return LineIndex(text, lengths)

    @property
    def line_count(self) -> int:
        return len(self._starts)

    def line_start(self, line: int) -> int:
        """The end of the text for a line past the last."""
        return self._starts[max(line, 0)] if line < len(self._starts) else len(self.text)

    def line_text(self, line: int) -> str:
        """The text of the line, without its line end."""
        return self.text[self.line_start(line) : self.line_start(line + 1)].rstrip("\r\n")

    def position(self, offset: int, encoding: Encoding = Encoding.CODE_POINTS) -> Position:
        offset = min(max(offset, 0), len(self.text))
        line = bisect_right(self._starts, offset) - 1
        before = self.text[self._starts[line] : offset].rstrip("\r")
        return Position(line, _width(before, encoding))

    def offset(self, line: int, column: int, encoding: Encoding = Encoding.CODE_POINTS) -> int:
        """A column past its line means the line's end; one inside a character, its start."""
        text = self.line_text(line)
        within = bisect_right(
            range(1, len(text) + 1), column, key=lambda length: _width(text[:length], encoding)
        )
        return self.line_start(line) + within
