"""Work that is asked for on demand, and whose result comes as a future."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from consequent.records import record
from consequent.workspace.frames import Failure
from consequent.workspace.pool import Rank
from consequent.workspace.report import FileReport
from consequent.workspace.reporting import Reporter, Selection
from consequent.workspace.scheduler import Scheduler
from consequent.workspace.versions import Files

if TYPE_CHECKING:
    from concurrent.futures import Future

T = TypeVar("T")
Part = TypeVar("Part")


class WorkerError(Exception):
    """A worker crashed, hung or met an internal error."""


def call_in_worker(
    scheduler: Scheduler,
    function: Callable[..., T],
    args: tuple[object, ...],
    seconds: float,
    rank: Rank,
) -> Future[T]:
    future: Future[T] = _future()

    def receive(result: Any) -> None:
        if future.cancelled():
            return
        if isinstance(result, Failure):
            future.set_exception(WorkerError(result.reason))
        else:
            future.set_result(result)

    job = scheduler.call(function, args, seconds, rank, receive)
    future.add_done_callback(lambda _: job.cancel())
    scheduler.send()
    return future


def when_all(
    parts: Mapping[str, Future[Part]], combine: Callable[[dict[str, Part], list[str]], T]
) -> Future[T]:
    """`combine` gets the results of the parts that succeed, and the reasons why the others fail."""
    whole: Future[T] = _future()

    def check(_: object) -> None:
        if not whole.done() and all(part.done() for part in parts.values()):
            found = {key: it.result() for key, it in parts.items() if not it.exception()}
            reasons = {str(error) for it in parts.values() if (error := it.exception())}
            whole.set_result(combine(found, sorted(reasons)))

    for part in parts.values():
        part.add_done_callback(check)
    whole.add_done_callback(lambda _: [part.cancel() for part in parts.values()])
    check(None)
    return whole


@record(eq=False)
class _Trial:
    reporter: Reporter
    path: str
    selection: Selection | None
    future: Future[FileReport]


class Trials:
    """Checks of texts that no document has, such as a file with a fix applied."""

    def __init__(self, scheduler: Scheduler) -> None:
        self._scheduler = scheduler
        self._running: list[_Trial] = []

    def start(self, files: Files, path: str, selection: Selection | None) -> Future[FileReport]:
        future: Future[FileReport] = _future()
        self._running.append(_Trial(Reporter(files, self._scheduler), path, selection, future))
        future.add_done_callback(self._wake)
        self._wake(future)
        return future

    def update(self) -> None:
        """Completes the trials that have all their verdicts, and drops the cancelled ones."""
        for trial in list(self._running):
            if not trial.future.cancelled():
                report = trial.reporter.report(trial.path, trial.selection)
                if not report.finished:
                    continue
                trial.future.set_result(report)
            self._running.remove(trial)
            trial.reporter.close()

    def _wake(self, _: object) -> None:
        """Has the workspace's owner call `update`."""
        self._scheduler.later(lambda: None)


def _future() -> Future[Any]:
    from concurrent.futures import Future  # loads `logging`, which `check` can do without

    return Future()
