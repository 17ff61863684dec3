"""Noticing that the client's process has gone, though something still holds our stdin open."""

from __future__ import annotations

import asyncio
import os
import sys
from collections.abc import Callable

_POLL_SECONDS = 1.0


async def watch_process(process_id: int, on_exit: Callable[[], None]) -> None:
    # A client outside our container names a process that we cannot see.
    if process_id <= 0 or not _is_alive(process_id):
        return
    while _is_alive(process_id):
        await asyncio.sleep(_POLL_SECONDS)
    on_exit()


if sys.platform == "win32":
    import _winapi

    def _is_alive(process_id: int) -> bool:
        try:
            handle = _winapi.OpenProcess(_winapi.SYNCHRONIZE, False, process_id)
        except OSError as error:
            return isinstance(error, PermissionError)
        try:
            return _winapi.WaitForSingleObject(handle, 0) == _winapi.WAIT_TIMEOUT
        finally:
            _winapi.CloseHandle(handle)

else:

    def _is_alive(process_id: int) -> bool:
        try:
            os.kill(process_id, 0)
        except OSError as error:
            return isinstance(error, PermissionError)
        return True
