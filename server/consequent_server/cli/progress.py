"""A progress bar on standard error, for a run that is long enough to need one."""

from __future__ import annotations

import sys
import time
from typing import TYPE_CHECKING

from consequent.workspace.report import Progress
from consequent_server.cli.terminal import Terminal

if TYPE_CHECKING:
    import rich.progress

_QUIET_SECONDS = 0.5


class ProgressBar:
    def __init__(self, before: Progress) -> None:
        self._before = before.solved
        self._is_wanted = Terminal(sys.stderr).is_interactive
        self._due = time.monotonic() + _QUIET_SECONDS
        self._bar: rich.progress.Progress | None = None

    def show(self, progress: Progress) -> None:
        if not self._is_wanted or time.monotonic() < self._due:
            return
        if self._bar is None:
            self._bar = _new_bar()
            self._bar.add_task("Checking")
            self._bar.start()
        done = progress.solved - self._before
        task = self._bar.task_ids[0]
        self._bar.update(task, completed=done, total=done + progress.pending, refresh=True)

    def hide(self) -> None:
        """Until the next `show`."""
        if self._bar is not None:
            self._bar.stop()
            self._bar = None


def _new_bar() -> rich.progress.Progress:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress

    return Progress(
        "{task.description}",
        BarColumn(),
        MofNCompleteColumn(),
        "obligations",
        console=Console(stderr=True),
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
