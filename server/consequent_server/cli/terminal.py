"""Writing to whatever is at the other end: a terminal of any kind, a pipe or a file."""

from __future__ import annotations

import os
import re
import select
import sys
import unicodedata
from collections.abc import Iterable, Sequence
from typing import TextIO

from consequent.vcgen.outcome import Verdict

Segment = str | tuple[str, str]  # text, or text with one of rich's styles
Line = Sequence[Segment]

_TAB = "    "

# Controls, and what reorders or breaks a line: a file's text must not drive the terminal.
_UNSAFE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")

_ASCII_SIGNS = {
    **{"≥": ">=", "≤": "<=", "≠": "!=", "∧": "&&", "∨": "||", "¬": "!", "⇒": "==>", "→": "->"},
    **{"⊆": "subsetOf", "∪": "++", "∩": "&", "∖": "--", "∈": "in", "∉": "not in", "∅": "{}"},
    **{"⪯": "isSuffixOf", "⊓": "commonSuffix", "σ": "suffixes", "τ": "content", "ε": "Nil"},
    **{"∀": "forall ", "∃": "exists ", "…": "...", "·": "*", "−": "-", "⇔": "<=>"},
}

VERDICT_STYLES = {
    Verdict.ERROR: "bold red",
    Verdict.UNSUPPORTED: "bold magenta",
    Verdict.REFUTED: "bold red",
    Verdict.WEAK: "bold yellow",
    Verdict.UNKNOWN: "bold yellow",
    Verdict.CONDITIONAL: "bold yellow",
    Verdict.UNSOLVABLE: "bold cyan",
    Verdict.SOLVABLE: "bold cyan",
    Verdict.TRUSTED: "bold blue",
    Verdict.PROVED: "bold green",
}


def escaped(text: str) -> str:
    """One line, with its control characters spelled as in Scala."""
    return _UNSAFE.sub(lambda found: _escape(found[0]), text.replace("\t", _TAB))


def _escape(character: str) -> str:
    units = character.encode("utf-16-be", "surrogatepass").hex(" ", 2).split()
    return "".join(f"\\u{unit}" for unit in units)


def plain(line: Line) -> str:
    return "".join(segment if isinstance(segment, str) else segment[0] for segment in line)


def complain(message: str) -> None:
    Terminal(sys.stderr).write([[("consequent: ", "bold red"), message]])


class Terminal:
    def __init__(self, stream: TextIO) -> None:
        self.stream = stream
        self.is_interactive = stream.isatty() and os.environ.get("TERM") != "dumb"
        wants_colour = self.is_interactive or bool(os.environ.get("FORCE_COLOR"))
        self.has_colour = wants_colour and not os.environ.get("NO_COLOR")

    def can_show(self, text: str) -> bool:
        try:
            text.encode(self.stream.encoding or "utf-8")
        except UnicodeEncodeError:
            return False
        return True

    def shown(self, text: str) -> str:
        """Exactly the characters that `write` puts out for this text."""
        return self.encodable(escaped(text))

    def encodable(self, text: str) -> str:
        if self.can_show(text):
            return text
        return "".join(c if self.can_show(c) else _ASCII_SIGNS.get(c) or _escape(c) for c in text)

    def width(self, text: str) -> int:
        """In cells."""
        return sum(map(_cells, self.shown(text)))

    def write(self, lines: Iterable[Line]) -> None:
        parts = []
        for line in lines:
            for segment in line:
                text, style = (segment, "") if isinstance(segment, str) else segment
                parts.append((self.shown(text), style))
            parts.append(("\n", ""))
        if self.has_colour:
            self._write_in_colour(parts)
        else:
            self.write_verbatim("".join(text for text, _ in parts))

    def write_verbatim(self, text: str) -> None:
        """For a format that has escaped the user's text in its own way."""
        self.stream.write(self.encodable(text))
        self.stream.flush()

    def _write_in_colour(self, parts: list[tuple[str, str]]) -> None:
        from rich.console import Console
        from rich.text import Text

        console = Console(file=self.stream, force_terminal=True, color_system="standard")
        if console.legacy_windows:
            console.print(Text.assemble(*parts), end="", soft_wrap=True)
            return
        # Written here, since rich would answer a closed pipe with an exit status of its own.
        with console.capture() as captured:
            console.print(Text.assemble(*parts), end="", soft_wrap=True)
        self.write_verbatim(captured.get())

    def raise_if_closed(self) -> None:
        """Notices that the reader of a pipe has left, without waiting for the next write."""
        if sys.platform != "win32" and self.stream is sys.__stdout__:
            poller = select.poll()
            poller.register(self.stream, select.POLLERR | select.POLLHUP)
            if any(events & (select.POLLERR | select.POLLHUP) for _, events in poller.poll(0)):
                raise BrokenPipeError


def _cells(character: str) -> int:
    if unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1
