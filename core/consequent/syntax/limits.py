"""Bounds on the input, far above what real spec files need."""

from __future__ import annotations

import sys

MAX_FILE_LENGTH = 5_000_000  # code points
MAX_MEMBER_LENGTH = 100_000  # code points, without white space, comments and strings
MAX_BROKEN = 500  # members with a syntax error; a file with more is not Scala
MAX_BROKEN_LENGTH = 200_000  # of them all; on garbage, tree-sitter is quadratic
MAX_DEPTH = 200  # of expressions, patterns, types and classes within each other
MAX_DIGITS = 4_000  # of a number; Python itself refuses to convert more than 4,300
MAX_STRING_LENGTH = 65_535  # the JVM's limit too
MAX_MENDED = 10  # broken members whose error is pinned down by trying edits, which is slow

_FRAMES_PER_LEVEL = 50


def reserve_stack() -> None:
    """Lets a recursive walk reach the bottom of any tree that is within `MAX_DEPTH`."""
    sys.setrecursionlimit(max(sys.getrecursionlimit(), MAX_DEPTH * _FRAMES_PER_LEVEL))
