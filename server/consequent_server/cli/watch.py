"""`consequent check --watch`."""

from __future__ import annotations

import gc
import queue
import sys
from collections.abc import Callable, Sequence
from contextlib import closing, suppress
from typing import NoReturn

from consequent import tuning
from consequent.workspace.documents import normal_path
from consequent.workspace.once import import_folders
from consequent.workspace.settings import SettingsError
from consequent.workspace.workspace import Workspace
from consequent_server.cli.arguments import UsageError
from consequent_server.cli.terminal import Terminal, complain
from consequent_server.watching import Watcher


class _Changed(Exception):
    pass


class _Disk:
    """Passes the watcher's news to the workspace, on the workspace's thread."""

    def __init__(self, workspace: Workspace, paths: Sequence[str]) -> None:
        self._workspace = workspace
        self._paths = [normal_path(path) for path in paths]
        self._news: queue.SimpleQueue[set[str]] = queue.SimpleQueue()
        self._watcher = Watcher(self._news.put, import_folders(self._paths))

    def close(self) -> None:
        self._watcher.close()

    def follow(self) -> None:
        """The folders change when a `consequent.toml` comes or goes."""
        self._watcher.watch(import_folders(self._paths))

    def raise_if_changed(self, seconds: float = 0) -> None:
        """Waits up to so long for a change."""
        paths: set[str] = set()
        with suppress(queue.Empty):
            paths |= self._news.get(timeout=seconds)
            while True:
                paths |= self._news.get_nowait()
        if [path for path in paths if self._workspace.file_changed(path)]:
            raise _Changed


def watch(
    workspace: Workspace, paths: Sequence[str], run: Callable[[Callable[[], None]], int]
) -> NoReturn:
    """Runs again after every change, abandoning a run that a change has overtaken."""
    output, status_line = Terminal(sys.stdout), Terminal(sys.stderr)
    with closing(_Disk(workspace, paths)) as disk:
        while True:
            disk.follow()
            with suppress(_Changed):
                try:
                    run(disk.raise_if_changed)
                except (UsageError, SettingsError) as error:
                    complain(str(error))
                status_line.write([[("Watching for changes. Ctrl-C ends it.", "dim")]])
                gc.collect()  # a run itself collects only young objects
                while True:
                    output.raise_if_closed()
                    disk.raise_if_changed(tuning.WATCHER_GATHER_MILLISECONDS / 1000)
            if output.is_interactive:
                from rich.console import Console

                Console().clear()
