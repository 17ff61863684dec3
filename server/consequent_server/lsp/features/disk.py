"""What the client says about files and folders on disk."""

from __future__ import annotations

import os
from collections.abc import Iterable

from lsprotocol import types

from consequent.workspace.settings import CONFIGURATION_NAME
from consequent_server.lsp.session import Session
from consequent_server.lsp.uris import path_of

# The server watches too, but the client may see what it cannot, as on a mounted drive.
WATCHED = types.DidChangeWatchedFilesRegistrationOptions(
    [types.FileSystemWatcher("**/*.scala"), types.FileSystemWatcher(f"**/{CONFIGURATION_NAME}")]
)


def did_change_watched_files(session: Session, params: types.DidChangeWatchedFilesParams) -> None:
    session.reload(path_of(change.uri) for change in params.changes)


def did_save(session: Session, params: types.DidSaveTextDocumentParams) -> None:
    session.reload([path_of(params.text_document.uri)])
    session.set_waiting(False)


def did_change_folders(session: Session, params: types.DidChangeWorkspaceFoldersParams) -> None:
    removed = {path_of(folder.uri) for folder in params.event.removed}
    session.folders.roots = [root for root in session.folders.roots if root not in removed]
    add_folders(session, (folder.uri for folder in params.event.added))


def add_folders(session: Session, uris: Iterable[str]) -> None:
    session.folders.roots += filter(os.path.isabs, map(path_of, uris))
    session.update_folders()
    session.changed()
