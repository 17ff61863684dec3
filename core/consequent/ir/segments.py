"""Cuts a long list into segments that are short to describe."""

from __future__ import annotations

from consequent.ir.values import Undecided, Value
from consequent.records import record

_ALWAYS_LISTED = 12
_SHORTEST_SEGMENT = 8
_LONGEST_UNIT = 128
_UNITS_TRIED = 32
_OPENING = 5  # every repetition that is worth showing repeats at least this many elements


@record
class Listed:
    elements: list[Value]


@record
class Repeated:
    unit: list[Value]
    times: int


@record
class Counting:
    """Up or down by one, with both ends."""

    first: int
    last: int


Segment = Listed | Repeated | Counting


def segments(elements: list[Value], *, counting: bool) -> list[Segment]:
    """In order. `counting` says that the elements are integers that may be shown as ranges."""
    if len(elements) <= _ALWAYS_LISTED:
        return [Listed(elements)]
    # Numbers stand in for the elements, whose own comparison may be slow, or have no answer.
    numbers: dict[Value, int] = {}
    try:
        codes = [numbers.setdefault(element, len(numbers)) for element in elements]
    except (Undecided, RecursionError):
        return [Listed(elements)]
    echoes = _echoes(codes)
    found: list[Segment] = []
    listed_from = at = 0
    while at < len(elements):
        width, times = _repetition(codes, echoes, at)
        segment: Segment = Repeated(elements[at : at + width], times)
        length = width * times
        if counting and not length:
            segment, length = _count(elements, at)
        if length < _SHORTEST_SEGMENT:
            at += 1
            continue
        if listed_from < at:
            found.append(Listed(elements[listed_from:at]))
        found.append(segment)
        listed_from = at = at + length
    if listed_from < at:
        found.append(Listed(elements[listed_from:]))
    return found


def _echoes(codes: list[int]) -> list[int]:
    """For each position, the next at which the same few elements start, or 0."""
    echoes = [0] * len(codes)
    latest: dict[tuple[int, ...], int] = {}
    for at, opening in enumerate(zip(*(codes[n:] for n in range(_OPENING)), strict=False)):
        if opening in latest:
            echoes[latest[opening]] = at
        latest[opening] = at
    return echoes


def _repetition(codes: list[int], echoes: list[int], start: int) -> tuple[int, int]:
    """The width and count of the longest repetition from `start`, or zeros."""
    best = (0, 0)
    end = start
    for _ in range(_UNITS_TRIED):
        end = echoes[end]
        if not start < end <= start + _LONGEST_UNIT:
            break
        unit, width, times = codes[start:end], end - start, 1
        while codes[start + width * times : end + width * times] == unit:
            times += 1
        if times > 2 and width * times >= max(_SHORTEST_SEGMENT, best[0] * best[1] + 1):
            best = (width, times)
            if width * times > 2 * _LONGEST_UNIT:
                break
    return best


def _count(elements: list[Value], start: int) -> tuple[Counting, int]:
    first = elements[start]
    assert isinstance(first, int)
    step = -1 if elements[start + 1 : start + 2] == [first - 1] else 1
    length = 1
    while start + length < len(elements) and elements[start + length] == first + step * length:
        length += 1
    return Counting(first, first + step * (length - 1)), length
