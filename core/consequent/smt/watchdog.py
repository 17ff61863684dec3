"""Stops a call into Z3 once the processor time of its budget has run out.

Z3's own time limit measures the wall clock, so it would make verdicts depend on the machine's load.
"""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from consequent import tuning
from consequent.ir.budget import Budget


class Watchdog:
    """A thread that interrupts the watched calls that are past their deadlines.

    It ends when it finds nothing to watch, and the next call starts another.
    """

    def __init__(self) -> None:
        self._calls: dict[Callable[[], None], Budget] = {}
        self._lock = threading.Lock()
        self._is_running = False
        self._has_had_calls = False  # since it last looked

    @contextmanager
    def watching(self, budget: Budget, interrupt: Callable[[], None]) -> Iterator[None]:
        with self._lock:
            if not self._is_running:
                threading.Thread(target=self._watch, daemon=True).start()
            self._calls[interrupt] = budget
            self._is_running = self._has_had_calls = True
        try:
            yield
        finally:
            with self._lock:
                del self._calls[interrupt]

    def _watch(self) -> None:
        while True:
            time.sleep(tuning.WATCHDOG_WAIT)
            with self._lock:
                if not (self._calls or self._has_had_calls):
                    self._is_running = False
                    return
                self._has_had_calls = False
                for interrupt, budget in self._calls.items():
                    if budget.seconds_left < 0:
                        interrupt()


def watchdog() -> Watchdog:
    """That of this process, since starting a thread costs a tenth of a small query."""
    return _of_process(os.getpid())


@cache
def _of_process(_identity: int) -> Watchdog:
    """A fork has none of its parent's threads, so it needs a watchdog of its own."""
    return Watchdog()
