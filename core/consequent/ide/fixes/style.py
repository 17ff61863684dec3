"""Insertions that keep a file's indentation, line ends, and Scala 2 or 3 style."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from consequent.ide.source.results import FunctionLayout
from consequent.semantics.problems import Edit
from consequent.syntax.masking import mask
from consequent.syntax.span import Span

_LINE_END = re.compile(r"\r\n?|\n")
_INDENT = re.compile(r"[ \t]*")
_INDENT_OF_CODE = re.compile(r"(?<=[\r\n])[ \t]*(?=[^\s*])")
_REST_OF_LINE = re.compile(r"[ \t;]*(?://[^\r\n]*)?(?=[\r\n]|\Z)")
_AFTER_STATEMENT = re.compile(r"([ \t;]*)(\r\n?|\n)?")
_OPTIONAL_BRACES = re.compile(r"(?:\bmatch|\b(?:object|class|trait|enum)\b[^{\r\n]*:)[ \t]*[\r\n]")


class Style:
    def __init__(self, path: str, text: str) -> None:
        self._path = path
        self._text = text
        line_end = _LINE_END.search(text)
        self._newline = line_end[0] if line_end else "\n"
        steps = Counter(
            inner.removeprefix(outer)
            for outer, inner in pairwise(["", *_INDENT_OF_CODE.findall(text)])
            if inner != outer and inner.startswith(outer)
        )
        self.unit = steps.most_common(1)[0][0] if steps else "  "

    def insert(self, offset: int, text: str) -> Edit:
        return Edit(Span(self._path, offset, offset), text)

    def statement_after(self, previous: Span, lines: Sequence[str]) -> Edit:
        """On lines of their own, if `previous` starts a line."""
        if not self._starts_line(previous.start):
            return self.insert(previous.end, "".join(f"; {line}" for line in lines))
        return self._lines_after(previous, lines)

    def statement_before(self, following: Span, statement: str) -> Edit:
        """On a line of its own, if `following` starts a line."""
        gap = self._newline + self._indent(following.start)
        return self.insert(
            following.start, statement + (gap if self._starts_line(following.start) else "; ")
        )

    def separation(self, earlier: Sequence[Span], statement: Span) -> tuple[Edit, ...]:
        """The `;` that a statement needs after the `earlier` ones of its block, to start with `(`.

        Scala 3 reads a `(` that is indented further than its block as arguments for the line above.
        """
        if not earlier or ";" in mask(self._text[earlier[-1].end : statement.start]).code:
            return ()
        width = min(len(self._indent(it.start)) for it in earlier)
        is_deeper = len(self._indent(statement.start)) > width
        return (self.insert(earlier[-1].end, ";"),) if is_deeper else ()

    def replacement(self, span: Span, lines: Sequence[str]) -> Edit:
        """The lines in place of the span. If it does not start a line, they get their own."""
        indent = self._indent(span.start)
        if self._starts_line(span.start):
            return Edit(span, lines[0] + "".join(self._line(indent, it) for it in lines[1:]))
        start = len(self._text[: span.start].rstrip(" \t"))
        text = "".join(self._line(indent + self.unit, line) for line in lines)
        if _REST_OF_LINE.match(self._text, span.end):
            return Edit(Span(self._path, start, span.end), text)
        end = len(self._text) - len(self._text[span.end :].lstrip(" \t"))
        return Edit(Span(self._path, start, end), text + self._newline + indent)

    def removal(self, span: Span) -> Edit:
        """With the `;` after it, and with its lines if nothing else is on them."""
        after = _AFTER_STATEMENT.match(self._text, span.end)
        assert after is not None
        if after[2] and self._starts_line(span.start):
            return Edit(Span(self._path, self._line_start(span.start), after.end()), "")
        is_separated = after[1] and (";" in after[1] or self._starts_line(span.start))
        return Edit(Span(self._path, span.start, after.end(1) if is_separated else span.end), "")

    def member_after(self, previous: Span, lines: Sequence[str]) -> Edit:
        return self._lines_after(previous, ["", *lines])

    def first_statement(self, layout: FunctionLayout, statement: str) -> tuple[Edit, ...]:
        """At the start of the body, which becomes a block if it is none."""
        body, first = layout.body, layout.first_statement or layout.body
        if body is None or first is None:
            return ()
        if layout.has_braces:
            if (rest := _REST_OF_LINE.match(self._text, body.start + 1)) is not None:
                return (self.insert(rest.end(), self._line(self._indent(first.start), statement)),)
            return (self.insert(first.start, f"{statement}; "),)
        edits = self._on_own_lines(layout, body, [statement])
        # Without braces, a spec that follows the body would apply to its last statement alone.
        has_spec = layout.ensuring is not None or layout.is_lemma
        if first.end < body.end or (not has_spec and _OPTIONAL_BRACES.search(self._code())):
            return edits
        return self._braced(layout, body, edits, "")

    def after_body(self, layout: FunctionLayout, suffix: str) -> tuple[Edit, ...]:
        """Adds a call such as `.ensuring(…)` that applies to the whole body."""
        body = layout.body
        if body is None:
            return ()
        if layout.has_braces:
            return (self.insert(body.end, suffix),)
        return self._braced(layout, body, self._on_own_lines(layout, body, []), suffix)

    def _code(self) -> str:
        return mask(self._text).code

    def _on_own_lines(
        self, layout: FunctionLayout, body: Span, statements: list[str]
    ) -> tuple[Edit, ...]:
        """Starts the body on a new line, after the statements."""
        text = self._text
        if self._starts_line(body.start):
            indent = self._indent(body.start)
            return tuple(self.insert(body.start, it + self._newline + indent) for it in statements)
        indent = self._indent(layout.span.start) + self.unit
        gap = Span(self._path, len(text[: body.start].rstrip(" \t")), body.start)
        opening = Edit(gap, "".join(self._newline + indent + it for it in [*statements, ""]))
        if '"""' in text[body.start : body.end]:  # its lines are part of a string
            return (opening,)
        lines = _INDENT_OF_CODE.finditer(text, body.start, body.end)
        return (opening, *(self.insert(line.start(), self.unit) for line in lines))

    def _braced(
        self, layout: FunctionLayout, body: Span, edits: tuple[Edit, ...], suffix: str
    ) -> tuple[Edit, ...]:
        header = mask(self._text[layout.span.start : body.start]).code
        after_equals = layout.span.start + header.rfind("=") + 1
        rest = _REST_OF_LINE.match(self._text, body.end)
        brace = self._line(self._indent(layout.span.start), "}" + suffix)
        closing = self.insert(rest.end() if rest else body.end, brace)
        if edits and edits[0].span.start == after_equals:
            return (Edit(edits[0].span, " {" + edits[0].text), *edits[1:], closing)
        return (self.insert(after_equals, " {"), *edits, closing)

    def lines_of(self, span: Span) -> list[str]:
        """Its text, with the later lines indented relative to the first."""
        first, *later = _LINE_END.split(self._text[span.start : span.end])
        return [first, *(line.removeprefix(self._indent(span.start)) for line in later)]

    def _lines_after(self, previous: Span, lines: Sequence[str]) -> Edit:
        rest = _REST_OF_LINE.match(self._text, previous.end)
        indent = self._indent(previous.start)
        text = "".join(self._line(indent, line) for line in lines)
        return self.insert(rest.end() if rest else previous.end, text)

    def _line(self, indent: str, line: str) -> str:
        return self._newline + (indent + line if line else "")

    def _line_start(self, offset: int) -> int:
        return max(self._text.rfind("\n", 0, offset), self._text.rfind("\r", 0, offset)) + 1

    def _starts_line(self, offset: int) -> bool:
        return not self._text[self._line_start(offset) : offset].strip()

    def _indent(self, offset: int) -> str:
        indent = _INDENT.match(self._text, self._line_start(offset))
        return indent[0] if indent else ""
