"""Analysis in short slices of time, between which the event loop answers other messages."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Callable
from typing import TypeVar

from consequent import tuning
from consequent.frontend.project import Project
from consequent.ide.source import cursor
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


async def in_slices(work: Callable[[], T]) -> T:
    """`work` starts afresh in each slice, so its result is that of the texts as they are then."""
    while True:
        try:
            return run_slice(work)
        except Paused:
            await asyncio.sleep(tuning.ANALYSIS_REST_SECONDS)


def in_one_go(
    query: Callable[[Project, str, int], T], project: Project, path: str, offset: int
) -> T:
    """For a query that tries an edit in a copy of the project, where a pause would lose its work.

    The member at the offset is checked first, with pauses, which leaves little for the copy to do.
    """
    cursor.inspect_at(project.revision(), path, offset)
    with pausable(None):
        return query(project, path, offset)
