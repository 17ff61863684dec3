"""Where two versions of a text differ, and whether that can change how it is cut into pieces."""

from __future__ import annotations

import re

from consequent.syntax.brackets import is_balanced
from consequent.syntax.masking import mask, skip_space
from consequent.syntax.outline import Outline

_REST_OF_LINE = re.compile(r"[^\r\n]*")


def first_difference(old: str, new: str) -> int:
    """The length of their longest common prefix."""
    low, high = 0, min(len(old), len(new))
    while low < high:
        middle = (low + high + 1) // 2
        if old[low:middle] == new[low:middle]:
            low = middle
        else:
            high = middle - 1
    return low


def changed_range(old: str, new: str) -> tuple[int, int]:
    """The part of `old` that lies between their common prefix and their common suffix."""
    start = first_difference(old, new)
    growth = len(new) - len(old)
    low, high = max(start, start - growth), len(old)
    while low < high:
        middle = (low + high) // 2
        if old[middle:high] == new[middle + growth : high + growth]:
            high = middle
        else:
            low = middle + 1
    return start, high


def is_self_contained(text: str, start: int, end: int, indent: int) -> bool:
    """Whether the definition in this range is one piece that has no effect on any other cut.

    It must start a line, which has this indentation. Only the range and its last line are read.
    """
    rest = _REST_OF_LINE.match(text, end)
    masked = mask(text[start : rest.end() if rest else end])
    code = masked.code.rstrip()
    if masked.errors or len(code) != end - start or not is_balanced(code):
        return False
    # An open parenthesis or an annotation would take in the next definition.
    if code.count("(") != code.count(")") or code.rpartition("\n")[2].lstrip().startswith("@"):
        return False
    outline, first = Outline(code), skip_space(code, 0)
    if indent and outline.indented_end(first, indent - 1, len(code)) < len(code):
        return False  # a line in it may end the body of the class around it
    return outline.piece_end(first, indent, len(code)) == len(code)
