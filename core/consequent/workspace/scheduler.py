"""Gets an outcome for each obligation that is wanted: from memory, the cache or a worker."""

from __future__ import annotations

import threading
import time
from collections import OrderedDict, deque
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TYPE_CHECKING, Any

from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict
from consequent.workspace import tasks
from consequent.workspace.frames import Failure
from consequent.workspace.pool import Job, Rank, Runner
from consequent.workspace.report import Progress
from consequent.workspace.settings import Settings

if TYPE_CHECKING:
    from consequent.workspace.cache import Cache

# Outcomes that nothing needs now are kept for an undo or a mended syntax error: this many, or as
# many as were ever needed at once.
_REMEMBERED = 256
_FLUSH_SECONDS = 2.0

_Key = tuple[str, float]


@dataclass(eq=False, slots=True)
class Answer:
    """Shared by all obligations with one key and one budget."""

    key: _Key
    outcome: Outcome | None = None
    cached: bool = False
    job: Job | None = None
    listeners: list[Callable[[], None]] = field(default_factory=list)


class Scheduler:
    """Results wait in a queue until `collect`, so that all state changes on the owner's thread."""

    def __init__(self, runner: Runner, wake: Callable[[], None] | None) -> None:
        self._runner = runner
        self._wake = wake
        self._cache: Cache | None = None
        self._flushed_at = time.monotonic()
        self._wanted: dict[_Key, Answer] = {}
        self._released: set[Answer] = set()
        self._remembered: OrderedDict[_Key, Answer] = OrderedDict()
        self._most_remembered = _REMEMBERED
        self._unsent: list[Job] = []
        self._arrived: deque[Callable[[], None]] = deque()
        self._signal = threading.Event()
        self._solved = self._cached = self._pending = 0

    @property
    def progress(self) -> Progress:
        return Progress(self._solved, self._cached, self._pending)

    def request(
        self, obligation: Obligation, settings: Settings, rank: Rank, listener: Callable[[], None]
    ) -> Answer:
        """`listener` is called if the outcome comes later."""
        key = (obligation.key, settings.timeout)
        answer = self._wanted.get(key) or self._remembered.pop(key, None)
        if answer is None:
            answer = Answer(key)
            cache = self._open_cache() if settings.cache else None
            answer.outcome = None if cache is None else cache.get(*key)
            if answer.outcome is None:
                receive = partial(self._receive, answer, cache)
                args = (obligation, settings.timeout)
                answer.job = self.call(tasks.solve, args, settings.timeout, rank, receive)
                self._pending += 1
            else:
                answer.cached = True
                self._cached += 1
        self._wanted[key] = answer
        answer.listeners.append(listener)
        return answer

    def release(self, answer: Answer, listener: Callable[[], None]) -> None:
        """Its work is cancelled at `dispatch`, unless it has been requested again by then."""
        answer.listeners.remove(listener)
        self._released.add(answer)

    def call(
        self,
        function: Callable[..., object],
        args: tuple[object, ...],
        seconds: float,
        rank: Rank,
        receive: Callable[[Any], None],
    ) -> Job:
        """`receive` gets the result or a `Failure`, inside `collect`."""
        patience = seconds + max(2.0, seconds / 2)  # a task should notice the time by itself
        job = Job(function, args, lambda it: self.later(partial(receive, it)), patience, rank)
        self._unsent.append(job)
        return job

    def later(self, action: Callable[[], None]) -> None:
        """Has the next `collect` run `action`. For use from any thread."""
        self._arrived.append(action)
        if not self._signal.is_set():
            self._signal.set()
            if self._wake is not None:
                self._wake()

    def dispatch(self) -> None:
        self._most_remembered = max(self._most_remembered, len(self._wanted))
        for answer in self._released:
            if not answer.listeners:
                self._forget(answer)
        self._released.clear()
        self.send()
        overdue = time.monotonic() - self._flushed_at > _FLUSH_SECONDS
        if self._cache is not None and (overdue or not self._pending):
            self._cache.flush()
            self._flushed_at = time.monotonic()

    def send(self) -> None:
        if self._unsent:
            jobs, self._unsent = self._unsent, []
            self._runner.submit(jobs)

    def collect(self) -> None:
        self._signal.clear()
        while self._arrived:
            self._arrived.popleft()()

    def wait(self, seconds: float | None) -> None:
        """Until there is something to collect."""
        self._signal.wait(seconds)

    def close(self) -> None:
        for answer in self._wanted.values():
            if answer.job is not None:
                answer.job.cancel()
        if self._cache is not None:
            self._cache.close()

    def _receive(self, answer: Answer, cache: Cache | None, result: Outcome | Failure) -> None:
        if answer.job is None:
            return  # forgotten while its result was on the way
        if isinstance(result, Failure):
            result = Outcome(Verdict.UNKNOWN, detail=result.reason, repeatable=False)
        answer.outcome, answer.job = result, None
        self._pending -= 1
        self._solved += 1
        if cache is not None:
            cache.put(*answer.key, result)
        for listener in answer.listeners:
            listener()

    def _forget(self, answer: Answer) -> None:
        del self._wanted[answer.key]
        if answer.job is not None:
            answer.job.cancel()
            answer.job = None
            self._pending -= 1
        elif answer.outcome is not None and answer.outcome.repeatable:
            self._remembered[answer.key] = answer
            if len(self._remembered) > self._most_remembered:
                self._remembered.popitem(last=False)

    def _open_cache(self) -> Cache:
        if self._cache is None:
            from consequent.workspace.cache import Cache, cache_folder, checker_fingerprint

            self._cache = Cache(cache_folder(), checker_fingerprint())
        return self._cache
