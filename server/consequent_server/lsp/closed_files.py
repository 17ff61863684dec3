"""Diagnostics in files that are not open as spec files.

Three kinds of file get them: a spec file that relies on one that the user has edited, every spec
file once the user asks for the whole workspace, and a file that holds the cause of a problem that
is shown elsewhere. They are checked one at a time, and only while the open files need nothing, so
that they never slow down an edit.
"""

from __future__ import annotations

import asyncio
import os
import re
from collections import Counter
from collections.abc import Collection
from functools import partial

from lsprotocol import types

from consequent import tuning
from consequent.ide.source import outline
from consequent.records import record
from consequent.semantics.files import library_twin
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.findings import holds_any
from consequent.workspace.messages import counted
from consequent.workspace.report import FileReport
from consequent.workspace.settings import Settings
from consequent_server.lsp.publishing import Publisher
from consequent_server.lsp.session import Session


@record
class _Result:
    """What checking a closed spec file gave, and what that depended on."""

    texts: dict[str, str]  # its own, and those of the files that it imports
    settings: Settings
    disk_changes: int
    verdicts: Counter[Verdict | None]
    causes: frozenset[Span]


class ClosedFiles:
    def __init__(self, session: Session, publisher: Publisher) -> None:
        self._session = session
        self._workspace = session.workspace
        self._publisher = publisher
        self._followed: dict[str, _Result | None] = {}  # None for one that is due
        self._with_causes: set[str] = set()
        self._edited: set[str] = set()  # those whose users have not been looked for yet
        self._names: dict[str, set[str]] = {}  # all that a file has defined at its top level
        self._owes_summary = False
        self._task: asyncio.Task[None] | None = None

    def changed(self, paths: Collection[str]) -> None:
        """Starts afresh. `paths` are the documents that were opened, edited or closed."""
        for path in paths:
            document = self._session.documents.get(path)
            if document is not None and document.is_edited:
                self._edited.add(path)
            if path in self._followed:
                self._followed[path] = None
        self._restart(tuning.QUIET_SECONDS)

    def check_all(self) -> None:
        """Follows every spec file under the editor's folders, and then shows the counts."""
        roots = tuple(os.path.join(root, "") for root in self._session.folders.roots)
        for path in filter(self._workspace.is_spec, self._workspace.project.paths()):
            if path.startswith(roots):
                self._followed[path] = None
        self._owes_summary = True
        self._restart(0)

    def _restart(self, delay: float) -> None:
        if self._task is not None:
            self._task.cancel()
        self._task = self._session.spawn(self._run(delay))

    async def _run(self, delay: float) -> None:
        session = self._session
        await asyncio.sleep(delay)
        await session.until(lambda: session.is_finished and not session.is_waiting)
        for path in list(session.documents):
            if path in session.checked or path in self._edited:
                await self._note_names(path)
        await self._follow_users()
        for path in sorted(self._followed):
            if not self._workspace.is_spec(path):
                del self._followed[path]
                self._publisher.show_closed(path, ())
            elif path not in session.checked and self._is_due(path):
                await self._check(path)
        await self._show_causes()
        if self._owes_summary:
            self._owes_summary = False
            session.show_message(types.MessageType.Info, self._summary())

    async def _note_names(self, path: str) -> set[str]:
        symbols = await self._session.slices.run(
            partial(outline.document_symbols, self._workspace.project, path)
        )
        self._names.setdefault(path, set()).update(symbol.name for symbol in symbols)
        return self._names[path]

    async def _follow_users(self) -> None:
        """Finds the closed spec files that rely on an edited file, directly or not."""
        workspace = self._workspace
        known = set(workspace.project.paths())
        pending = sorted(self._edited & known)
        others = set(filter(workspace.is_spec, known)).difference(pending)
        while pending:
            used = pending.pop()
            names = await self._note_names(used)
            mention = re.compile(rf"(?<![\w$])(?:{'|'.join(map(re.escape, names))})(?![\w$])")
            for path in sorted(others) if names else ():
                await asyncio.sleep(0)
                text = workspace.text(path)
                if not (any(name in text for name in names) and mention.search(text)):
                    continue
                analysis = await self._session.slices.run(partial(workspace.analysis, path))
                inside = (problem for it in analysis.declarations for problem in it.problems)
                problems = (*analysis.problems, *inside)
                # After a definition is renamed, only an error still leads to its users.
                if used in analysis.imports or any(
                    text[it.span.start : it.span.end] in names for it in problems
                ):
                    others.remove(path)
                    pending.append(path)
                    self._followed[path] = None
        self._edited.clear()

    def _is_due(self, path: str) -> bool:
        result, project = self._followed[path], self._workspace.project
        known = set(project.paths())
        return (
            result is None
            or result.disk_changes != self._session.disk_changes
            or result.settings != self._workspace.settings(path)
            or any(it not in known or project.text(it) != text for it, text in result.texts.items())
        )

    async def _check(self, path: str) -> None:
        if (report := await self._session.check_once(path)) is None:
            self._publisher.show_closed(path, ())
            return
        self._publisher.show_closed(path, report.findings)
        self._followed[path] = _Result(
            {it: self._workspace.project.text(it) for it in (path, *report.analysis.imports)},
            self._workspace.settings(path),
            self._session.disk_changes,
            _verdicts(report),
            _causes(report),
        )

    async def _show_causes(self) -> None:
        session = self._session
        causes = {cause for path in session.checked for cause in _causes(session.reports[path])}
        causes.update(cause for result in self._closed_results() for cause in result.causes)
        shown_whole = session.checked | self._followed.keys()
        paths = {it.path for it in causes if library_twin(it.path) is None} - shown_whole
        for path in self._with_causes - paths - shown_whole:
            self._publisher.show_closed(path, ())
        self._with_causes = paths
        for path in sorted(paths):
            report = await session.check_once(path, partial(holds_any, causes))
            declarations = () if report is None else report.declarations
            findings = [finding for it in declarations for finding in it.findings]
            self._publisher.show_closed(path, findings)

    def _closed_results(self) -> list[_Result]:
        checked = self._session.checked
        return [it for path, it in self._followed.items() if it and path not in checked]

    def _summary(self) -> str:
        files = [result.verdicts for result in self._closed_results()]
        files += (_verdicts(self._session.reports[path]) for path in self._session.checked)
        total = sum(files, Counter())
        subject = f"{counted(total.total(), 'declaration')} in {counted(len(files), 'file')}"
        counts = ", ".join(f"{total[it]} {it}" for it in reversed(Verdict) if total[it])
        return f"Checked {subject}: {counts}." if counts else f"Checked {subject}."


def _verdicts(report: FileReport) -> Counter[Verdict | None]:
    return Counter(report.verdicts)


def _causes(report: FileReport) -> frozenset[Span]:
    return frozenset(cause for finding in report.findings for cause in finding.causes)
