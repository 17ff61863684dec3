"""How much work one obligation may take, and what that work went on."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import field

from consequent.records import record

DEFAULT_SECONDS = 10.0

# Work is counted, so that a verdict does not depend on the machine or its load. One unit is about
# a microsecond on a laptop, so the clock stays a backstop on machines several times slower.
# That clock is the process's CPU time, which stands still while other programs have the processor.
_WORK_PER_SECOND = 400_000
# One import or one garbage collection can outlast a small budget, and must not decide a verdict.
_LEAST_SECONDS = 1.0


class OutOfBudget(Exception):
    def __init__(self, *, by_clock: bool) -> None:
        super().__init__("the time ran out" if by_clock else "the budget ran out")
        self.by_clock = by_clock


@record(frozen=False)
class Step:
    """Something that the prover did, as `explain --trace` shows it."""

    action: str
    note: str = ""  # what came of it
    work: int = 0  # with that of its parts
    parts: list[Step] = field(default_factory=list)


class Budget:
    """An amount of work that may still be spent, with a limit on CPU time as a backstop.

    It keeps a log of the steps that it paid for, which its portions write to as well.
    """

    def __init__(self, seconds: float = DEFAULT_SECONDS) -> None:
        self.work_left = int(seconds * _WORK_PER_SECOND)
        self._deadline = time.process_time() + max(seconds, _LEAST_SECONDS)
        self._earliest_end = time.monotonic() + max(seconds, _LEAST_SECONDS)
        self._parent: Budget | None = None
        self.steps: list[Step] = []
        self._under_way: list[Step] = []
        self.attached: dict[type, object] = {}  # by class: what it shares with its portions

    @property
    def seconds_left(self) -> float:
        return self._deadline - time.process_time()

    def spend(self, work: int) -> None:
        """Raises `OutOfBudget` when there is no more."""
        self.work_left -= work
        if self._parent is not None:
            self._parent.spend(work)
        elif (now := time.monotonic()) >= self._earliest_end:
            # The CPU clock costs a system call, so it is read only when it can have run out.
            if (left := self.seconds_left) < 0:
                raise OutOfBudget(by_clock=True)
            self._earliest_end = now + left
        if self.work_left < 0:
            raise OutOfBudget(by_clock=False)

    def portion(self, work: int) -> Budget:
        """A budget for an attempt that may fail: at most `work`, paid for by this one."""
        part = Budget.__new__(Budget)  # which reads no clock: every small run gets a portion
        part.work_left, part._parent = min(work, self.work_left), self
        part._deadline, part._earliest_end = self._deadline, self._earliest_end
        part.steps, part._under_way, part.attached = self.steps, self._under_way, self.attached
        return part

    def log(self, action: str, note: str = "") -> Step:
        """Adds a step to the log, as a part of the step that is under way."""
        step = Step(action, note)
        (self._under_way[-1].parts if self._under_way else self.steps).append(step)
        return step

    @contextmanager
    def working_on(self, step: Step) -> Iterator[Step]:
        """Charges `step` with the work of a `with` block."""
        before = self.work_left
        self._under_way.append(step)
        try:
            yield step
        except OutOfBudget as end:
            step.note = str(end)
            raise
        finally:
            self._under_way.pop()
            step.work += before - self.work_left
