"""Strings as the JVM has them: sequences of UTF-16 code units."""

from __future__ import annotations

from collections.abc import Iterable
from typing import cast

from consequent.ir.values import Value


def units_of(text: str) -> list[int]:
    data = text.encode("utf-16-be", "surrogatepass")
    return [high << 8 | low for high, low in zip(data[::2], data[1::2], strict=True)]


def string_of(units: Iterable[Value]) -> str:
    """A surrogate pair becomes one character, so that a string has only one spelling."""
    data = b"".join(unit.to_bytes(2, "big") for unit in cast("Iterable[int]", units))
    return data.decode("utf-16-be", "surrogatepass")
