"""Analysis in short slices of time, between which the event loop answers other messages."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from typing import TypeVar

from consequent import tuning
from consequent.pausing import Paused, pausable

T = TypeVar("T")


def run_slice(work: Callable[[], T]) -> T:
    """Raises `Paused` if the work is not done in time. Calling it again takes it further."""
    started, deadline = time.monotonic(), 0.0

    def is_over() -> bool:
        # The clock starts at the first checkpoint. Before it, the work only finds its place again.
        nonlocal deadline
        now = time.monotonic()
        if not deadline:
            worthwhile = tuning.SLICE_PER_SECOND_OF_RESUMING * (now - started)
            longer = min(worthwhile, tuning.LONGEST_SLICE_SECONDS)
            deadline = now + max(tuning.ANALYSIS_SLICE_SECONDS, longer)
        return now > deadline

    with pausable(is_over):
        return work()


class Slices:
    """Lets all the work that needs more than one slice take turns, with messages in between."""

    def __init__(self) -> None:
        self._queue = asyncio.Lock()

    @property
    def are_waiting(self) -> bool:
        return self._queue.locked()

    async def run(self, work: Callable[[], T]) -> T:
        """`work` starts afresh in each slice, so its result is for the texts as they are then."""
        while True:
            try:
                return run_slice(work)
            except Paused:
                await self.turn()

    async def turn(self) -> None:
        """Returns when the caller may run its next slice."""
        async with self._queue:
            for _ in range(tuning.LOOP_TURNS_BETWEEN_SLICES):
                await asyncio.sleep(0)
