"""What is set aside from garbage collections is still freed, once the server has nothing to do."""

import subprocess
import sys

# It changes how a whole process collects garbage, so it runs in one of its own.
SCRIPT = """
import asyncio, gc, sys, weakref
from consequent import tuning
from consequent_server.lsp.garbage import GarbageCollector

tuning.LONGEST_COLLECTION_SECONDS = -1
tuning.REST_BEFORE_COLLECTION_SECONDS = 0

class Cycle:
    def __init__(self):
        self.parts = [self, *(object() for _ in range(sys.getallocatedblocks()))]

async def main():
    collector, cycle, is_busy = GarbageCollector(), Cycle(), True
    watched = weakref.ref(cycle)
    gc.collect()
    del cycle
    task = asyncio.create_task(collector.run(lambda: is_busy))
    for is_busy in (True, False):
        for _ in range(10):
            gc.collect()
            await asyncio.sleep(0)
        print("kept" if watched() else "freed")
    task.cancel()

asyncio.run(main())
"""


def test_frozen_garbage_is_freed_at_rest():
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], capture_output=True, text=True, check=True
    )
    assert done.stdout.split() == ["kept", "freed"]
