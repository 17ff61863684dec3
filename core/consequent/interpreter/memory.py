"""The results of a run's calls. Without them, the usual `height` takes exponential time."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

from consequent.interpreter.code import TYPES, Operation, Registers
from consequent.ir.sorts import Sort
from consequent.ir.values import ListValue, Value

_CAPACITY = 100_000

# A function, its type arguments, and the type parameters of the caller that they are written in.
Callee = tuple[str, tuple[Sort, ...], tuple[str, ...]]


class Memory:
    """Compound arguments go by identity, since comparing them could cost more than the call."""

    def __init__(self) -> None:
        # Each result is kept with its arguments, whose identities must not be reused.
        self._results: dict[Hashable, tuple[Value, object]] = {}
        self._callees: dict[Callee, int] = {}

    def clear(self) -> None:
        self._results.clear()

    def recall(self, callee: Callee, args: Sequence[int], key: int, into: int) -> Operation:
        """Sets `into` if the result is known, and `key` if it is not."""
        results, number = self._results, self._callees.setdefault(callee, len(self._callees))
        is_generic = bool(callee[1])

        def operation(r: Registers) -> None:
            wanted = (number, is_generic and id(r[TYPES]), *[_identity(r[arg]) for arg in args])
            known = results.get(wanted)
            r[key], r[into] = (wanted, None) if known is None else (None, known[0])

        return operation

    def keep(self, args: Sequence[int], key: int, result: int) -> Operation:
        results = self._results

        def operation(r: Registers) -> None:
            if len(results) >= _CAPACITY:
                results.clear()
            results[r[key]] = (r[result], [r[TYPES], *[r[arg] for arg in args]])

        return operation


def _identity(value: Value) -> Hashable:
    if isinstance(value, int | str):
        return value
    return value.identity if isinstance(value, ListValue) else (id(value),)
