"""The search for an input that passes a test, such as making a run fail.

Three sources take turns: lazy narrowing, for small inputs of an intricate shape; random inputs of
middling size; and large inputs of a simple shape. The search is the same every time.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import count
from random import Random
from typing import Generic, TypeVar, cast

from consequent import tuning
from consequent.interpreter.domains import Domains, Draw, Row
from consequent.interpreter.narrowing import narrowed_rows
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.graphs import reachable
from consequent.ir.program import Program
from consequent.ir.references import declared_parts
from consequent.ir.sorts import Kind, Sort
from consequent.records import record

Found = TypeVar("Found")


def within(budget: Budget, work: int, action: Callable[[Budget], Found]) -> Found | None:
    """None if the action needs more than `work`. Raises only if `budget` itself runs out."""
    try:
        return action(budget.portion(work))
    except OutOfBudget:
        budget.spend(0)
        return None


@record(frozen=False)
class _Source:
    rows: Iterator[tuple[Row, int]]  # each with the number of parts that were made for it
    share: int
    work_per_part: int
    spent: int = 0
    is_large: bool = False
    longest_run: int = 0  # the most work of a run that ended within its limit
    wasted: int = 0  # the work of those that did not

    def limit(self, parts: int, work: int) -> int:
        """For the next run. It grows, so that a slow program gets its turn."""
        usual = max(tuning.WORK_PER_RUN, self.spent // tuning.RUNS_AT_LEAST)
        if self.is_large:
            return max(usual, min(tuning.WORK_PER_PAIR_OF_PARTS * parts**2, work // 8))
        if self.wasted > self.spent * tuning.SHARE_FOR_ENDLESS_RUNS and self.longest_run:
            return min(usual, tuning.WORK_PER_SHORT_RUN + 2 * self.longest_run)
        return usual

    def record(self, work: int, limit: int) -> None:
        if work >= limit:
            self.wasted += work
        else:
            self.longest_run = max(self.longest_run, work)


class InputSearch(Generic[Found]):
    """One search, which `find` takes up where it last stopped.

    `test` runs a row on the budget that it is given. `screen` is a quicker test that comes first,
    with a limit on its work, and is false only for rows that are not worth testing.
    """

    def __init__(
        self,
        domains: Domains,
        sorts: Sequence[Sort],
        test: Callable[[Row, Budget], Found | None],
        screen: Callable[[Row, Budget, int], bool] = lambda *_: True,
    ) -> None:
        # The screen takes a row on trust, and would crash on an ill-typed one.
        self._screen = screen if _are_well_typed(domains.program, sorts) else lambda *_: True
        self._test = test
        self._has_inputs = bool(sorts)
        # The smallest inputs come first, since they need no shrinking.
        handicap, drawing = tuning.WORK_BEFORE_RANDOM_INPUTS, tuning.WORK_PER_RANDOM_PART
        self._sources = [
            _Source(narrowed_rows(domains, sorts), tuning.NARROWING_SHARE, tuning.WORK_PER_CHOICE),
            _Source(random_rows(domains, sorts), tuning.RANDOM_SHARE, drawing, handicap),
            _Source(_large_rows(domains, sorts), tuning.LARGE_SHARE, drawing, handicap, True),
        ]

    def find(self, budget: Budget, work: int) -> Found | None:
        """Goes on for `work`, or until every input is covered."""
        stop_at = budget.work_left - work
        while self._sources and (before := budget.work_left) > stop_at:
            source = min(self._sources, key=lambda it: it.spent / it.share)
            row, parts = next(source.rows, (None, 0))
            if row is None:
                self._sources.clear()
                break
            budget.spend(tuning.WORK_PER_INPUT + source.work_per_part * parts)
            limit = source.limit(parts, work) if self._has_inputs else work
            start, found = budget.work_left, None
            # Large inputs need the machine, which remembers results and has a deep stack.
            is_direct = source.is_large or not self._has_inputs
            is_promising = is_direct or self._screen(row, budget, limit)
            source.record(start - budget.work_left, limit)
            if is_promising:
                budget.spend(tuning.WORK_TO_START_A_RUN)
                # What the screen could finish, the machine must too, at its own pace.
                slower = tuning.MACHINE_SLOWDOWN * (start - budget.work_left)
                allowed = max(limit, slower, tuning.WORK_PER_RUN)
                found = within(budget, allowed, partial(self._test, row))
            source.spent += before - budget.work_left
            if found is not None:
                return found
        return None


def _are_well_typed(program: Program, sorts: Sequence[Sort]) -> bool:
    """Whether the rows of these sorts are. A sort that no class fits still has a domain."""
    parts = reachable(list(sorts), partial(declared_parts, program))
    return all(program.fitting_constructors(it) for it in parts if it.kind is Kind.DATA)


def random_rows(domains: Domains, sorts: Sequence[Sort]) -> Iterator[tuple[Row, int]]:
    """Rows without end, each with the number of its parts."""
    random = Random(0)
    while True:
        draw, size = Draw(domains, random), random.choice(tuning.RANDOM_SIZES)
        yield tuple([draw.value(sort, size) for sort in sorts]), draw.count


def _large_rows(domains: Domains, sorts: Sequence[Sort]) -> Iterator[tuple[Row, int]]:
    """Some values of a row are large, all at one scale, and the others are small."""
    random = Random(0)
    for scale in _scales(domains):
        draw = Draw(domains, random)
        row = [
            domains[sort].large(draw, scale)
            if len(sorts) == 1 or random.random() < tuning.CHANCE_OF_A_LARGE_VALUE
            else draw.value(sort, tuning.SIZE_OF_PARTS)
            for sort in sorts
        ]
        yield tuple(row), draw.count


def _scales(domains: Domains) -> Iterator[int]:
    """The bounds that the program names, and powers of two, of which each round has one more."""
    named = sorted({abs(it) for it in cast("list[int]", domains.literals.get(Kind.BIG_INT, []))})
    for turn in count():
        reach = min(tuning.FIRST_LARGE_SCALE << min(turn, 30), tuning.LARGEST_SCALE)
        for bound in named:
            if tuning.SIZE_OF_PARTS < bound <= min(reach**2, tuning.LARGEST_SCALE):
                yield from (bound, bound + 1)
        scale = tuning.FIRST_LARGE_SCALE
        while scale <= reach:
            yield scale
            scale *= 2
