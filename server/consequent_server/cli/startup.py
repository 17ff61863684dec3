"""Gets a worker loading Z3 while this process loads the front end and reads the files."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from consequent import tuning
from consequent.workspace.pool import Pool

# Checking makes many small objects that live to the end, so frequent collections find nothing.
_ALLOCATIONS_PER_COLLECTION = 100_000


@contextmanager
def warm_pool() -> Iterator[Pool]:
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    sys.setswitchinterval(tuning.THREAD_SWITCH_SECONDS)
    with closing(Pool()) as pool:
        pool.start(1)
        yield pool
    gc.freeze()  # the process is about to end, and a last collection would only delay that
