"""Where two versions of a text differ."""

from __future__ import annotations

from bisect import bisect_left


def first_difference(old: str, new: str) -> int:
    """The length of their longest common prefix."""
    lengths = range(1, min(len(old), len(new)) + 1)
    return bisect_left(lengths, True, key=lambda length: not old.startswith(new[:length]))
