"""Counting work in small amounts, under nested limits."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from consequent.ir.budget import Budget

# `Budget.spend` reads a clock, which would cost more than most of the steps that are counted.
_BATCH = 2_000


class _LimitReached(Exception):
    pass


class Meter:
    """Passes work on to a budget in batches. `OutOfBudget` ends the whole search."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self._unpaid = 0
        self._floor = -1  # the work that is left when the innermost limit is reached
        self.interruptions = 0  # how many blocks have ended that more work would take further

    def spend(self, work: int) -> None:
        self._unpaid += work
        if self._unpaid > _BATCH:
            self.settle()

    def settle(self) -> None:
        work, self._unpaid = self._unpaid, 0
        self.budget.spend(work)
        if self.budget.work_left < self._floor:
            raise _LimitReached

    @contextmanager
    def limit(self, work: int, *, is_final: bool = False) -> Iterator[None]:
        """Ends the `with` block early, and silently, once it has taken this much work.

        A limit `is_final` if a larger budget would not raise it.
        """
        outer = self._floor
        self._floor = max(outer, self.budget.work_left - work)
        try:
            yield
        except _LimitReached:
            self.interruptions += not is_final
            if self.budget.work_left < outer:
                raise
        finally:
            self._floor = outer
