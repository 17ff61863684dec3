"""The results of one query for many keys, such as all the members of a file."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Generic, TypeVar, cast

from consequent.pausing import checkpoint
from consequent.queries.engine import Memo, Observer, rule_of

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


class Table(Generic[Key, Value]):
    """Keeps `method(*prefix, key)` up to date for each key.

    A query that read them all would visit them all after any change. A table visits only the stale
    ones. It also keeps its results, and all that they read, from being swept.
    """

    def __init__(self, method: Callable[..., Value], *prefix: Hashable) -> None:
        self._memos = cast(Any, method).__self__.memos
        self._rule = rule_of(method)
        self._prefix = prefix
        self._observer = Observer()
        self._keys: list[Key] = []
        self._positions: dict[Memo, int] = {}
        self._values: dict[Key, Value] = {}

    @property
    def values(self) -> Mapping[Key, Value]:
        """The results at the last `update`, in the order of the keys. It is never changed."""
        return self._values

    def set_keys(self, keys: Iterable[Key]) -> None:
        """Chooses the keys, and brings their results up to date in that order.

        If this is paused, it must be called again before `update`.
        """
        if (listed := list(keys)) != self._keys:
            self._observe(listed)
        for memo in self._positions:
            if memo.is_stale:
                self._memos.update(memo)
                checkpoint()
        self._observer.stale.clear()
        self._values = {cast(Key, memo.args[-1]): memo.value for memo in self._positions}

    def _observe(self, keys: list[Key]) -> None:
        memos = (self._memos.memo(self._rule, (*self._prefix, key)) for key in keys)
        positions = {memo: position for position, memo in enumerate(memos)}
        for memo in self._positions.keys() - positions.keys():
            self._memos.stop_reading(memo, self._observer)
        self._keys, self._positions = keys, positions
        for memo in positions:
            memo.readers.add(self._observer)

    def update(self) -> list[Key]:
        """Brings the results up to date, and returns the keys of those that have changed."""
        changed: dict[Key, Value] = {}
        for memo in sorted(self._observer.stale, key=self._positions.__getitem__):
            if memo.is_stale:
                self._memos.update(memo)
                checkpoint()
            key = cast(Key, memo.args[-1])
            if memo.value is not self._values[key]:
                changed[key] = memo.value
        self._observer.stale.clear()
        if changed:
            self._values = self._values | changed
        return list(changed)
