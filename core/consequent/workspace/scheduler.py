"""Gets an outcome for each obligation that is wanted: from memory, the cache or a worker.

The checks of a function first go to a worker together, as one query usually proves them all. Each
one that is left then becomes a job of its own, so that hard ones spread over the workers.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from consequent import tuning
from consequent.ir.expressions import CheckKind
from consequent.ir.runs import Target
from consequent.records import record
from consequent.vcgen.collect import FunctionObligations
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict
from consequent.workspace import tasks
from consequent.workspace.answers import Answer, Answers
from consequent.workspace.frames import Failure
from consequent.workspace.pool import Job, Rank, Runner
from consequent.workspace.report import Progress
from consequent.workspace.settings import Settings

# These have procedures of their own, so they need not wait for the shared query.
_SOLVED_ALONE = (CheckKind.TERMINATION, CheckKind.CONSISTENCY, CheckKind.SOLVE)


@record(eq=False)
class Request:
    """Someone's interest in the obligations of one function."""

    collected: FunctionObligations
    settings: Settings
    answers: tuple[Answer, ...]  # one for each obligation
    listener: Callable[[], None]  # called when some of them have changed
    is_counted: bool = True  # in `Progress.solved`


@record(frozen=False, eq=False)
class _Work:
    """A job, and the obligations of a request that are still wanted from it."""

    request: Request
    obligations: dict[Answer, Obligation]
    seconds: float
    job: Job


class Scheduler:
    """Results wait in a queue until `collect`, so that all state changes on the owner's thread."""

    def __init__(self, runner: Runner, wake: Callable[[], None] | None) -> None:
        self._runner = runner
        self._wake = wake
        self._answers = Answers()
        self._pending: dict[Answer, _Work] = {}
        self._released: set[Answer] = set()
        self._unsent: dict[Job, None] = {}  # in order
        self._held: dict[Job, _Work] = {}
        self._is_holding = False
        self._arrived: deque[Callable[[], None]] = deque()
        self._signal = threading.Event()
        self._solved = 0

    @property
    def progress(self) -> Progress:
        pending = len(self._pending) - sum(len(it.obligations) for it in self._held.values())
        return Progress(self._solved, self._answers.read_from_disk, pending)

    def request(
        self,
        collected: FunctionObligations,
        settings: Settings,
        rank: Rank,
        listener: Callable[[], None],
        *,
        may_be_held: bool = False,
        is_counted: bool = True,
    ) -> Request:
        """Looks up the outcomes of a function's obligations, and starts on those that it lacks."""
        obligations = collected.obligations
        answers = tuple(self._answers.want(it, collected.scope, settings) for it in obligations)
        request = Request(collected, settings, answers, listener, is_counted)
        checks = sum(it.target.kind not in _SOLVED_ALONE for it in obligations)
        has_several = checks >= tuning.FEWEST_SHARED_CHECKS
        together = {}
        for answer, obligation in zip(answers, obligations, strict=True):
            answer.listeners.append(listener)
            if answer.outcome is not None or answer in self._pending:
                continue
            if has_several and obligation.target.kind not in _SOLVED_ALONE:
                together[answer] = obligation
            else:
                self._solve(request, answer, obligation, settings.timeout, rank)
        if together:
            # All the function's checks count, so that no outcome depends on which are cached.
            budgets = max(1, len(obligations) // tuning.CHECKS_PER_SHARED_BUDGET)
            args = (tuple(together.values()), settings.timeout * budgets)
            self._start(
                request, together, tasks.solve_together, args, settings.timeout, rank, budgets
            )
        works = [self._pending[answer] for answer in answers if answer in self._pending]
        if not may_be_held:
            self._resume(works)
        elif self._is_holding:
            self._held.update((it.job, it) for it in works if it.request is request)
        return request

    def hold(self, holding: bool) -> None:
        """While it holds, new work for requests that `may_be_held` is not sent."""
        self._is_holding = holding
        if not holding:
            self._resume(list(self._held.values()))

    def _resume(self, works: list[_Work]) -> None:
        self._unsent.update((it.job, None) for it in works if self._held.pop(it.job, None))

    def release(self, request: Request) -> None:
        """Its work is cancelled at `dispatch`, unless it has been requested again by then."""
        for answer in request.answers:
            answer.listeners.remove(request.listener)
        self._released.update(request.answers)

    def solve_again(self, request: Request, seconds: float, rank: Rank) -> None:
        """Solves the obligations that are `unknown` or `weak` once more, with this budget."""
        for answer, obligation in zip(request.answers, request.collected.obligations, strict=True):
            if answer.outcome is not None and answer.outcome.verdict in (
                Verdict.UNKNOWN,
                Verdict.WEAK,
            ):
                answer.outcome, answer.cached = None, False
                self._solve(request, answer, obligation, seconds, rank)
                _notify([answer])

    def hurry(self, request: Request, rank: Rank) -> None:
        """Moves the work of a request up the queue, unless a worker has it already."""
        works = dict.fromkeys(self._pending[it] for it in request.answers if it in self._pending)
        for work in works:
            job = work.job
            if rank < job.rank and not (job.started or job.over or job in self._held):
                job.cancel()
                obligations, work.obligations = work.obligations, {}
                self._start(work.request, obligations, job.function, job.args, work.seconds, rank)

    def call(
        self,
        function: Callable[..., object],
        args: tuple[object, ...],
        seconds: float,
        rank: Rank,
        receive: Callable[[Any], None],
    ) -> Job:
        """Queues any call. `receive` gets its result or a `Failure`, inside `collect`."""
        patience = seconds + max(2.0, seconds / 2)  # a task should notice the time by itself
        job = Job(function, args, lambda it: self.later(partial(receive, it)), patience, rank)
        self._unsent[job] = None
        return job

    def later(self, action: Callable[[], None]) -> None:
        """Has the next `collect` run `action`. For use from any thread."""
        self._arrived.append(action)
        if not self._signal.is_set():
            self._signal.set()
            if self._wake is not None:
                self._wake()

    def dispatch(self) -> None:
        """Cancels the work that nobody wants, and sends the new work."""
        unwanted = [answer for answer in self._released if not answer.listeners]
        self._released.clear()
        for answer in unwanted:
            if (work := self._pending.pop(answer, None)) is not None:
                del work.obligations[answer]
                if not work.obligations:
                    work.job.cancel()
                    self._held.pop(work.job, None)
        self._answers.set_aside(unwanted)
        self.send()
        self._answers.save(is_idle=not self.progress.pending)

    def send(self) -> None:
        if self._unsent:
            jobs, self._unsent = self._unsent, {}
            self._runner.submit([it for it in jobs if not (it.over or it in self._held)])

    def collect(self) -> None:
        """Takes in the results that have arrived."""
        self._signal.clear()
        while self._arrived:
            self._arrived.popleft()()

    def wait(self, seconds: float | None) -> None:
        """Waits until there is something to collect."""
        self._signal.wait(seconds)

    def close(self) -> None:
        for work in self._pending.values():
            work.job.cancel()
        self._answers.close()

    def _solve(
        self, request: Request, answer: Answer, obligation: Obligation, seconds: float, rank: Rank
    ) -> None:
        args = (obligation, seconds)
        self._start(request, {answer: obligation}, tasks.solve, args, seconds, rank)

    def _start(
        self,
        request: Request,
        obligations: dict[Answer, Obligation],
        function: Callable[..., object],
        args: tuple[object, ...],
        seconds: float,
        rank: Rank,
        budgets: int = 1,
    ) -> None:
        job = self.call(function, args, seconds * budgets, rank, lambda it: self._receive(work, it))
        work = _Work(request, obligations, seconds, job)
        self._pending.update(dict.fromkeys(obligations, work))

    def _receive(self, work: _Work, result: Outcome | Mapping[Target, Outcome] | Failure) -> None:
        request, solved = work.request, []
        for answer, obligation in work.obligations.items():
            if isinstance(result, Outcome):
                outcome: Outcome | None = result
            elif not isinstance(result, Failure):
                outcome = result.get(obligation.target)
            elif work.job.function is tasks.solve:
                outcome = Outcome(Verdict.UNKNOWN, detail=result.reason, repeatable=False)
            else:
                outcome = None  # one check may be to blame, so each gets a chance alone
            if outcome is None:
                self._solve(request, answer, obligation, work.seconds, work.job.rank)
                continue
            del self._pending[answer]
            solved.append(answer)
            scope, settings = request.collected.scope, request.settings
            self._answers.record(answer, obligation, scope, outcome, work.seconds, settings.cache)
        self._solved += len(solved) if request.is_counted else 0
        _notify(solved)


def _notify(answers: list[Answer]) -> None:
    for listener in dict.fromkeys(it for answer in answers for it in answer.listeners):
        listener()
