"""The one way to check files, for the command line and for editors alike."""

from __future__ import annotations

import os
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import replace
from types import TracebackType
from typing import TYPE_CHECKING, Self, TypeVar

from consequent.frontend.analysis import Analysis
from consequent.frontend.project import Project
from consequent.pausing import Paused
from consequent.syntax.edits import first_difference
from consequent.workspace import tasks
from consequent.workspace.documents import Documents
from consequent.workspace.futures import Trials, call_in_worker, when_all
from consequent.workspace.pool import Pool, Runner
from consequent.workspace.premises import FunctionInFile
from consequent.workspace.report import DeclarationReport, FileReport, ObligationReport, Progress
from consequent.workspace.reporting import Selection, selected
from consequent.workspace.scheduler import Scheduler
from consequent.workspace.settings import CONFIGURATION_NAME, NO_OVERRIDES, Overrides, Settings
from consequent.workspace.tracking import Tracking
from consequent.workspace.verifier import Verifier
from consequent.workspace.versions import CurrentFiles

if TYPE_CHECKING:
    from concurrent.futures import Future

    from consequent.ide.explanation import Explanation
    from consequent.ide.vocabulary import Vocabulary
    from consequent.workspace.page import Page

T = TypeVar("T")

# `finish` gathers results for at least and at most this long before it updates the reports, so that
# updating takes about this share of its time.
_GATHER_SECONDS = 0.05
_MOST_GATHER_SECONDS = 0.3
_REPORTING_SHARE = 0.02


class Workspace:
    """A set of files whose verdicts are kept up to date as they are edited.

    Use it from one thread. Only `finish`, `fill_cache` and `wait_for` wait for a worker.

    Change documents, then call `update`; call it again whenever `wake` has been called, which
    happens on another thread. Futures are completed inside `update`, and can be cancelled.

    A path is a `documents.normal_path`, or any other name for a buffer that has no file.
    Settings are `defaults`, then the file's `consequent.toml`, then `overrides`.
    """

    def __init__(
        self,
        overrides: Overrides = NO_OVERRIDES,
        *,
        defaults: Overrides = NO_OVERRIDES,
        wake: Callable[[], None] | None = None,
        runner: Runner | None = None,
    ) -> None:
        """A `runner` can be shared between workspaces, and is the caller's to close."""
        self._documents = Documents()
        self._files = CurrentFiles(self._documents, overrides, defaults)
        self._pool = Pool()
        self._scheduler = Scheduler(runner or self._pool, wake)
        self._tracking = Tracking(self._documents, self._files, self._scheduler)
        self._trials = Trials(self._scheduler)
        self._focus: tuple[str, int] | None = None  # a place whose work should go first
        self._last_vocabulary: tuple[Analysis, Vocabulary] | None = None
        self._settings_changed()

    def start_workers(self, count: int = 2) -> None:
        """Lets workers load the solver before there is work. Without this they start on demand."""
        self._pool.start(count)

    def close(self) -> None:
        self._pool.close()
        self._scheduler.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        self.close()

    # Settings

    def configure(self, overrides: Overrides, defaults: Overrides = NO_OVERRIDES) -> None:
        self._files.configure(overrides, defaults)
        self._settings_changed()

    def settings(self, path: str | None = None) -> Settings:
        """The settings of a file, or of the first folder."""
        return self._files.folder_settings(self._files.folder_of(path))[0]

    def _settings_changed(self) -> None:
        self._pool.resize(self.settings().jobs)
        self._tracking.invalidate()

    # Documents

    @property
    def project(self) -> Project:
        """The front end, for an editor's questions. Change texts only through the workspace."""
        return self._documents.project

    def add_folder(self, folder: str, *, recursive: bool = True) -> None:
        """Adds a folder, whose Scala files can then be imported."""
        self._documents.add_folder(folder, recursive=recursive)
        self._settings_changed()

    def remove_folder(self, folder: str) -> None:
        self._documents.remove_folder(folder)
        self._settings_changed()

    def set_folders(
        self, folders: Mapping[str, bool], admits: Callable[[str], bool] | None = None
    ) -> None:
        """Replaces the folders. Each says whether subfolders count; `admits` filters the files."""
        self._documents.set_folders(folders, admits)
        self._settings_changed()

    def add_file(self, path: str) -> None:
        """Reads a file from disk, whatever its name. If that fails, its report says why."""
        self._documents.add_file(path)

    def set_text(self, path: str, text: str) -> None:
        """Opens or edits a document. Its text hides what is on disk until `close_text`."""
        before = self._documents.contents(path)
        offset = first_difference(before, text) if isinstance(before, str) else 0
        self._files.edited(path, offset)
        self._focus = (path, offset) if self.progress.pending else None
        self._documents.set_text(path, text)

    def close_text(self, path: str) -> None:
        self._documents.close_text(path)

    def file_changed(self, path: str) -> bool:
        """A file or folder was created, changed or deleted on disk. Returns whether it matters."""
        if os.path.basename(path) == CONFIGURATION_NAME:
            self._files.forget_settings()
            self._settings_changed()
            return True
        before = self._documents.revision
        self._documents.reload(path)
        return self._documents.revision != before

    def text(self, path: str) -> str:
        """The text of any path that a span names, the library's included."""
        return self._files.text(path)

    def is_spec(self, path: str) -> bool:
        return self._documents.is_spec(path)

    def analysis(self, path: str) -> Analysis:
        version = self._files.version(path)
        return self.project.analysis(path) if version is None else version.analysis

    # Checking

    def track(self, path: str, selection: Selection | None = None) -> None:
        """Keeps the file checked from now on; with a selection, just those declarations."""
        self._documents.add_file(path)
        self._tracking.selections[path] = selection

    @property
    def tracked(self) -> tuple[str, ...]:
        return tuple(self._tracking.selections)

    def untrack(self, path: str) -> None:
        self._tracking.untrack(path)

    def report(self, path: str) -> FileReport:
        """What is known so far about the file's present text. It is tracked from now on."""
        self.track(path, self._tracking.selections.get(path))
        return self._tracking.report(path)

    @property
    def progress(self) -> Progress:
        return self._scheduler.progress

    def update(self) -> set[str]:
        """Takes in results, starts new work and cancels what is superseded.

        Returns the tracked files whose reports are new since the last call. If it is paused (see
        `consequent.pausing`), the next call goes on from there, once the other files have had their
        turn.
        """
        self._scheduler.collect()
        try:
            self._tracking.update()
            self._serve_focus()
            self._trials.update()
        except Paused:
            self._scheduler.send()
            raise
        self._tracking.reporter.sweep()
        self._scheduler.dispatch()
        return self._tracking.take_changed()

    @property
    def current_reports(self) -> dict[str, FileReport]:
        """Those that `update` has made of the present texts, also if it was paused since."""
        return self._tracking.current

    @property
    def is_opening(self) -> bool:
        """Whether the first analysis of some file has been paused, and is not over."""
        return self._tracking.is_opening

    def _serve_focus(self) -> None:
        if self._focus is not None and (report := self._tracking.latest.get(self._focus[0])):
            found = report.declaration_at(self._focus[1])
            if found is not None and found.verdict is None:
                verifier, rank = self._tracking.reporter.verifier, self._files.present_rank()
                for request in verifier.requests(verifier.with_callees(_functions(found))):
                    self._scheduler.hurry(request, rank)
        self._focus = None

    def retry(self, path: str, declaration: DeclarationReport, timeout: float) -> None:
        """Solves the `unknown` and `weak` obligations of a declaration again, with this budget.

        The new outcomes stand until the obligations change. Call `update` next.
        """
        self.report(path)
        rank = self._files.newest_rank()
        for request in self._tracking.reporter.verifier.requests(_functions(declaration)):
            self._scheduler.solve_again(request, timeout, rank)

    def hold(self, holding: bool) -> None:
        """While it holds, tracked files get no new work from the solver. Call `update` next.

        Memory and the cache still answer, and trials and work that has been sent go on.
        """
        self._scheduler.hold(holding)

    def finish(self, on_progress: Callable[[], None] = lambda: None) -> None:
        """Waits until every tracked file has all its verdicts."""
        while True:
            started = time.thread_time()
            self.update()
            on_progress()
            if all(report.finished for report in self._tracking.latest.values()):
                return
            # Making reports takes a core from the workers, so gather results for a while first.
            cost = time.thread_time() - started
            pause = min(max(_GATHER_SECONDS, cost / _REPORTING_SHARE), _MOST_GATHER_SECONDS)
            deadline = time.monotonic() + pause
            while self.progress.pending and (left := deadline - time.monotonic()) > 0:
                self._scheduler.wait(left)
                self._scheduler.collect()
                self._scheduler.send()

    def fill_cache(self, selections: Mapping[str, Selection | None]) -> None:
        """Solves the obligations of these files' declarations, but not of what they rest on."""
        verifier = Verifier(self._files, self._scheduler)
        for path, selection in selections.items():
            for position in selected(self.analysis(path).declarations, selection):
                verifier.outcomes(path, position)
            self._scheduler.send()
        while self.progress.pending:
            self._scheduler.wait(None)
            self._scheduler.collect()
            self._scheduler.dispatch()
        verifier.memos.sweep()

    def wait_for(self, future: Future[T]) -> T:
        self.update()
        while not future.done():
            self._scheduler.wait(_GATHER_SECONDS)
            self.update()
        return future.result()

    # On demand

    def trial(
        self,
        path: str,
        text: str,
        *,
        only: Collection[str] = (),
        others: Mapping[str, str] | None = None,
        timeout: float | None = None,
        background: bool = False,
    ) -> Future[FileReport]:
        """Checks what the file would be with this text, and leaves every document as it is.

        `only` has bare names of declarations; `others` has texts for further known files. What
        is solved for a trial in the `background` is left out of `progress.solved`.
        """
        files = self._files.for_trial(path, {**(others or {}), path: text}, timeout)
        selection: Selection | None = (lambda it: it.name in only) if only else None
        return self._trials.start(replace(files, is_counted=not background), path, selection)

    def run(self, function: Callable[..., T], *args: object, seconds: float = 10.0) -> Future[T]:
        """Calls a function from the top of a module in a worker. Can fail with `WorkerError`."""
        return call_in_worker(self._scheduler, function, args, seconds, self._files.newest_rank())

    def explain(self, report: FileReport, obligation: ObligationReport) -> Future[Explanation]:
        """Its goal, and the run of its counterexample or the reasons for its proof."""
        from consequent.ide.explanation import explain
        from consequent.ide.vocabulary import Vocabulary

        seconds, subject = self.settings(report.path).timeout, obligation.obligation
        last = self._last_vocabulary  # the obligations of a function are asked about together
        if last is None or last[0] is not report.analysis or last[1].program is not subject.program:
            names = Vocabulary.of(self.project, report.analysis).portable(subject.program)
            last = self._last_vocabulary = report.analysis, names
        outcome, vocabulary = obligation.outcome, last[1]
        return self.run(explain, subject, outcome, vocabulary, seconds, seconds=3 * seconds)

    def smt_text(self, obligation: ObligationReport) -> Future[str]:
        return self.run(tasks.smt_text, obligation.obligation)

    def describe(
        self,
        report: FileReport,
        declaration: DeclarationReport,
        obligations: Sequence[ObligationReport] | None = None,
        *,
        ascii_only: bool = False,
        all_goals: bool = False,
    ) -> Future[Page]:
        """All that can be said about a declaration, or about some of its obligations.

        The goals of those that are proved are left out, unless `all_goals` asks for them.
        """
        from consequent.workspace.describe import Extent, describe, worth_explaining
        from consequent.workspace.page import Paragraph

        shown = declaration.obligations if obligations is None else obligations
        extent = Extent.GOALS if all_goals else Extent.FULL
        wanted = worth_explaining(shown, extent)
        asked = {it.obligation.key: self.explain(report, it) for it in wanted}

        def page(found: dict[str, Explanation], reasons: list[str]) -> Page:
            blocks = describe(
                report, declaration, shown, found, ascii_only=ascii_only, extent=extent
            )
            return (*blocks, *(Paragraph(f"Some of this is missing: {it}.") for it in reasons))

        return when_all(asked, page)


def _functions(report: DeclarationReport) -> list[FunctionInFile]:
    declaration = report.declaration
    return [FunctionInFile(name, declaration.span.path) for name in declaration.functions]
