"""Cuts an interpolated string into its text and its splices."""

from __future__ import annotations

import re

from consequent.records import record

_OPENING = re.compile(r'(s|f|raw)("""|")')
_PIECE = re.compile(
    r"""\$(?P<escaped>[$"]) | \$(?P<name>[^\W\d]\w*) | \$(?P<block>\{) | (?P<stray>\$)
    | \\[^$] | .""",
    re.VERBOSE | re.DOTALL,
)
_BRACE = re.compile(r"""[{}]|"(?:[^"\\\n]|\\.)*"|'.'""")


@record
class Part:
    """A range of the string. It is code, a name or a block, unless it has a `literal`."""

    start: int
    end: int
    literal: str | None = None  # a plain string literal with the same value


def split(string: str) -> list[Part] | None:
    """Text and code in turn, starting and ending with text.

    None unless the string means the concatenation of those: `f` with a format does not.
    """
    opening = _OPENING.match(string)
    if opening is None or not string[opening.end() :].endswith(opening[2]):
        return None
    kind, at, limit = opening[1], opening.end(), len(string) - len(opening[2])
    parts: list[Part] = []
    start, text = at, ""
    while piece := _PIECE.match(string, at, limit):
        at = piece.end()
        if piece["name"] or piece["block"]:
            end = at if piece["name"] else _block_end(string, at - 1, limit)
            if end is None:
                return None
            parts += Part(start, piece.start(), f'"{text}"'), Part(piece.start() + 1, end)
            start, at, text = end, end, ""
        elif piece["stray"] or (kind, piece[0]) in (("f", "%"), ("raw", "\\u")):
            return None
        else:
            text += _spelling(piece["escaped"] or piece[0], is_raw=kind == "raw")
    return [*parts, Part(start, limit, f'"{text}"'.replace("\r\n", "\n"))]


def _spelling(text: str, is_raw: bool) -> str:
    """A character or an escape, as a plain literal writes it."""
    is_escape = text[0] == "\\" and not is_raw
    return text if is_escape else text.replace("\\", "\\\\").replace('"', '\\"')


def _block_end(string: str, start: int, limit: int) -> int | None:
    depth = 0
    for found in _BRACE.finditer(string, start, limit):
        depth += (found[0] == "{") - (found[0] == "}")
        if depth == 0:
            return found.end()
    return None
