"""Gets a worker loading Z3 while this process loads the front end and reads the files."""

from __future__ import annotations

import gc
import sys
from collections.abc import Iterator
from contextlib import closing, contextmanager

from consequent import tuning
from consequent.workspace.enums import speed_up_enums
from consequent.workspace.pool import Pool

# Checking makes many small objects that live to the end, so frequent collections find nothing.
# Nor does a second look at those that have survived one.
_THRESHOLDS = (100_000, 1_000)


@contextmanager
def warm_pool() -> Iterator[Pool]:
    usual = gc.get_threshold()
    gc.set_threshold(*_THRESHOLDS)
    speed_up_enums()
    sys.setswitchinterval(tuning.THREAD_SWITCH_SECONDS)
    try:
        with closing(Pool()) as pool:
            pool.start(1)
            yield pool
    finally:
        gc.freeze()  # the process is about to end, and a last collection would only delay that
        gc.set_threshold(*usual)
