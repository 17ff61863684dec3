"""Remembering what has been worked out about a function or a data type, for as long as it lives.

A worker gets each definition once, as the same object for all its jobs. Definitions are told apart
by identity here, since hashing one would walk its whole body.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable
from functools import wraps
from typing import TypeVar


class Definition:
    """A function or a data type. Nothing changes it once it is made."""

    __slots__ = ("__weakref__",)


_Defined = TypeVar("_Defined", bound=Definition)
_Result = TypeVar("_Result")


def once_per_definition(compute: Callable[[_Defined], _Result]) -> Callable[[_Defined], _Result]:
    """For a function of a definition alone, whose result does not hold that definition."""
    known: dict[int, tuple[_Result, object]] = {}

    @wraps(compute)
    def remembered(definition: _Defined) -> _Result:
        address = id(definition)
        if address not in known:
            watcher = weakref.ref(definition, lambda _: known.pop(address, None))
            known[address] = (compute(definition), watcher)
        return known[address][0]

    return remembered
