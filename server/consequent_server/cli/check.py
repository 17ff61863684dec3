"""`consequent check`."""

from __future__ import annotations

import os
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from consequent.vcgen.outcome import Verdict
from consequent.workspace.documents import normal_path
from consequent.workspace.findings import fault_of, holds_any
from consequent.workspace.once import folder_of, gather
from consequent.workspace.pool import Pool
from consequent.workspace.report import FileReport, exit_code, worst
from consequent.workspace.settings import Overrides, Settings, load_settings
from consequent.workspace.workspace import Workspace
from consequent_server.cli import formats
from consequent_server.cli.arguments import UsageError
from consequent_server.cli.formats import text
from consequent_server.cli.git import tracked_files
from consequent_server.cli.places import Places
from consequent_server.cli.progress import ProgressBar
from consequent_server.cli.selection import Part, is_named, no_such_name, parts
from consequent_server.cli.terminal import Terminal


def check(
    paths: Sequence[str], overrides: Overrides, pool: Pool, *, tracked_only: bool = False
) -> int:
    settings = run_settings(paths[0], overrides, pool)
    with Workspace(overrides, runner=pool) as workspace:
        if not settings.watch:
            return _Run(workspace, paths, settings, lambda: None).status(tracked_only)

        from consequent_server.cli.watch import watch

        def again(interrupt: Callable[[], None]) -> int:
            current = run_settings(paths[0], overrides, pool)
            return _Run(workspace, paths, current, interrupt).status(tracked_only)

        return watch(workspace, paths, again)


def run_settings(first_path: str, overrides: Overrides, pool: Pool) -> Settings:
    """Those that concern the run as a whole come from the first path's `consequent.toml`."""
    settings = overrides.applied_to(load_settings(folder_of(normal_path(first_path)), Settings()))
    pool.resize(settings.jobs)
    return settings


def spec_files(workspace: Workspace, paths: Sequence[str], tracked_only: bool = False) -> list[str]:
    """Loads and lists the files that the paths stand for. Raises `UsageError` if there are none."""
    if "" in paths:
        raise UsageError("a path is empty")
    files = gather(workspace, paths, tracked_files() if tracked_only else None)
    if not files:
        raise UsageError(
            f"found no spec file in {', '.join(paths)}: one that is named *.spec.scala, "
            "or a .scala file that imports from stainless, leon or consequent"
        )
    for folder in dict.fromkeys(map(os.path.dirname, files)):
        load_settings(folder, Settings())  # a mistake there is one message, not one per file
    return files


class _Run:
    def __init__(
        self,
        workspace: Workspace,
        paths: Sequence[str],
        settings: Settings,
        interrupt: Callable[[], None],
    ) -> None:
        """`interrupt` is called often, and may raise to abandon the run."""
        self._workspace = workspace
        self._paths = paths
        self._settings = settings
        self._interrupt = interrupt
        self._terminal = Terminal(sys.stdout)
        self._places = Places(workspace.text, paths)
        self._bar = ProgressBar(workspace.progress)
        self._waiting: dict[str, Part] = {}
        self._finished: list[FileReport] = []

    def status(self, tracked_only: bool) -> int:
        started = time.monotonic()
        files = spec_files(self._workspace, self._paths, tracked_only)
        try:
            self._solve(files)
            self._add_causes(files)
        finally:
            self._bar.hide()
        if self._settings.slowest:
            # The other formats are for programs, so they keep the standard output to themselves.
            output = self._terminal if self._settings.format == "text" else Terminal(sys.stderr)
            output.write(text.slowest(self._finished, self._settings.slowest, self._places))
        if self._settings.format == "text":
            seconds = time.monotonic() - started if self._terminal.is_interactive else None
            self._terminal.write(text.summary(self._finished, seconds))
        else:
            render = formats.renderer(self._settings.format)
            self._terminal.write_verbatim(render(self._finished, self._places))
        status = exit_code(worst(report.verdict for report in self._finished))
        self._insist_on_declarations(has_errors=status == 2)
        return status

    def _solve(self, files: list[str]) -> None:
        workspace, settings = self._workspace, self._settings
        for path in set(workspace.tracked) - set(files):
            workspace.untrack(path)
        chosen = parts(map(workspace.analysis, files), settings.only, settings.shard)
        for path, part in zip(files, chosen, strict=True):
            self._waiting[path] = part
            workspace.track(path, part)
            workspace.update()  # the workers start on this file while the next is analysed
            self._advance()
        workspace.finish(self._advance)

    def _add_causes(self, files: list[str]) -> None:
        """Adds the failures in plain Scala files that proofs rest on. No other run shows them."""
        workspace = self._workspace
        causes = {
            cause
            for report in self._finished
            for finding in report.findings
            if finding.verdict is Verdict.CONDITIONAL
            for cause in finding.causes
        }
        paths = {cause.path for cause in causes}.intersection(workspace.project.paths())
        for path in sorted(paths.difference(files)):
            if not workspace.is_spec(path):
                # One that cannot be read would change the exit status.
                starts = frozenset(
                    it.name_span.start
                    for it in workspace.analysis(path).declarations
                    if holds_any(causes, it) and fault_of(it, ()) is None
                )
                if starts:
                    self._waiting[path] = Part(starts, has_problems=False)
                    workspace.track(path, self._waiting[path])
        if self._waiting:
            workspace.finish(self._advance)

    def _advance(self) -> None:
        """Files are put out in order, each as soon as it and those before it are finished."""
        self._interrupt()
        self._terminal.raise_if_closed()
        for path, part in list(self._waiting.items()):
            report = self._workspace.report(path)
            if not report.finished:
                break
            del self._waiting[path]
            self._finished.append(report if part.has_problems else replace(report, problems=()))
            if self._settings.format == "text":
                self._bar.hide()
                self._terminal.write(text.file(self._finished[-1], self._places, self._terminal))
        if self._waiting:
            self._bar.show(self._workspace.progress)

    def _insist_on_declarations(self, *, has_errors: bool) -> None:
        analyses = [report.analysis for report in self._finished]
        for name in self._settings.only:
            if not any(is_named(it, one, name) for it in analyses for one in it.declarations):
                raise UsageError(no_such_name(name, analyses))
        if not has_errors and not any(analysis.declarations for analysis in analyses):
            raise UsageError(f"found no declaration to check in {', '.join(self._paths)}")
