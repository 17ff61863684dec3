"""A text that is open in the editor."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from lsprotocol import types

from consequent.records import record
from consequent.syntax.lines import Encoding, LineIndex


@record
class Document:
    uri: str  # as the client spelled it
    path: str
    version: int
    lines: LineIndex
    is_edited: bool = False  # since it was opened

    @property
    def text(self) -> str:
        return self.lines.text

    def edited(
        self,
        changes: Iterable[types.TextDocumentContentChangeEvent],
        version: int,
        encoding: Encoding,
    ) -> Document:
        lines, text = self.lines, self.text
        # Many changes at once come from the last to the first, and then one index serves them all.
        unchanged_lines = lines.line_count
        for change in changes:
            if not isinstance(change, types.TextDocumentContentChangePartial):
                text, unchanged_lines = change.text, 0
                continue
            first, last = sorted((change.range.start, change.range.end))
            if last.line >= unchanged_lines:
                lines = LineIndex(text)
            start = lines.offset(first.line, first.character, encoding)
            end = lines.offset(last.line, last.character, encoding)
            text = text[:start] + change.text + text[end:]
            # The line before may end in a CR that the change joins to an LF.
            unchanged_lines = lines.position(start).line - 1
        return replace(self, version=version, lines=self.lines.edited(text), is_edited=True)
