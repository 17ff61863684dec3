"""The folders whose files the server knows, and their changes on disk."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Iterable
from contextlib import suppress

from consequent.semantics.files import library_twin
from consequent.workspace.once import import_folders
from consequent.workspace.workspace import Workspace
from consequent_server.watching import Watcher


class Folders:
    """The folders that `consequent check` would read, given the roots and the open spec files."""

    def __init__(self, workspace: Workspace, on_change: Callable[[Iterable[str]], None]) -> None:
        """`on_change` is called on the event loop, with files that may have changed on disk."""
        loop = asyncio.get_running_loop()

        def pass_on(paths: set[str]) -> None:
            with suppress(RuntimeError):  # the loop has ended
                loop.call_soon_threadsafe(on_change, sorted(paths))

        self.roots: list[str] = []  # the editor's workspace folders
        self._workspace = workspace
        self._watcher = Watcher(pass_on, {})
        self._current: dict[str, bool] = {}

    def close(self) -> None:
        self._watcher.close()

    def update(self, open_files: Iterable[str]) -> bool:
        """Returns whether the folders have changed."""
        files = sorted(path for path in open_files if _has_neighbours(path))
        # A root that is missing may come back.
        folders = dict.fromkeys(self.roots, True)
        for folder, recursive in import_folders(
            [*filter(os.path.isdir, self.roots), *files]
        ).items():
            folders.setdefault(folder, recursive)
        if folders == self._current:
            return False
        self._current = folders
        self._workspace.set_folders(folders)
        self._watcher.watch(folders, filter(os.path.isabs, self._workspace.project.paths()))
        return True


def _has_neighbours(path: str) -> bool:
    """Whether it is a user's file in some folder."""
    return os.path.isabs(path) and library_twin(path) is None
