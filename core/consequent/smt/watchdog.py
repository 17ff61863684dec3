"""Stops a call into Z3 once the processor time of its budget has run out.

Z3's own time limit measures the wall clock, so it would make verdicts depend on the machine's load.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from consequent import tuning
from consequent.ir.budget import Budget


class Watchdog:
    """A thread that calls `interrupt` while a watched call is past its deadline."""

    def __init__(self, interrupt: Callable[[], None]) -> None:
        self._interrupt = interrupt
        self._budget: Budget | None = None
        self._lock = threading.Lock()
        self._closed = threading.Event()
        self._thread: threading.Thread | None = None

    @contextmanager
    def watching(self, budget: Budget) -> Iterator[None]:
        self._budget = budget
        if self._thread is None:
            self._thread = threading.Thread(target=self._watch, daemon=True)
            self._thread.start()
        try:
            yield
        finally:
            with self._lock:
                self._budget = None

    def close(self) -> None:
        self._closed.set()

    def _watch(self) -> None:
        wait = tuning.WATCHDOG_SHORTEST_WAIT
        while not self._closed.wait(wait):
            with self._lock:
                if self._budget is None:
                    continue
                left = self._budget.seconds_left
                if left < 0:
                    self._interrupt()
            wait = min(max(left, tuning.WATCHDOG_SHORTEST_WAIT), tuning.WATCHDOG_LONGEST_WAIT)
