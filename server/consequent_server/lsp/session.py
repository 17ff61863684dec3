"""The server's state: the open documents, and the workspace that checks them.

Everything here runs on the event loop, analysis in short slices. Only solving happens elsewhere,
in the workspace's workers.
"""

from __future__ import annotations

import asyncio
import logging
import os
import shutil
import tempfile
from collections.abc import Callable, Collection, Coroutine, Iterable
from contextlib import suppress
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from consequent.frontend.analysis import Declaration
from consequent.ide.explanation import Explanation
from consequent.ide.fixes.unneeded import Removal
from consequent.pausing import Paused, pausable
from consequent.semantics.files import library_twin
from consequent.workspace.report import FileReport
from consequent.workspace.settings import CONFIGURATION_NAME
from consequent.workspace.workspace import Workspace
from consequent_server.lsp.client import Client
from consequent_server.lsp.connection import Connection
from consequent_server.lsp.convert import Converter
from consequent_server.lsp.document import Document
from consequent_server.lsp.folders import Folders
from consequent_server.lsp.loop_contracts import LoopSearch
from consequent_server.lsp.settings import EditorSettings
from consequent_server.lsp.slices import Slices, run_slice
from consequent_server.lsp.trials import FixSearch
from consequent_server.lsp.uris import path_of

_log = logging.getLogger(__name__)

# Long enough to join a burst of changes into one. Superseded work is cancelled anyway.
_DEBOUNCE_SECONDS = 0.001

# While this many are pending, results are gathered, since a report costs more than one of them.
_BULK_OBLIGATIONS = 50
_GATHER_SECONDS = 0.05


class Session:
    def __init__(
        self, connection: Connection, client: Client, initial_settings: dict[str, Any]
    ) -> None:
        self.connection = connection
        self.client = client
        self.initial_settings = initial_settings  # for the keys that later ones leave unset
        self.settings = EditorSettings()
        self.documents: dict[str, Document] = {}  # by path
        self.checked: set[str] = set()  # the paths of those that are spec files
        self._unread: set[str] = set()  # those among them that have never had a report
        # Of the texts as they are now. A file has none while analysis is catching up with a change.
        self.reports: dict[str, FileReport] = {}
        self.is_waiting = False  # whether new work waits for a save
        self.owes_views = False  # whether lenses or hints were asked for before there was a report
        self.disk_changes = 0
        self.budgets: dict[tuple[str, ...], float] = {}  # larger ones, by a declaration's keys
        # Each is called after a change, with the documents that were opened, edited or closed.
        self.change_listeners: list[Callable[[Collection[str]], None]] = []
        # Each is called with the paths whose report may have changed, or that lost theirs.
        self.listeners: list[Callable[[set[str]], None]] = []
        # What the proofs in a file do not need, as far as that is known.
        self.unneeded: Callable[[FileReport], list[Removal]] = lambda _: []
        # By path and obligation, until something changes.
        self.fix_searches: dict[tuple[str, str], FixSearch] = {}
        self.loop_searches: dict[tuple[str, str], LoopSearch] = {}  # by path and loop
        self.explanations: dict[tuple[str, str], asyncio.Task[Explanation]] = {}
        self.cancellable: dict[types.ProgressToken, asyncio.Task[Any]] = {}  # by progress bar
        self._loop = asyncio.get_running_loop()
        self.workspace = Workspace(wake=self._wake)
        self.slices = Slices()
        self.folders = Folders(self.workspace, self.reload)
        self._edited: set[str] = set()
        self.edited_at = self.changed_at = 0.0
        self._suspended: set[str] = set()
        self._last_fault = ""
        self._timer: asyncio.Handle | asyncio.Task[None] | None = None
        self._refreshed = asyncio.Event()
        self._tasks: set[asyncio.Task[Any]] = set()
        self._folder: str | None = None
        self._closed = False

    def close(self) -> None:
        if not self._closed:
            self._closed = True
            for task in self._tasks:
                task.cancel()
            self.folders.close()
            self.workspace.close()
            if self._folder is not None:
                shutil.rmtree(self._folder, ignore_errors=True)

    def private_folder(self) -> str:
        """Only this user can read it, and it goes with the session."""
        if self._folder is None or not os.path.isdir(self._folder):
            self._folder = tempfile.mkdtemp(prefix="consequent-")
        return self._folder

    def spawn(self, work: Coroutine[Any, Any, Any]) -> asyncio.Task[Any]:
        """Runs in the background, until the session closes at the latest."""
        task = self._loop.create_task(work)
        self._tasks.add(task)
        task.add_done_callback(self._reap)
        return task

    def _reap(self, task: asyncio.Task[Any]) -> None:
        self._tasks.discard(task)
        error = None if task.cancelled() else task.exception()
        if isinstance(error, JsonRpcException):
            _log.info("the client refused a request: %s", error)
        elif error is not None:
            _log.error("a background task failed", exc_info=error)

    def show_message(self, kind: types.MessageType, message: str) -> None:
        self.connection.notify(types.WINDOW_SHOW_MESSAGE, types.ShowMessageParams(kind, message))

    def converter(self) -> Converter:
        return Converter(self.client, self.documents, self.workspace.text)

    def store(self, document: Document) -> None:
        self.documents[document.path] = document
        self.workspace.set_text(document.path, document.text)
        self._edited.add(document.path)
        self.edited_at = self._loop.time()
        self.set_waiting(document.is_edited and self.settings.check_on_save)
        self.changed([document.path])

    def discard(self, path: str) -> None:
        if self.documents.pop(path, None) is not None:
            self._check(path, wanted=False)
            self.workspace.close_text(path)
            self._edited.add(path)
            self.changed([path])
            self.refresh()

    def reload(self, paths: Iterable[str]) -> None:
        """These files or folders may have changed on disk."""
        changed = [path for path in paths if self.workspace.file_changed(path)]
        if changed and not self._closed:
            if CONFIGURATION_NAME in map(os.path.basename, changed):
                self.update_folders()
            self.disk_changes += 1
            self.changed()

    def update_folders(self) -> None:
        self.disk_changes += self.folders.update(self.checked)

    def set_waiting(self, is_waiting: bool) -> None:
        if is_waiting != self.is_waiting:
            self.is_waiting = is_waiting
            self.workspace.hold(is_waiting)
            self._edited |= self.checked  # their status says whether they wait
            self.changed()

    def spec_document(self, uri: str) -> Document | None:
        """None for a document that the server is silent on."""
        document = self.documents.get(path_of(uri))
        if document is None or document.path in self._suspended:
            return None
        return document if self._is_spec(document.path) else None

    def _is_spec(self, path: str) -> bool:
        return self.workspace.is_spec(path) or library_twin(path) is not None

    async def until(self, condition: Callable[[], bool]) -> None:
        """Tests the condition after each `refresh`."""
        while not condition():
            await self._refreshed.wait()

    async def check_once(
        self, path: str, selection: Callable[[Declaration], bool] | None = None
    ) -> FileReport | None:
        """All the verdicts of a known file that is not among `checked`. None after a fault."""

        def is_over() -> bool:
            report = self.reports.get(path)
            return path not in self.workspace.tracked or (report is not None and report.finished)

        self.workspace.track(path, selection)
        self._results_arrived()
        try:
            await self.until(is_over)
            return self.reports.get(path)
        finally:
            if path not in self.checked:
                self.workspace.untrack(path)
                self.reports.pop(path, None)
                self._results_arrived()  # so that its work is cancelled

    @property
    def is_analysing(self) -> bool:
        """Whether some open file has no report of its present text."""
        return not self.checked <= self.reports.keys() or (not self.reports and bool(self._edited))

    @property
    def is_opening(self) -> bool:
        """Whether some open file is in its first analysis, which also reads all that it imports."""
        return bool(self._unread)

    @property
    def is_finished(self) -> bool:
        return not self._edited and all(map(self.is_settled, self.checked))

    def is_settled(self, path: str) -> bool:
        """Whether its report has all the verdicts that will come without a save."""
        report = self.reports.get(path)
        return report is not None and (report.finished or self.only_waits)

    @property
    def only_waits(self) -> bool:
        return self.is_waiting and not self.workspace.progress.pending

    def is_current(self, document: Document) -> bool:
        return self.documents.get(document.path) is document

    def require_current(self, document: Document) -> None:
        if not self.is_current(document):
            raise JsonRpcContentModified()

    def _wake(self) -> None:
        with suppress(RuntimeError):  # the loop has ended
            self._loop.call_soon_threadsafe(self._results_arrived)

    def _results_arrived(self) -> None:
        if self._timer is None:
            is_bulk = self.workspace.progress.pending > _BULK_OBLIGATIONS
            self._timer = self._loop.call_later(_GATHER_SECONDS if is_bulk else 0, self.refresh)

    def changed(self, documents: Collection[str] = ()) -> None:
        """A text or a setting did, so what was found for the old ones is void."""
        self.changed_at = self._loop.time()
        self.reports.clear()
        searches = [it.task for it in self.fix_searches.values()]
        searches += [it.task for it in self.loop_searches.values()]
        for task in (*searches, *self.explanations.values()):
            task.cancel()
        self.fix_searches.clear()
        self.loop_searches.clear()
        self.explanations.clear()
        self._edited |= self._suspended
        self._suspended = set()
        if self._timer is not None:
            self._timer.cancel()
        self._timer = self._loop.call_later(_DEBOUNCE_SECONDS, self.refresh)
        for listener in self.change_listeners:
            listener(documents)

    def refresh(self) -> None:
        """Starts the work for what has changed, takes in results, and tells the listeners."""
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None
        if self._closed:
            return
        edited, self._edited = self._edited, set()
        try:
            for path in edited & self.documents.keys():
                self._check(path, wanted=self._is_spec(path))
            changed = run_slice(self._update)
            self.announce(edited | (self.checked if self.is_waiting else changed & self.checked))
        except Paused:
            self._announce_ready(edited)
            self._timer = self.spawn(self._go_on())
        except Exception as error:
            self._suspend(error, edited)
        self._unread = (self._unread & self.checked) - self.reports.keys()
        self._refreshed.set()
        self._refreshed = asyncio.Event()

    async def _go_on(self) -> None:
        await self.slices.turn()
        self.refresh()

    def _update(self) -> set[str]:
        changed = self.workspace.update()
        known = set(self.workspace.project.paths())
        with pausable(None):
            self.reports = {
                it: self.workspace.report(it) for it in self.workspace.tracked if it in known
            }
        return changed

    def _announce_ready(self, edited: set[str]) -> None:
        """The analysis of some file is paused. The others need not wait for it."""
        ready = {
            path: report
            for path, report in self.workspace.current_reports.items()
            if path in edited or report is not self.reports.get(path)
        }
        self.reports |= ready
        self._edited |= edited - ready.keys()
        if ready.keys() & self.checked:
            self.announce(ready.keys() & self.checked)

    def announce(self, paths: set[str]) -> None:
        for listener in self.listeners:
            listener(paths)

    def _suspend(self, error: Exception, edited: set[str]) -> None:
        """After a fault of ours, no old verdict may stand. The next edit tries again."""
        _log.error("checking failed", exc_info=error)
        summary = f"{type(error).__name__}: {error}"
        if summary != self._last_fault:
            self._last_fault = summary
            message = f"Checking stopped on an internal error ({summary}). Please report it."
            self.show_message(types.MessageType.Error, message)
        self.reports.clear()
        if closed := set(self.workspace.tracked) - self.checked:
            # The open files were fine before these were added, so they get another try.
            for path in closed:
                self.workspace.untrack(path)
            self._edited |= edited
            self.refresh()
            return
        self._suspended |= self.checked
        for path in self._suspended:
            self._check(path, wanted=False)
        self.announce(self._suspended | edited)

    def _check(self, path: str, *, wanted: bool) -> None:
        if wanted and path not in self.checked:
            self.checked.add(path)
            self._unread.add(path)
            self.workspace.track(path)
            self.update_folders()
        elif not wanted and path in self.checked:
            self.checked.remove(path)
            self.workspace.untrack(path)
            self.update_folders()
