"""Runs calls in worker processes, the most urgent first.

A worker that crashes, hangs or runs out of memory costs the one job that it was on. Each worker
has its own pipes and a thread here that feeds it; one more thread watches the clock.

`multiprocessing` and Pebble are not used: importing, starting and stopping them takes longer than
checking a small file, and neither can reorder its queue.
"""

from __future__ import annotations

import heapq
import itertools
import os
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import field
from functools import partial
from typing import Any, NamedTuple, Protocol

from consequent.records import record
from consequent.workspace import frames
from consequent.workspace.frames import Failure
from consequent.workspace.process import WorkerProcess

_SOLVER = ("consequent.workspace.tasks", "consequent.prover.decide")
_TICK_SECONDS = 0.05
_LARGEST_BATCH = 16
_DEPTH = 20_000  # for pickling the deepest program that the front end accepts
_JOBS_WORTH_A_WORKER = 12

# A worker that is killed from outside, say when the machine is short of memory, may be no fault of
# its job. If that happens to one job again, it probably is.
_RETRIES = 1

# A job is limited by its CPU time. The wall clock only catches a worker that is blocked for good,
# and must leave room for a machine that is very busy.
_WALL_SECONDS_PER_CPU_SECOND = 40

# A new worker takes about this long to start, so one that is in the way may first try to finish.
_GRACE_SECONDS = 0.2


class Rank(NamedTuple):
    """Lower goes first. A job can also interrupt one of a higher `age`."""

    age: int = 0
    distance: int = 0


@record(frozen=False, eq=False)
class Job:
    function: Callable[..., object]  # defined at the top of a module
    args: tuple[object, ...]
    deliver: Callable[[Any], None]  # gets the result or a `Failure`, once, on any thread
    seconds: float  # of CPU time, after which its worker is ended
    rank: Rank = field(default_factory=Rank)
    over: bool = False  # delivered or cancelled
    started: bool = False  # a worker has it
    deaths: int = 0  # how many workers have been killed from outside while they had it

    def cancel(self) -> None:
        self.over = True


class Runner(Protocol):
    def submit(self, jobs: Iterable[Job]) -> None: ...


@record(frozen=False, eq=False)
class _Worker:
    process: WorkerProcess
    encoder: frames.Encoder = field(default_factory=frames.Encoder)
    job: Job | None = None
    since: float = 0.0
    following: list[Job] = field(default_factory=list)  # the rest of the batch, unless handed back
    dismissed: bool = False  # killed on purpose


def _available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class Pool:
    """Starts workers as the work calls for them, up to `size`. Safe for use from any thread."""

    def __init__(self, size: int | None = None, preload: Sequence[str] = _SOLVER) -> None:
        self.resize(size)
        self._preload = preload
        self._changed = threading.Condition()
        self._queue: list[tuple[Rank, int, Job]] = []
        self._arrivals = itertools.count()
        self._workers: list[_Worker] = []
        self._threads: list[threading.Thread] = []
        self._closed = False

    def resize(self, size: int | None) -> None:
        """None is one worker for each core. Workers that already run are kept."""
        self._size = size or _available_cores()

    def start(self, workers: int) -> None:
        with self._changed:
            self._grow(workers)

    def submit(self, jobs: Iterable[Job]) -> None:
        with self._changed:
            self._enqueue(jobs)
            if self._queue:
                self._grow(1 + len(self._queue) // _JOBS_WORTH_A_WORKER)

    def close(self) -> None:
        """Returns when no worker is left."""
        with self._changed:
            self._closed = True
            for worker in self._workers:
                worker.process.kill()
            self._changed.notify_all()
        for thread in self._threads:
            thread.join()

    # These four run on threads of their own, and take the lock.

    def _supervise(self, worker: _Worker) -> None:
        ready = False
        try:
            worker.process.receive()
            ready = True
            while batch := self._take(worker):
                self._run(worker, batch)
        except (EOFError, OSError):
            pass
        finally:
            failure = worker.process.reap()
            with self._changed:
                # Blaming a job for a worker that cannot start keeps this from going on for ever.
                self._replace(worker, failure, worker.job if ready else self._next())

    def _take(self, worker: _Worker) -> list[Job]:
        with self._changed:
            while not (self._closed or worker.dismissed) and worker.process.alive:
                wanted = min(_LARGEST_BATCH, 1 + len(self._queue) // (2 * self._size))
                batch: list[Job] = []
                while len(batch) < wanted and self._next():
                    batch.append(heapq.heappop(self._queue)[-1])
                    batch[-1].started = True
                if batch:
                    worker.job, *worker.following = batch
                    worker.since = time.monotonic()
                    self._changed.notify_all()
                    return batch
                self._changed.wait()
            return []

    def _run(self, worker: _Worker, batch: list[Job]) -> None:
        try:
            frame = worker.encoder.encode([(it.function, it.args, it.seconds) for it in batch])
        except Exception as error:
            if len(batch) > 1:
                return self._run(worker, batch[:1])
            with self._changed:
                self._finish(batch[0], frames.internal_error(error))
                self._hand_back(worker)
                worker.job = None
            return None
        worker.process.send(frame)
        for position, job in enumerate(batch, start=1):
            result, more = worker.process.receive()
            with self._changed:
                self._finish(job, result)
                if not more:
                    self._hand_back(worker)
                    worker.job = None
                    break
                worker.job, worker.since = batch[position], time.monotonic()
                del worker.following[:1]
        return None

    def _watch(self) -> None:
        with self._changed:
            while not self._closed:
                if not any(worker.job for worker in self._workers):
                    self._changed.wait()
                    continue
                self._changed.wait(_TICK_SECONDS)
                for worker in list(self._workers):
                    if worker.job is not None and not worker.dismissed:
                        self._inspect(worker, worker.job)

    # The rest are called with the lock held.

    def _inspect(self, worker: _Worker, job: Job) -> None:
        elapsed = time.monotonic() - worker.since
        if elapsed < _TICK_SECONDS:
            return
        self._hand_back(worker)
        waiting = self._next()
        if waiting is not None and all(other.job for other in self._workers):
            self._grow(len(self._workers) + 1)
        if elapsed > (limit := job.seconds * _WALL_SECONDS_PER_CPU_SECOND):
            self._finish(job, Failure(f"the worker did not answer in {limit:g} s"))
        if job.over:
            in_the_way = True
        else:
            in_the_way = (
                waiting is not None
                and waiting.rank.age < job.rank.age
                and all(other.job and not other.dismissed for other in self._workers)
            )
        if in_the_way and elapsed > _GRACE_SECONDS:
            worker.dismissed = True
            worker.process.kill()

    def _replace(self, worker: _Worker, failure: Failure, job: Job | None) -> None:
        self._workers.remove(worker)
        if self._closed:
            return
        self._hand_back(worker)
        if job is not None and worker.dismissed:
            self._enqueue([job])
        elif job is not None and worker.process.was_killed and job.deaths < _RETRIES:
            job.deaths += 1
            self._enqueue([job])
        elif job is not None:
            self._finish(job, failure)
        if job is not None or self._next():
            self._grow(len(self._workers) + 1)

    def _grow(self, wanted: int) -> None:
        while not self._closed and len(self._workers) < min(wanted, self._size):
            try:
                worker = _Worker(WorkerProcess(self._preload))
            except OSError as error:
                while not self._workers and (job := self._next()):
                    self._finish(job, Failure(f"no worker could be started ({error.strerror})"))
                return
            self._workers.append(worker)
            self._threads = [thread for thread in self._threads if thread.is_alive()]
            if not self._threads:
                self._threads.append(frames.start_deep_thread(self._watch, _DEPTH))
            self._threads.append(frames.start_deep_thread(partial(self._supervise, worker), _DEPTH))

    def _enqueue(self, jobs: Iterable[Job]) -> None:
        for job in jobs:
            job.started = False
            heapq.heappush(self._queue, (job.rank, next(self._arrivals), job))
        self._changed.notify_all()

    def _hand_back(self, worker: _Worker) -> None:
        if worker.following:
            self._enqueue(worker.following)
            worker.following = []

    def _next(self) -> Job | None:
        while self._queue and self._queue[0][-1].over:
            heapq.heappop(self._queue)
        return self._queue[0][-1] if self._queue else None

    @staticmethod
    def _finish(job: Job, result: object) -> None:
        if not job.over:
            job.over = True
            job.deliver(result)
