"""The files that a workspace keeps checked, and their latest reports."""

from __future__ import annotations

from consequent.pausing import Paused
from consequent.workspace.documents import Documents
from consequent.workspace.head_start import HeadStart
from consequent.workspace.report import FileReport
from consequent.workspace.reporting import Reporter, Selection
from consequent.workspace.scheduler import Scheduler
from consequent.workspace.versions import CurrentFiles


class Tracking:
    """Brings the reports up to date in turns, so that a long analysis holds up no other file."""

    def __init__(self, documents: Documents, files: CurrentFiles, scheduler: Scheduler) -> None:
        self.reporter = Reporter(files, scheduler)
        self.selections: dict[str, Selection | None] = {}  # by the path of each tracked file
        self.latest: dict[str, FileReport] = {}  # the last that `update` made of each file
        self._documents = documents
        self._files = files
        self._scheduler = scheduler
        self._current: dict[str, FileReport] = {}  # those of `latest` made since the last change
        self._changed: set[str] = set()
        self._paused: dict[str, None] = {}  # the files that wait for another turn, in order
        self._head_starts: dict[str, HeadStart] = {}
        self._refreshed_at: int | None = None

    @property
    def current(self) -> dict[str, FileReport]:
        return dict(self._current) if self._refreshed_at == self._documents.revision else {}

    @property
    def is_opening(self) -> bool:
        return bool(self._head_starts)

    def invalidate(self) -> None:
        """Something other than a text has changed."""
        self._refreshed_at = None

    def untrack(self, path: str) -> None:
        self.selections.pop(path, None)
        self.latest.pop(path, None)
        self._end_pause(path)
        self.invalidate()

    def report(self, path: str) -> FileReport:
        self._refresh()
        return self.reporter.report(path, self.selections[path])

    def update(self) -> None:
        """Makes the reports. The file in which this is paused goes last the next time."""
        self._refresh()
        for path in [*(it for it in self.selections if it not in self._paused), *self._paused]:
            if self._documents.contents(path) is None:
                self._end_pause(path)
                continue
            try:
                if path in self._head_starts and not self._files.is_analysed(path):
                    self._head_starts[path].advance()
                report = self._current[path] = self.report(path)
            except Paused:
                self._note_pause(path)
                raise
            self._end_pause(path)
            if report is not self.latest.get(path):
                self.latest[path] = report
                self._changed.add(path)

    def take_changed(self) -> set[str]:
        """The files whose reports are new since the last call."""
        changed, self._changed = self._changed, set()
        return changed & self.selections.keys()

    def _note_pause(self, path: str) -> None:
        self._paused[path] = self._paused.pop(path, None)
        is_new = path not in self.latest and self.selections[path] is None
        if is_new and path not in self._head_starts:
            self._head_starts[path] = HeadStart(path, self._files, self._scheduler)

    def _end_pause(self, path: str) -> None:
        self._paused.pop(path, None)
        if path in self._head_starts:
            self._head_starts.pop(path).close()

    def _refresh(self) -> None:
        if self._refreshed_at != self._documents.revision:
            present = [it for it in self.selections if self._documents.contents(it) is not None]
            for path in self.latest.keys() - set(present):
                del self.latest[path]
            self._current.clear()
            for head_start in self._head_starts.values():
                head_start.restart()
            self.reporter.refresh(present)
            self._refreshed_at = self._documents.revision
