"""Digests that are the same in every process."""

from __future__ import annotations

from functools import lru_cache
from hashlib import blake2b
from typing import Any

from consequent.ir.program import DataType, Function
from consequent.ir.sorts import Sort


def digest(*parts: str) -> str:
    text = "\0".join(parts)
    return blake2b(text.encode("utf-8", "surrogatepass"), digest_size=16).hexdigest()


def definition_digest(definition: Function | DataType) -> str:
    """Covers every field at any depth, so that a new field cannot be forgotten."""
    parts: list[str] = []
    pending: list[Any] = [definition]
    while pending:
        item = pending.pop()
        kind = type(item)
        if kind is int:
            parts.append(hex(item))  # Python limits the length of decimal conversions
        elif kind is Sort:
            parts.append(_sort_digest(item))
        elif kind is tuple:
            parts.append(f"({len(item)}")
            pending.extend(item)
        elif isinstance(item, str):
            parts.append(f"'{len(item)} {item}")
        elif item is None or kind is bool:
            parts.append(str(item))
        else:
            parts.append(kind.__name__)
            pending.extend([getattr(item, name) for name in kind.__match_args__])
    return digest(*parts)


@lru_cache(maxsize=4096)
def _sort_digest(sort: Sort) -> str:
    return digest(sort.kind, sort.name, *sort.cases, "", *map(_sort_digest, sort.args))
