"""Ways to shrink several values at once, which keep what a precondition says between them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import cast

from consequent import tuning
from consequent.interpreter.domains.base import Row, halves
from consequent.interpreter.domains.scalars import toward_zero
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, Kind, Sort, erase
from consequent.ir.values import Data, ListValue, Value

_NUMERIC = (Kind.BIG_INT, Kind.VARIABLE)

_Change = Callable[[int], int | None]  # None drops the number


def joint_edits(program: Program, row: Row, sorts: Sequence[Sort]) -> Iterator[Row]:
    """Smaller rows, the boldest first."""
    yield from _with_shorter_lists(row, sorts)
    editor = _NumberEditor(program, row, sorts)
    ordered = editor.numbers()
    ranks = {number: rank for rank, number in enumerate(ordered)}
    few = ordered if len(ordered) <= tuning.MOST_MEMBERS_SHRUNK else []
    yield from map(editor.without, few)
    if any(ordered):
        yield editor.renumbered(dict.fromkeys(ordered, 0))
    if sum(ranks.values()) < sum(map(abs, ordered)):
        yield editor.renumbered(ranks)
    for number in few:
        closer = (it for it in toward_zero(number) if it >= 0 or number < 0)
        yield from (editor.renumbered({number: it}) for it in closer)


def _with_shorter_lists(row: Row, sorts: Sequence[Sort]) -> Iterator[Row]:
    lengths = [len(value) for value in row if isinstance(value, ListValue)]
    if len(lengths) < 2 and BIG_INT not in sorts:
        return
    for count in halves(max(lengths, default=0)):
        for from_front in (True, False):
            shorter = tuple(_shortened(value, count, from_front) for value in row)
            yield shorter
            if BIG_INT in sorts:  # they may be lengths or indices
                yield tuple(
                    it - count if sort == BIG_INT and isinstance(it, int) and it >= count else it
                    for it, sort in zip(shorter, sorts, strict=True)
                )


def _shortened(value: Value, count: int, from_front: bool) -> Value:
    if not isinstance(value, ListValue):
        return value
    kept = max(len(value) - count, 0)
    return value.suffix(kept) if from_front else ListValue(value.elements()[:kept])


class _NumberEditor:
    """Changes a number wherever it occurs in a row, so that equalities survive."""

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

    def renumbered(self, changes: Mapping[int, int]) -> Row:
        return self._edited(lambda number: changes.get(number, number))

    def without(self, dropped: int) -> Row:
        """Lists and sets lose it. A node that holds it gives way to its only subtree."""
        return self._edited(lambda number: None if number == dropped else number)

    def _edited(self, change: _Change) -> Row:
        self._parts_left = tuning.MOST_PARTS_RENUMBERED
        edits = ((self._edit(value, sort, change), value) for value, sort in self._row)
        return tuple(old if new is None else new for new, old in edits)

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
