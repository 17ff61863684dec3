"""Cuts a file into pieces that can be parsed apart, by plain searches that cost next to nothing.

A cut is made only between statements, but a piece may hold several. Because each piece is parsed
alone, half-typed code cannot swallow the declarations after it.
"""

from __future__ import annotations

import re
from functools import cache

from consequent.syntax.brackets import match_braces
from consequent.syntax.masking import COMMENT, FILLER
from consequent.syntax.tokens import (
    CLASS_KEYWORDS,
    DEFINITION_KEYWORDS,
    MODIFIERS,
    SOFT_MODIFIERS,
    indent_of,
)


def _any_word(*words: str) -> str:
    return rf"(?:{'|'.join(sorted(words))})(?![\w$])"


_ANNOTATION = rf"@[\w.$`{FILLER}]*+(?:\[[^\n\]]*+\])?(?:\((?:[^()]|\([^()]*+\))*+\))*+"
_MODIFIER = rf"{_any_word(*MODIFIERS, *SOFT_MODIFIERS)}(?:\[\w*\])?"
_CASE_MODIFIER = rf"case(?=\s+{_any_word('class', 'object')})"
_PREFIX = re.compile(rf"(?:(?:{_ANNOTATION}|{_MODIFIER}|{_CASE_MODIFIER})\s*+)*+")
_CLASS = re.compile(_any_word(*CLASS_KEYWORDS))
_PARAMETER = re.compile(rf"{_PREFIX.pattern}(?:va[lr]\s+)?[\w$]+\s*:")
_DEFINITION = (
    rf"@[\w(]|(?:{_any_word(*SOFT_MODIFIERS)} +)*{_any_word(*DEFINITION_KEYWORDS, *MODIFIERS)}"
    rf"|{_CASE_MODIFIER}|extension *[(\[]"
)
_ANY_STATEMENT = r"[\w@]"
_ANY_INDENT = 200


@cache
def _brace_or_line(start: str, max_indent: int) -> re.Pattern[str]:
    return re.compile(rf"\{{|\n([ \t]{{0,{max_indent}}}+)(?:{COMMENT}[{COMMENT} \t]*+)?(?={start})")


class Outline:
    """Finds where the pieces of a file end, from its brackets and indentation."""

    def __init__(self, code: str) -> None:
        self._code = code
        self.braces = match_braces(code)
        self._last_body: dict[tuple[int, int], range] = {}

    def indent_at(self, offset: int) -> int:
        """The indentation of the line that holds `offset`."""
        line_start = self._code.rfind("\n", 0, offset) + 1
        return indent_of(self._code[line_start : min(offset, line_start + _ANY_INDENT)])

    def piece_end(self, start: int, indent: int, limit: int) -> int:
        """Where the piece that starts at `start` ends. A class's ends where its members start."""
        prefix = _PREFIX.match(self._code, start, limit)
        keyword = prefix.end() if prefix else start
        if _CLASS.match(self._code, keyword):
            return self._next_line(_DEFINITION, _ANY_INDENT, keyword, limit, stop_at_body=True)
        return self._next_line(_DEFINITION, indent, keyword, limit)

    def indented_end(self, start: int, indent: int, limit: int) -> int:
        """Where a body without a closing brace ends, given the indentation of its header."""
        # Or many unclosed headers on one line would each search to the same far end.
        around = self._last_body.get((indent, limit), range(0))
        if start not in around:
            around = range(start, self._next_line(_ANY_STATEMENT, indent, start, limit))
            self._last_body[indent, limit] = around
        return around.stop

    def _next_line(
        self, pattern: str, max_indent: int, start: int, limit: int, stop_at_body: bool = False
    ) -> int:
        """The next line outside braces that starts with `pattern`, and a new statement."""
        code = self._code
        search = _brace_or_line(pattern, min(max_indent, _ANY_INDENT)).search
        at = start
        while found := search(code, at, limit):
            at = found.end()
            if found[1] is None:
                if stop_at_body and not self._in_parentheses(start, at):
                    return self._header_end(start, at)
                at = self.braces.get(at - 1, at)
            elif indent_of(found[1]) <= max_indent and not self._continues(start, found):
                return found.start()
        return limit

    def _header_end(self, start: int, after_brace: int) -> int:
        """In `trait T; def f = {`, the brace is not that of a class, so the cut is at the `;`."""
        semicolon = self._code.rfind(";", start, after_brace)
        if semicolon < 0 or self._in_parentheses(start, semicolon):
            return after_brace
        last = self._code[semicolon + 1 : after_brace].lstrip()
        prefix = _PREFIX.match(last)
        return after_brace if _CLASS.match(last, prefix.end() if prefix else 0) else semicolon

    def _continues(self, start: int, line: re.Match[str]) -> bool:
        """Whether the line holds a parameter, or the definition that the line above annotates."""
        code = self._code
        if _PARAMETER.match(code, line.end()) and self._in_parentheses(start, line.end()):
            return True
        above = code[max(start, code.rfind("\n", start, line.start())) : line.start()].strip()
        return above.startswith("@") and bool(_PREFIX.fullmatch(above))

    def _in_parentheses(self, start: int, at: int) -> bool:
        return self._code.count("(", start, at) > self._code.count(")", start, at)
