"""A cache whose entries remember the names and files that they were computed from."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Generic, TypeVar

from consequent.semantics.notes import Notes

_Value = TypeVar("_Value")


class Memo(Generic[_Value]):
    """Answers, each with what it depends on."""

    def __init__(self) -> None:
        self.entries: dict[Hashable, tuple[_Value, Notes]] = {}

    def get(
        self, key: Hashable, path: str, notes: Notes, compute: Callable[[Notes], _Value]
    ) -> _Value:
        entry = self.entries.get(key)
        if entry is None:
            own = Notes(path)
            try:
                entry = self.entries[key] = compute(own), own
            except BaseException:
                self.entries.pop(key, None)  # what `compute` has put there to break a cycle
                raise
        notes.depend_on(entry[1])
        return entry[0]
