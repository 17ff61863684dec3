"""Progress bars, for checks and requests that take long enough to notice."""

from __future__ import annotations

import asyncio
import uuid
from collections.abc import AsyncIterator, Callable, Iterator, Sequence
from contextlib import asynccontextmanager, contextmanager
from typing import Any, TypeVar

from lsprotocol import types

from consequent_server.lsp.session import Session

T = TypeVar("T")

_TICK_SECONDS = 0.25


class ProgressBar:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._task: asyncio.Task[None] | None = None
        self._visible = False

    def reports_changed(self, _paths: set[str]) -> None:
        pending = self._pending()
        if self._task is None or self._task.done():
            if pending:
                self._task = self._session.spawn(self._show(self._solved()))
        elif not pending and not self._visible:
            self._task.cancel()
            self._task = None

    def _pending(self) -> int:
        """None once every verdict is there: then the workers only try fixes, or explain."""
        session = self._session
        is_over = session.reports and all(it.finished for it in session.reports.values())
        return 0 if is_over else session.workspace.progress.pending

    def _solved(self) -> int:
        return self._session.workspace.progress.solved

    async def _show(self, solved_before: int) -> None:
        await asyncio.sleep(_TICK_SECONDS)
        self._visible = True
        try:
            async with _bar(self._session, "Verifying", "obligations") as show:
                while pending := self._pending():
                    done = self._solved() - solved_before
                    show(done, done + pending)
                    await asyncio.sleep(_TICK_SECONDS)
        finally:
            self._visible = False


class FileCount:
    """How far a request has got through the files that it has to read."""

    def __init__(self) -> None:
        self.done = self.total = 0

    def over(self, files: Sequence[T]) -> Iterator[T]:
        self.total += len(files)
        for file in files:
            yield file
            self.done += 1


@contextmanager
def long_request(
    session: Session, title: str, token: types.ProgressToken | None
) -> Iterator[FileCount]:
    """If the present request lasts, a bar shows it, from which the user can cancel it.

    `token` is the one that the client sent with the request, if any.
    """
    count, request = FileCount(), asyncio.current_task()

    async def follow() -> None:
        await asyncio.sleep(_TICK_SECONDS)
        async with _bar(session, title, "files", token, request) as show:
            while True:
                show(count.done, max(count.total, 1))
                await asyncio.sleep(_TICK_SECONDS)

    task = session.spawn(follow()) if session.client.progress or token is not None else None
    try:
        yield count
    finally:
        if task is not None:
            task.cancel()


def cancel(session: Session, params: types.WorkDoneProgressCancelParams) -> None:
    if (request := session.cancellable.get(params.token)) is not None:
        request.cancel()


@asynccontextmanager
async def _bar(
    session: Session,
    title: str,
    unit: str,
    token: types.ProgressToken | None = None,
    work: asyncio.Task[Any] | None = None,
) -> AsyncIterator[Callable[[int, int], None]]:
    """Gives a function that shows how many of a total are done. The user may cancel `work`."""
    if token is None:
        token = str(uuid.uuid4())
        create = types.WorkDoneProgressCreateParams(token)
        await session.connection.request(types.WINDOW_WORK_DONE_PROGRESS_CREATE, create)
    percentage = 0

    def send(value: object) -> None:
        session.connection.notify(types.PROGRESS, types.ProgressParams(token, value))

    def show(done: int, total: int) -> None:
        nonlocal percentage
        percentage = max(percentage, 100 * done // total)
        send(types.WorkDoneProgressReport(message=f"{done}/{total} {unit}", percentage=percentage))

    if work is not None:
        session.cancellable[token] = work
    send(types.WorkDoneProgressBegin(title, cancellable=work is not None, percentage=0))
    try:
        yield show
    finally:
        session.cancellable.pop(token, None)
        send(types.WorkDoneProgressEnd())
