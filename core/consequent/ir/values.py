"""Run-time values. All are immutable and hashable.

Integers and `Char` are `int`, a set is a `frozenset`, and a value of a type parameter is an `int`.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat

from consequent.ir.sorts import TUPLE
from consequent.records import record


class Undecided(Exception):
    """A question about values that running cannot answer, such as whether two lambdas agree."""


class Data:
    """A value of a case class, or a tuple. Hashing and equality do not recurse, at any depth."""

    __slots__ = ("_hash", "constructor", "fields")

    def __init__(self, constructor: str, fields: tuple[Value, ...] = ()) -> None:
        self.constructor = constructor
        self.fields = fields
        self._hash = 0  # until it is asked for, which for most values is never

    def __hash__(self) -> int:
        if not self._hash:
            for node in self._unhashed():
                node._hash = hash((node.constructor, node.fields)) or 1
        return self._hash

    def _unhashed(self) -> Iterator[Data]:
        """The nodes whose hashes this one's needs. Hash each before asking for the next."""
        pending: list[tuple[Value, bool]] = [(self, False)]
        while pending:
            value, is_ready = pending.pop()
            if isinstance(value, Data) and is_ready:
                yield value
            elif isinstance(value, Data) and not value._hash:
                pending += [(value, True), *[(field, False) for field in value.fields]]
            elif isinstance(value, ListValue) and is_ready:
                hash(value)
            elif isinstance(value, ListValue) and value and not value._hash:
                pending += [(value, True), *[(item, False) for item in value._hashed()]]
            elif isinstance(value, MapValue):
                pending += [(item, False) for item in value.entries.values()]

    def __eq__(self, other: object) -> bool:
        pending: list[tuple[object, object]] = [(self, other)]
        compared: set[tuple[int, int]] = set()  # shared subtrees would make this exponential
        while pending:
            left, right = pending.pop()
            if left is right:
                continue
            if not (isinstance(left, Data) and isinstance(right, Data)):
                if isinstance(left, Data) or left != right:
                    return False
            elif left.constructor != right.constructor or (
                left._hash and right._hash and left._hash != right._hash
            ):
                return False
            elif (id(left), id(right)) not in compared:
                compared.add((id(left), id(right)))
                pending.extend(zip(left.fields, right.fields, strict=True))
        return True

    def __reduce__(self) -> tuple[type[Data], tuple[str, tuple[Value, ...]]]:
        return Data, (self.constructor, self.fields)  # a string's hash differs between processes

    def __repr__(self) -> str:
        return f"Data({self.constructor!r}, {self.fields!r})"


class _Cells:
    """Elements from the last to the first. Only ever appended to, so lists can share them."""

    __slots__ = ("agreed", "compared_with", "items")

    def __init__(self, items: list[Value]) -> None:
        self.items = items
        self.compared_with: _Cells | None = None
        self.agreed = 0

    def agree(self, other: _Cells, length: int) -> bool:
        # Remembering the last comparison makes comparing all suffixes of two lists linear.
        if self.compared_with is not other:
            self.compared_with, self.agreed = other, 0
        if length > self.agreed:
            if self.items[self.agreed : length] != other.items[self.agreed : length]:
                return False
            self.agreed = length
        return True


class ListValue:
    """A list whose `tail`, `len` and hash take constant time, and `cons` does as a rule."""

    __slots__ = ("_cells", "_hash", "_length")

    def __init__(self, elements: Iterable[Value] = ()) -> None:
        items = list(elements)
        items.reverse()
        self._cells = _Cells(items)
        self._length = len(items)
        self._hash = 0  # until it is asked for

    @staticmethod
    def _view(cells: _Cells, length: int) -> ListValue:
        view = ListValue.__new__(ListValue)
        view._cells, view._length, view._hash = cells, length, 0
        return view

    @property
    def head(self) -> Value:
        if not self._length:
            raise IndexError("head of an empty list")
        return self._cells.items[self._length - 1]

    @property
    def tail(self) -> ListValue:
        return self.suffix(self._length - 1)

    def suffix(self, length: int) -> ListValue:
        """The last `length` elements."""
        if not 0 <= length <= self._length:
            raise IndexError("no suffix of that length")
        return self._view(self._cells, length)

    def cons(self, element: Value) -> ListValue:
        items, length = self._cells.items, self._length
        if length < len(items) and items[length] is element:
            return self._view(self._cells, length + 1)
        return self.prepend([element])

    @property
    def identity(self) -> tuple[int, int]:
        """Like `id`, but the same each time that one tail is taken."""
        return id(self._cells), self._length

    def shares_cells(self, other: ListValue) -> bool:
        """Whether one was made from the other without copying, so that it is a suffix of it."""
        return self._cells is other._cells

    def common_suffix_length(self, other: ListValue) -> int:
        shorter = min(self._length, other._length)
        if self._cells is other._cells:
            return shorter
        pairs = zip(range(shorter), self._cells.items, other._cells.items, strict=False)
        return next((length for length, mine, theirs in pairs if mine != theirs), shorter)

    def prepend(self, elements: list[Value]) -> ListValue:
        """`elements ++ self`."""
        cells = self._cells
        # An empty list can be a shared constant, which must not keep others' elements alive.
        if len(cells.items) != self._length or not self._length:
            cells = _Cells(cells.items[: self._length])
        cells.items.extend(reversed(elements))
        return self._view(cells, len(cells.items))

    def elements(self) -> list[Value]:
        return self._cells.items[self._length - 1 :: -1] if self._length else []

    def __iter__(self) -> Iterator[Value]:
        return iter(self.elements())

    def __len__(self) -> int:
        return self._length

    def __hash__(self) -> int:
        if self._length and not self._hash:  # or lists within lists would take exponential time
            self._hash = hash((self._length, *self._hashed()))
        return self._hash

    def _hashed(self) -> list[Value]:
        """The last element and the first three."""
        items, length = self._cells.items, self._length
        return [items[0], *items[max(length - 3, 0) : length]]

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ListValue) or self._length != other._length:
            return False
        return self._cells is other._cells or self._cells.agree(other._cells, self._length)

    def __reduce__(self) -> tuple[type[ListValue], tuple[list[Value]]]:
        return ListValue, (self.elements(),)

    def __repr__(self) -> str:
        return f"ListValue({self.elements()!r})"


class MapValue:
    """A map; also a bag, as the map from its elements to their positive counts."""

    __slots__ = ("entries",)

    def __init__(self, entries: Mapping[Value, Value]) -> None:
        self.entries = entries

    def __hash__(self) -> int:
        return hash(frozenset(self.entries.items()))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MapValue) and self.entries == other.entries

    def __repr__(self) -> str:
        return f"MapValue({self.entries!r})"


class ArrayValue:
    """An array as runs of equal elements, so that a huge one with few runs is small.

    `starts` has the first index of each run, and `values` its element.
    """

    __slots__ = ("_length", "starts", "values")

    def __init__(self, length: int, starts: Sequence[int], values: Sequence[Value]) -> None:
        self._length = length
        self.starts = starts
        self.values = values

    @staticmethod
    def of(elements: Sequence[Value]) -> ArrayValue:
        return ArrayValue.of_runs(len(elements), enumerate(elements))

    @staticmethod
    def of_runs(length: int, runs: Iterable[tuple[int, Value]]) -> ArrayValue:
        """From the rising start and the element of each run. The first run reaches back to 0."""
        starts: list[int] = []
        values: list[Value] = []
        for start, value in runs:
            is_same = values and (
                values[-1] is value or (isinstance(value, int | str) and values[-1] == value)
            )
            if start < length and not is_same:
                starts.append(start if starts else 0)
                values.append(value)
        return ArrayValue(length, starts, values)

    def runs(self) -> Iterator[tuple[int, int, Value]]:
        """The start, the end and the element of each."""
        return zip(self.starts, [*self.starts[1:], self._length], self.values, strict=False)

    def updated(self, index: int, value: Value) -> ArrayValue:
        run = bisect_right(self.starts, index) - 1
        starts, values = list(self.starts), list(self.values)
        if index + 1 < (starts[run + 1] if run + 1 < len(starts) else self._length):
            starts.insert(run + 1, index + 1)
            values.insert(run + 1, values[run])
        kept = run + (starts[run] < index)
        starts[kept : run + 1], values[kept : run + 1] = [index], [value]
        if kept and values[kept - 1] is value:
            del starts[kept], values[kept]
        return ArrayValue(self._length, starts, values)

    def slice(self, start: int, end: int) -> ArrayValue:
        runs = ((max(at - start, 0), value) for at, stop, value in self.runs() if stop > start)
        return ArrayValue.of_runs(end - start, runs)

    def __getitem__(self, index: int) -> Value:
        return self.values[bisect_right(self.starts, index) - 1]

    def __iter__(self) -> Iterator[Value]:
        return chain.from_iterable(repeat(value, end - start) for start, end, value in self.runs())

    def __len__(self) -> int:
        return self._length

    def __hash__(self) -> int:
        return hash((self._length, *self.values[:1], *self.values[-1:]))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ArrayValue) or self._length != other._length:
            return False
        return all(self[start] == other[start] for start in (*self.starts, *other.starts))

    def __repr__(self) -> str:
        return f"ArrayValue({self._length}, {self.starts!r}, {self.values!r})"


class FunctionValue:
    """A table, or one of the interpreter's closures."""

    __slots__ = ()


@record
class Table(FunctionValue):
    """A function that an input supplies: its results at some arguments, and `default` elsewhere."""

    points: tuple[tuple[tuple[Value, ...], Value], ...]
    default: Value


Value = (
    bool | int | str | Data | ListValue | frozenset["Value"] | MapValue | ArrayValue | FunctionValue
)

UNIT_VALUE = Data(TUPLE)


def has_closure(root: Value) -> bool:
    """Whether it holds a function that a run made, which cannot be written as an input."""
    return next(functions_in(root), None) is not None


def functions_in(root: Value) -> Iterator[FunctionValue]:
    """The functions that a run made, at any depth of the value, but not inside each other."""
    parts = compound_parts(root)
    return (it for it in parts if isinstance(it, FunctionValue) and not isinstance(it, Table))


def compound_parts(root: Value) -> Iterator[Value]:
    """The value and its parts at any depth, but for numbers, text and the insides of functions."""
    pending, seen = [root], set()
    while pending:
        value = pending.pop()
        if isinstance(value, int | str) or id(value) in seen:
            continue
        seen.add(id(value))
        yield value
        if isinstance(value, FunctionValue):
            continue
        if isinstance(value, MapValue):
            pending += [*value.entries, *value.entries.values()]
        elif isinstance(value, ArrayValue):
            pending += value.values
        else:
            pending += value.fields if isinstance(value, Data) else value
