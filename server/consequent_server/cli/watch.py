"""`consequent check --watch`. It polls, which works alike on every system and file system."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Sequence
from typing import NoReturn

from consequent.workspace.documents import normal_path, scala_files
from consequent.workspace.once import import_folders
from consequent.workspace.settings import SettingsError, find_configuration
from consequent.workspace.workspace import Workspace
from consequent_server.cli.arguments import UsageError
from consequent_server.cli.terminal import Terminal, complain

_POLL_SECONDS = 0.2
_POLL_SHARE = 0.1  # of the time, at most, in a large tree


class _Changed(Exception):
    pass


class _Disk:
    def __init__(self, paths: Sequence[str]) -> None:
        self._paths = [normal_path(path) for path in paths]
        self._due = 0.0
        self._stamps = self._scan()

    def raise_if_changed(self) -> None:
        if time.monotonic() >= self._due and self._scan() != self._stamps:
            raise _Changed

    def changes(self) -> list[str]:
        before, self._stamps = self._stamps, self._scan()
        return sorted({path for path, _ in before ^ self._stamps})

    def _scan(self) -> set[tuple[str, tuple[int, int, int]]]:
        started = time.monotonic()
        files = {path for path in self._paths if not os.path.isdir(path)}
        for folder, recursive in import_folders(self._paths).items():
            files.update(scala_files(folder, recursive=recursive))
        files.update(filter(None, map(find_configuration, set(map(os.path.dirname, files)))))
        stamps = set()
        for path in files:
            try:
                status = os.stat(path)
            except OSError:
                continue
            stamps.add((path, (status.st_mtime_ns, status.st_size, status.st_ino)))
        now = time.monotonic()
        self._due = now + max(_POLL_SECONDS / 2, (now - started) / _POLL_SHARE)
        return stamps


def watch(
    workspace: Workspace, paths: Sequence[str], run: Callable[[Callable[[], None]], int]
) -> NoReturn:
    """Runs again after every change, abandoning a run that a change has overtaken."""
    disk = _Disk(paths)
    output, status_line = Terminal(sys.stdout), Terminal(sys.stderr)
    while True:
        try:
            try:
                run(disk.raise_if_changed)
            except (UsageError, SettingsError) as error:
                complain(str(error))
            status_line.write([[("Watching for changes. Ctrl-C ends it.", "dim")]])
            while True:
                time.sleep(_POLL_SECONDS)
                output.raise_if_closed()
                disk.raise_if_changed()
        except _Changed:
            for path in disk.changes():
                workspace.file_changed(path)
        if output.is_interactive:
            from rich.console import Console

            Console().clear()
