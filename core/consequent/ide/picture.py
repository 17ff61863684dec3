"""A drawing of how lists share their tails.

    xs: 1 → 2 ─┐
        ys: 5 ─┴→ zs: 7 → Nil

It follows Figure 5 of Wies, Muñiz and Kuncak, "On Deciding Functional Lists with Sublist Sets".
"""

from __future__ import annotations

from collections.abc import Sequence
from unicodedata import combining, east_asian_width

from consequent.ir.printing import show
from consequent.ir.program import Program
from consequent.ir.segments import Counting, Listed, Repeated, segments
from consequent.ir.sorts import Kind, Sort, erase
from consequent.ir.values import ListValue, Undecided, Value
from consequent.records import record

_MAX_LISTS = 8
_MAX_CELLS = 6  # between two named lists
_ELEMENT_LENGTH = 24


@record
class Picture:
    """Lines for a fixed-width font."""

    text: str
    ascii: str


@record
class _Signs:
    arrow: str
    first: str
    middle: str
    last: str
    passing: str
    times: str
    dots: str


_UNICODE = _Signs("→", "─┐", "─┤", "─┴→", " │", "×", "…")
_ASCII = _Signs("->", "-+", "-+", "-+->", " |", "x", "...")

_Named = tuple[str, ListValue]


def draw(values: Sequence[tuple[str, Value, Sort]], program: Program) -> Picture | None:
    """One tree for each element type. None unless two of the named values are lists of one type."""
    groups: dict[Sort, list[_Named]] = {}
    for name, value, sort in values:
        if isinstance(value, ListValue):
            groups.setdefault(erase(sort.args[0]), []).append((name, value))
    trees = [(sort, lists[:_MAX_LISTS]) for sort, lists in groups.items() if len(lists) > 1]

    def text(signs: _Signs) -> str:
        drawings = (_Pen(program, sort, signs).tree(lists, 0, "Nil") for sort, lists in trees)
        return "\n\n".join("\n".join(line.rstrip() for line in lines) for lines in drawings)

    try:
        return Picture(text(_UNICODE), text(_ASCII)) if trees else None
    except Undecided:
        return None


@record
class _Pen:
    program: Program
    element: Sort
    signs: _Signs

    def tree(self, lists: list[_Named], length: int, cells: str) -> list[str]:
        """Lists that share their last `length` elements, which start with `cells`.

        The last line leads to `cells`. The others end where they turn down toward it.
        """
        names = " = ".join(name for name, value in lists if len(value) == length)
        trunk = f"{names}: {cells}" if names else cells
        longer = [named for named in lists if len(named[1]) > length]
        branches: list[list[str]] = []
        while longer:
            lead = longer[0][1]
            shared = [(named, lead.common_suffix_length(named[1])) for named in longer]
            fork = min(common for _, common in shared if common > length)
            together = [named for named, common in shared if common > length]
            longer = [named for named, common in shared if common == length]
            between = lead.suffix(fork).elements()[: fork - length]
            branches.append(self.tree(together, fork, self._cells(between)))
        if len(branches) < 2:
            above = branches[0] if branches else []
            return [*above[:-1], f"{above[-1]} {self.signs.arrow} {trunk}"] if above else [trunk]
        return self._joined(branches, trunk)

    def _joined(self, branches: list[list[str]], trunk: str) -> list[str]:
        signs = self.signs
        width = max(_width(branch[-1]) for branch in branches)
        lines = []
        for position, branch in enumerate(branches):
            indent = " " * (width - _width(branch[-1]))
            for line in branch[:-1]:
                gap = " " * (width - _width(indent + line))
                lines.append(f"{indent}{line}{gap} {signs.passing}" if position else indent + line)
            turn = signs.middle if position else signs.first
            ending = f"{signs.last} {trunk}" if position == len(branches) - 1 else turn
            lines.append(f"{indent}{branch[-1]} {ending}")
        return lines

    def _cells(self, elements: list[Value]) -> str:
        signs, arrow = self.signs, f" {self.signs.arrow} "
        cells: list[tuple[str, int]] = []  # each with the number of elements that it stands for
        counting = self.element.kind in (Kind.BIG_INT, Kind.VARIABLE)
        for segment in segments(elements, counting=counting):
            match segment:
                case Listed(elements=listed) if len(listed) > _MAX_CELLS:
                    ends = [(self._text(element), 1) for element in (*listed[:3], *listed[-3:])]
                    cells += [*ends[:3], ("", len(listed) - 6), *ends[3:]]
                case Listed():
                    cells += [(self._text(element), 1) for element in segment.elements]
                case Repeated(unit=unit, times=times):
                    text = self._text(unit[0]) if len(unit) == 1 else f"({self._cells(unit)})"
                    cells.append((f"{text} {signs.times}{times}", len(unit) * times))
                case Counting(first=first, last=last):
                    text = arrow.join([self._text(first), signs.dots, self._text(last)])
                    cells.append((text, abs(last - first) + 1))
        if len(cells) > _MAX_CELLS:
            hidden = sum(count for _, count in cells[2:-2])
            cells[2:-2] = [(f"({hidden} more)", hidden)]
        return arrow.join(text for text, _ in cells)

    def _text(self, element: Value) -> str:
        text = show(element, self.element, self.program, _ELEMENT_LENGTH)
        return text.replace("…", self.signs.dots)


def _width(text: str) -> int:
    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)
