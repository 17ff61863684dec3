"""Digests that are the same in every process."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from functools import cache, lru_cache
from hashlib import blake2b
from operator import attrgetter
from typing import Any

from consequent.ir.definitions import once_per_definition
from consequent.ir.expressions import Var
from consequent.ir.program import DataType, Function
from consequent.ir.sorts import Sort


def digest(*parts: str) -> str:
    text = "\0".join(parts)
    return blake2b(text.encode("utf-8", "surrogatepass"), digest_size=16).hexdigest()


@once_per_definition
def definition_digest(definition: Function | DataType) -> str:
    """A digest of all of a definition."""
    return _tree_digest(definition, renumber=False)


def contract_digest(function: Function) -> str:
    """A digest of all that a caller knows of an `@opaque` function.

    Variables and sites are numbered afresh, since an edit to the body shifts those that follow it.
    """
    return _tree_digest(replace(function, body=None, measure=(), induct=()), renumber=True)


def _tree_digest(root: object, *, renumber: bool) -> str:
    """Covers every field at any depth, so that a new field cannot be forgotten."""
    parts: list[str] = []
    numbers: defaultdict[str, dict[int, int]] = defaultdict(dict)
    pending: list[Any] = [root]
    while pending:
        item = pending.pop()
        kind: Any = type(item)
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
        elif not renumber:
            parts.append(kind.__name__)
            pending.extend(_fields(kind)(item))
        else:
            parts.append(kind.__name__)
            for name in kind.__match_args__:
                value = getattr(item, name)
                is_number = name == "site" or (name == "index" and kind is Var)
                if is_number and value >= 0:
                    value = numbers[name].setdefault(value, len(numbers[name]))
                pending.append(value)
    return digest(*parts)


@cache
def _fields(kind: Any) -> Callable[[object], tuple[object, ...]]:
    """A function that reads all the fields of a node of this class."""
    names = kind.__match_args__
    return attrgetter(*names) if len(names) > 1 else lambda it: tuple(getattr(it, n) for n in names)


@lru_cache(maxsize=4096)
def _sort_digest(sort: Sort) -> str:
    return digest(sort.kind, sort.name, *sort.cases, "", *map(_sort_digest, sort.args))
