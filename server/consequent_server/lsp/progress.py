"""A progress bar, for checks that take long enough to notice."""

from __future__ import annotations

import asyncio
import uuid

from lsprotocol import types

from consequent_server.lsp.session import Session

_TICK_SECONDS = 0.25


class ProgressBar:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._task: asyncio.Task[None] | None = None
        self._visible = False

    def reports_changed(self, _paths: set[str]) -> None:
        pending = self._session.workspace.progress.pending
        if self._task is None or self._task.done():
            if pending:
                self._task = self._session.spawn(self._show(self._solved()))
        elif not pending and not self._visible:
            self._task.cancel()
            self._task = None

    def _solved(self) -> int:
        return self._session.workspace.progress.solved

    async def _show(self, solved_before: int) -> None:
        await asyncio.sleep(_TICK_SECONDS)
        connection, token = self._session.connection, str(uuid.uuid4())

        def send(value: object) -> None:
            connection.notify(types.PROGRESS, types.ProgressParams(token, value))

        self._visible = True
        try:
            create = types.WorkDoneProgressCreateParams(token)
            await connection.request(types.WINDOW_WORK_DONE_PROGRESS_CREATE, create)
            send(types.WorkDoneProgressBegin("Verifying", percentage=0))
            percentage = 0
            while pending := self._session.workspace.progress.pending:
                done = self._solved() - solved_before
                percentage = max(percentage, 100 * done // (done + pending))
                message = f"{done}/{done + pending} obligations"
                send(types.WorkDoneProgressReport(message=message, percentage=percentage))
                await asyncio.sleep(_TICK_SECONDS)
            send(types.WorkDoneProgressEnd())
        finally:
            self._visible = False
