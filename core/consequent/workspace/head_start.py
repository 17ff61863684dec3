"""Keeps the workers busy while a long file is being analysed."""

from __future__ import annotations

from consequent import tuning
from consequent.frontend.preview import Preview
from consequent.ir.program import Program
from consequent.vcgen.collect import Collector
from consequent.workspace.checked_file import collector_for
from consequent.workspace.pool import Rank
from consequent.workspace.scheduler import Request, Scheduler
from consequent.workspace.versions import CurrentFiles

_BEHIND_ALL = 1  # as an age, so that no other file waits for this work


class HeadStart:
    """Asks for the outcomes that the file's report is likely to need, nearest the last edit first.

    Nobody reads them from here. The report finds them by their keys, so a wrong guess costs time,
    but cannot change a verdict.
    """

    def __init__(self, path: str, files: CurrentFiles, scheduler: Scheduler) -> None:
        self._path = path
        self._files = files
        self._scheduler = scheduler
        self._requests: list[Request] = []
        self._preview: Preview | None = None
        self._collector: tuple[Program, Collector] | None = None  # with the program that it reads
        self._due: list[str] = []  # functions of the preview that have not been asked for
        self._answered = 0  # how many functions in a row have needed no worker

    def restart(self) -> None:
        """A text has changed."""
        self._preview, self._due, self._answered = None, [], 0

    def advance(self) -> None:
        """Tops up the workers' queue. It can be paused."""
        settings = self._files.folder_settings(self._files.folder_of(self._path))[0]
        if self._preview is None:
            focus = self._files.focus_in(self._path)
            self._preview = self._files.project.preview(self._path, focus)
        preview = self._preview
        while (
            self._scheduler.progress.pending < tuning.HEAD_START_OBLIGATIONS
            and self._answered < tuning.HEAD_START_NEEDLESS_FUNCTIONS
        ):
            if not self._due:
                if (functions := preview.next_functions()) is None:
                    return
                self._due = functions
                continue
            if self._collector is None or self._collector[0] is not preview.program:
                self._collector = preview.program, collector_for(settings)
                self._collector[1].update(preview.program, preview.axioms)
            collected = self._collector[1].collected(self._due[0])
            pending = self._scheduler.progress.pending
            del self._due[0]
            rank = Rank(_BEHIND_ALL, len(self._requests))
            self._requests.append(
                self._scheduler.request(collected, settings, rank, lambda: None, may_be_held=True)
            )
            is_answered = self._scheduler.progress.pending == pending
            self._answered = self._answered + 1 if is_answered else 0

    def close(self) -> None:
        """What the report needs goes on, with the urgency of the last edit. The rest is dropped."""
        for request in self._requests:
            self._scheduler.hurry(request, self._files.present_rank())
            self._scheduler.release(request)
        self._requests.clear()
