"""Lets a long analysis give way to other work on the same thread.

Analysis calls `checkpoint` just after it has stored a result, such as a parsed or a type-checked
member. Inside `pausable`, that call may raise `Paused`. The caller later asks its question again,
and the stored results bring it quickly back to where it stopped. So code that analyses must leave
nothing half-done behind when an exception passes through it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_should_pause: ContextVar[Callable[[], bool] | None] = ContextVar("should_pause", default=None)


class Paused(BaseException):
    """The analysis has stopped at a checkpoint. It is not an error, so no handler may keep it."""


@contextmanager
def pausable(should_pause: Callable[[], bool] | None) -> Iterator[None]:
    """Asks `should_pause` at each checkpoint. With None, the code inside never pauses."""
    token = _should_pause.set(should_pause)
    try:
        yield
    finally:
        _should_pause.reset(token)


def checkpoint() -> None:
    should_pause = _should_pause.get()
    if should_pause is not None and should_pause():
        raise Paused
