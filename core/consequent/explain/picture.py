"""A drawing of how lists share their tails."""

from __future__ import annotations

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Picture:
    """Lines for a fixed-width font."""

    text: str
    ascii: str
