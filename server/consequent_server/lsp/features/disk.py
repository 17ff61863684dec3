"""Files and folders that change on disk."""

from __future__ import annotations

import asyncio
import os
import time
from collections.abc import Iterable
from contextlib import suppress

from lsprotocol import types

from consequent.workspace.documents import scala_files
from consequent.workspace.settings import CONFIGURATION_NAME, find_configuration
from consequent_server.lsp.session import Session, has_neighbours
from consequent_server.lsp.uris import path_of

WATCHED = types.DidChangeWatchedFilesRegistrationOptions(
    [types.FileSystemWatcher("**/*.scala"), types.FileSystemWatcher(f"**/{CONFIGURATION_NAME}")]
)

_POLL_SECONDS = 1.0
_FEW_FILES = 200
_REST_PER_SECOND_SPENT = 100  # with more files than that
_CLOCK_SLACK_NANOSECONDS = 60 * 10**9


def did_change_watched_files(session: Session, params: types.DidChangeWatchedFilesParams) -> None:
    _reload(session, (path_of(change.uri) for change in params.changes))


def did_save(session: Session, params: types.DidSaveTextDocumentParams) -> None:
    _reload(session, [path_of(params.text_document.uri)])


def did_change_folders(session: Session, params: types.DidChangeWorkspaceFoldersParams) -> None:
    for folder in params.event.removed:
        session.workspace.remove_folder(path_of(folder.uri))
    add_folders(session, (folder.uri for folder in params.event.added))


def add_folders(session: Session, uris: Iterable[str]) -> None:
    for path in filter(os.path.isabs, map(path_of, uris)):
        session.workspace.add_folder(path)
    session.changed()


def _reload(session: Session, paths: Iterable[str]) -> None:
    for path in paths:
        # An open text hides its file. Settings are always read from disk.
        if path not in session.documents or os.path.basename(path) == CONFIGURATION_NAME:
            session.workspace.file_changed(path)
            session.changed()


async def poll(session: Session) -> None:
    """Many clients watch no files, and none watches outside its workspace folders."""
    started = time.time_ns() - _CLOCK_SLACK_NANOSECONDS
    known: dict[str, tuple[int, int]] = {}
    spent = 0.0
    while True:
        await asyncio.sleep(max(_POLL_SECONDS, spent * _REST_PER_SECOND_SPENT))
        if not session.checked:
            continue
        folders = {os.path.dirname(path) for path in session.checked if has_neighbours(path)}
        files = set(session.workspace.project.paths())
        before = time.monotonic()
        stamps = await asyncio.to_thread(_stamps, files | known.keys(), folders)
        spent = min(time.monotonic() - before, 1) if len(stamps) > _FEW_FILES else 0
        # A file that is older than the session was read as it is.
        known = {
            path: it for path, it in stamps.items() if path in files and it[0] < started
        } | known
        _reload(session, sorted({path for path, _ in stamps.items() ^ known.items()}))
        known = stamps


def _stamps(files: set[str], folders: set[str]) -> dict[str, tuple[int, int]]:
    for folder in folders:
        files.update(scala_files(folder, recursive=False))
        files.update(filter(None, [find_configuration(folder)]))
    stamps = {}
    for path in files:
        with suppress(OSError, ValueError):
            status = os.stat(path)
            stamps[path] = (status.st_mtime_ns, status.st_size)
    return stamps
