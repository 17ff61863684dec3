"""Changes to one number wherever it occurs in a row of values, so that equalities survive."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import cast

from consequent.ir.program import Program
from consequent.ir.sorts import Kind, Sort, erase
from consequent.ir.values import Data, ListValue, Value

_NUMERIC = (Kind.BIG_INT, Kind.VARIABLE)
_MOST_PARTS = 150  # past these, compound values are left as they are

_Change = Callable[[int], int | None]  # None drops the number


class RowEditor:
    def __init__(self, program: Program, row: Sequence[Value], sorts: Sequence[Sort]) -> None:
        self._program = program
        self._row = list(zip(row, sorts, strict=True))
        self._parts_left = 0

    def numbers(self) -> list[int]:
        found: set[int] = set()

        def note(number: int) -> int:
            found.add(number)
            return number

        self._edited(note)
        return sorted(found)

    def renumbered(self, changes: Mapping[int, int]) -> list[Value]:
        return self._edited(lambda number: changes.get(number, number))

    def without(self, dropped: int) -> list[Value]:
        """Lists and sets lose it. A node that holds it gives way to its only subtree."""
        return self._edited(lambda number: None if number == dropped else number)

    def _edited(self, change: _Change) -> list[Value]:
        self._parts_left = _MOST_PARTS
        edits = ((self._edit(value, sort, change), value) for value, sort in self._row)
        return [old if new is None else new for new, old in edits]

    def _edit(self, value: Value, sort: Sort, change: _Change) -> Value | None:
        if sort.kind in _NUMERIC:
            return change(cast(int, value))
        if self._parts_left <= 0:
            return value
        self._parts_left -= 1
        if isinstance(value, ListValue) or (
            isinstance(value, frozenset) and sort.args[0].kind in _NUMERIC
        ):
            edited = (self._edit(element, sort.args[0], change) for element in value)
            return type(value)([element for element in edited if element is not None])
        if not isinstance(value, Data):
            return value
        (case,) = self._program.constructors(sort._replace(cases=(value.constructor,)))
        parts = zip(value.fields, case.fields, strict=True)
        fields = [self._edit(field, field_sort, change) for field, field_sort in parts]
        kept = tuple(field for field in fields if field is not None)
        if len(kept) == len(fields):
            return Data(value.constructor, kept)
        subtrees = [
            field
            for field, field_sort in zip(fields, case.fields, strict=True)
            if isinstance(field, Data) and erase(field_sort) == erase(sort)
        ]
        grown = [tree for tree in subtrees if tree.fields]
        if not subtrees:
            return None
        return (grown or subtrees)[0] if len(grown) < 2 else value
