"""Garbage collection that does not keep requests waiting.

A full collection stops the event loop for a time that grows with the heap, to seconds in a large
workspace. So the survivors of a slow collection are frozen, which hides them from the later ones.
What an edit replaces is old and has cycles, so the frozen objects are collected too, when the user
rests. During a long analysis nearly all that survives is there to stay, so it is frozen at once.
"""

from __future__ import annotations

import asyncio
import gc
import sys
import time
from collections.abc import Callable

from consequent import tuning

# The old generations do not wait for their turn. Python still puts off a full collection until the
# objects that are not frozen have grown by a quarter.
_THRESHOLDS = (20_000, 0, 0)
_OLDEST_GENERATION = 2


class GarbageCollector:
    """There is one for the process."""

    def __init__(self) -> None:
        self._started = 0.0  # the collection that is running
        self._used_at = time.monotonic()
        self._blocks = sys.getallocatedblocks()  # when there was last no frozen garbage
        self._has_frozen = False
        self.is_building: Callable[[], bool] = lambda: False  # whether a long analysis is going on
        gc.freeze()  # the modules
        gc.set_threshold(*_THRESHOLDS)
        gc.callbacks.append(self._observe)

    def note_use(self) -> None:
        self._used_at = time.monotonic()

    async def run(self, is_busy: Callable[[], bool]) -> None:
        """Collects the frozen objects from time to time, but never while the server `is_busy`."""
        due_at = time.monotonic()
        while True:
            await asyncio.sleep(tuning.REST_BEFORE_COLLECTION_SECONDS)
            now = time.monotonic()
            has_rested = now - self._used_at > tuning.REST_BEFORE_COLLECTION_SECONDS
            if is_busy() or not self._has_grown():
                due_at = now
            elif has_rested or now - due_at > tuning.LATEST_COLLECTION_SECONDS:
                gc.unfreeze()
                gc.collect()
                gc.freeze()
                self._blocks = sys.getallocatedblocks()

    def _has_grown(self) -> bool:
        limit = self._blocks * tuning.HEAP_GROWTH_BEFORE_COLLECTION
        return self._has_frozen and sys.getallocatedblocks() > limit

    def _observe(self, phase: str, facts: dict[str, int]) -> None:
        if phase == "start":
            self._started = time.thread_time()
            return
        was_slow = time.thread_time() - self._started > tuning.LONGEST_COLLECTION_SECONDS
        if self.is_building() or (was_slow and facts["generation"] == _OLDEST_GENERATION):
            gc.freeze()
            self._has_frozen = True
