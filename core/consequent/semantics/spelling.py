"""Suggestions for a name that is probably misspelled."""

from __future__ import annotations

from collections.abc import Iterable
from difflib import get_close_matches

# Lets through one slip in a name of four letters, and none in a shorter one.
_LEAST_SIMILARITY = 0.75


def closest(name: str, known: Iterable[str]) -> str | None:
    """The known name that is most like `name`, if one is near. Case does not count."""
    others = sorted(set(known) - {name}, reverse=True)
    by_lower_case = {other.lower(): other for other in others if other.isidentifier()}
    near = get_close_matches(name.lower(), by_lower_case, n=1, cutoff=_LEAST_SIMILARITY)
    return by_lower_case[near[0]] if near else None
