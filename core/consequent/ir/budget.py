"""How much work one obligation may take."""

from __future__ import annotations

import time

DEFAULT_SECONDS = 10.0

# Work is counted, so that a verdict does not depend on the machine or its load. One unit is about
# a microsecond on a laptop, so the clock stays a backstop on machines several times slower.
# That clock is the process's CPU time, which stands still while other programs have the processor.
_WORK_PER_SECOND = 400_000


class OutOfBudget(Exception):
    def __init__(self, *, by_clock: bool) -> None:
        super().__init__("the time ran out" if by_clock else "the budget ran out")
        self.by_clock = by_clock


class Budget:
    """An amount of work that may still be spent, with a limit on CPU time as a backstop."""

    def __init__(self, seconds: float = DEFAULT_SECONDS) -> None:
        self.work_left = int(seconds * _WORK_PER_SECOND)
        self._deadline = time.process_time() + seconds
        self._earliest_end = time.monotonic() + seconds
        self._parent: Budget | None = None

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
        part = Budget(self.seconds_left)
        part.work_left = min(work, self.work_left)
        part._parent = self
        return part
