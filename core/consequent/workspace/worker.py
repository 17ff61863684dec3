"""A worker process: runs batches of calls from its standard input, and ends when that closes."""

from __future__ import annotations

import contextlib
import gc
import importlib
import os
import queue
import signal
import sys
import time
from collections.abc import Callable, Iterator
from typing import IO

from consequent.workspace import frames
from consequent.workspace.enums import speed_up_enums

_MEMORY_BYTES = 4 * 2**30
_DEPTH = 100_000
_NICENESS = 5

# A query's terms live until it ends, so a collection amid a small query finds nothing.
_ALLOCATIONS_PER_COLLECTION = 20_000

# After this long the rest of a batch is handed back, so that the pool can reorder or share it.
_BATCH_SECONDS = 0.05

_Call = tuple[Callable[..., object], tuple[object, ...], float]  # with its limit of CPU seconds


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not corrupt a reply
    _limit_memory()
    _give_way()
    batches: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    frames.start_deep_thread(lambda: _work(sys.argv[1:], batches, replies), _DEPTH)
    # This thread only listens, so it sees the parent die even while Z3 is busy.
    with contextlib.suppress(EOFError, OSError):
        while True:
            batches.put(frames.receive(sys.stdin.buffer))
    os._exit(0)


def _limit_memory() -> None:
    if sys.platform != "win32":
        import resource

        # Refused where a lower limit already holds.
        with contextlib.suppress(ValueError, OSError):
            soft, hard = resource.getrlimit(resource.RLIMIT_DATA)
            if soft == resource.RLIM_INFINITY or soft > _MEMORY_BYTES:
                resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, hard))


def _give_way() -> None:
    """With a worker for each core, the parent would otherwise get only a share of one."""
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.nice(_NICENESS)


def _work(preload: list[str], batches: queue.SimpleQueue[bytes], replies: IO[bytes]) -> None:
    try:
        _preload(preload)
        frames.send(replies, frames.encode(None))
        decoder = frames.Decoder()
        while True:
            _run_batch(decoder.decode(batches.get()), replies)
    except MemoryError:
        os._exit(frames.OUT_OF_MEMORY)
    finally:
        os._exit(1)


def _preload(modules: list[str]) -> None:
    gc.disable()
    for module in modules:
        # A job that needs the module fails in the same way, and says so.
        with contextlib.suppress(Exception):
            importlib.import_module(module)
    tune_python()


def tune_python() -> None:
    """Sets up this process for solving, once its modules are loaded."""
    speed_up_enums()
    gc.freeze()
    gc.set_threshold(_ALLOCATIONS_PER_COLLECTION)
    gc.enable()


@contextlib.contextmanager
def _cpu_limit(seconds: float) -> Iterator[None]:
    """Has the kernel end this process after so much CPU time, whatever it is stuck in."""
    if sys.platform == "win32":
        yield
    else:
        signal.setitimer(signal.ITIMER_PROF, seconds)
        try:
            yield
        finally:
            signal.setitimer(signal.ITIMER_PROF, 0)


def _run_batch(calls: list[_Call], replies: IO[bytes]) -> None:
    deadline = time.monotonic() + _BATCH_SECONDS
    for done, (function, args, seconds) in enumerate(calls, start=1):
        try:
            with _cpu_limit(seconds):
                result = function(*args)
            more = done < len(calls) and time.monotonic() < deadline
            reply = frames.encode((result, more))
        except MemoryError:
            raise
        except Exception as error:
            if os.environ.get("CONSEQUENT_DEBUG"):
                sys.excepthook(type(error), error, error.__traceback__)
            more = False
            reply = frames.encode((frames.internal_error(error), more))
        frames.send(replies, reply)
        if not more:
            return


if __name__ == "__main__":
    main()
