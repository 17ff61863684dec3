"""Diagnostics and the status notification. Nothing else sends them."""

from __future__ import annotations

import asyncio
import time
from collections.abc import Iterable
from dataclasses import field

from lsprotocol import types

from consequent.records import record
from consequent.workspace.report import FileReport, Finding
from consequent_server.lsp import extensions
from consequent_server.lsp.document import Document
from consequent_server.lsp.extensions import DeclarationStatus, StatusParams
from consequent_server.lsp.session import Session
from consequent_server.lsp.statuses import Statuses

# A finished report goes out at once. An unfinished one waits this long, so that a squiggle does
# not flicker with each keystroke, and so that many results make one message.
_HOLD_SECONDS = 0.08
_HOLD_PER_SECOND_SPENT = 4


@record(frozen=False)
class _Shown:
    """What the client has for one document."""

    uri: str
    diagnostics: list[types.Diagnostic] = field(default_factory=list)
    diagnosed: Document | None = None
    verdicts: list[str] = field(default_factory=list)
    marked: Document | None = None
    statuses: Statuses | None = None


class Publisher:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._shown: dict[str, _Shown] = {}
        self._held: set[str] = set()
        self._timer: asyncio.TimerHandle | None = None
        self._hold_seconds = _HOLD_SECONDS
        self._refreshing: asyncio.Task[None] | None = None
        self._views_outdated = False

    def reports_changed(self, paths: set[str]) -> None:
        session = self._session
        for path in sorted(paths):
            if path not in session.checked:
                self._clear(path)
            elif session.is_settled(path):
                self._publish(path)
            else:
                self._held.add(path)
        if session.owes_views:
            session.owes_views = False
            self._refresh_views()
        if self._held and self._timer is None:
            self._timer = asyncio.get_running_loop().call_later(self._hold_seconds, self._release)
        elif not self._held and self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def show_closed(self, path: str, findings: Iterable[Finding]) -> None:
        """Replaces the diagnostics of a file that is not open as a spec file."""
        if path in self._session.checked:
            return
        convert = self._session.converter()
        diagnostics = list(map(convert.diagnostic, findings))
        shown = self._shown.pop(path, None) or _Shown(convert.uri(path))
        if diagnostics != shown.diagnostics:
            document = self._session.documents.get(path)
            self._send_diagnostics(shown.uri, document.version if document else None, diagnostics)
        if diagnostics:
            self._shown[path] = _Shown(shown.uri, diagnostics)

    def _release(self) -> None:
        self._timer = None
        started = time.monotonic()
        # The others are being analysed, and `reports_changed` is called when that is done.
        for path in sorted(self._held & self._session.checked & self._session.reports.keys()):
            self._publish(path)
        spent = time.monotonic() - started
        self._hold_seconds = max(_HOLD_SECONDS, spent * _HOLD_PER_SECOND_SPENT)

    def _clear(self, path: str) -> None:
        self._held.discard(path)
        shown = self._shown.pop(path, None)
        if shown is not None:
            document = self._session.documents.get(path)
            version = document.version if document else None
            self._send_diagnostics(shown.uri, version, [])
            if self._session.client.status:
                self._send_status(shown.uri, version, [])
            self._refresh_views()

    def _publish(self, path: str) -> None:
        self._held.discard(path)
        document = self._session.documents[path]
        report = self._session.reports[path]
        shown = self._shown.setdefault(path, _Shown(document.uri))
        shown.uri = document.uri
        before = (shown.verdicts, [item.message for item in shown.diagnostics])
        self._diagnose(document, report, shown)
        self._mark(document, report, shown)
        if before != (shown.verdicts, [item.message for item in shown.diagnostics]):
            self._refresh_views()

    def _diagnose(self, document: Document, report: FileReport, shown: _Shown) -> None:
        convert = self._session.converter()
        diagnostics = [convert.diagnostic(finding) for finding in report.findings]
        diagnostics += map(convert.unneeded, self._session.unneeded(report))
        # An editor moves its squiggles with each edit, so each version gets them at least once.
        is_settled = self._session.is_settled(report.path)
        owed = shown.diagnosed is not document and is_settled
        if owed or diagnostics != shown.diagnostics:
            shown.diagnostics, shown.diagnosed = diagnostics, document if is_settled else None
            self._send_diagnostics(document.uri, document.version, diagnostics)

    def _mark(self, document: Document, report: FileReport, shown: _Shown) -> None:
        unfinished = extensions.WAITING if self._session.only_waits else extensions.RUNNING
        verdicts = [verdict.value if verdict else unfinished for verdict in report.verdicts]
        if shown.marked is document and verdicts == shown.verdicts:
            return
        shown.verdicts, shown.marked = verdicts, document
        if self._session.client.status:
            convert = self._session.converter()
            shown.statuses = Statuses.of(report, verdicts, convert, shown.statuses)
            self._send_status(document.uri, document.version, shown.statuses.entries)

    def _send_diagnostics(
        self, uri: str, version: int | None, diagnostics: list[types.Diagnostic]
    ) -> None:
        params = types.PublishDiagnosticsParams(uri, diagnostics, version)
        self._session.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def _send_status(
        self, uri: str, version: int | None, statuses: list[DeclarationStatus]
    ) -> None:
        params = StatusParams(uri=uri, version=version, declarations=statuses)
        self._session.connection.notify(extensions.STATUS, params)

    def _refresh_views(self) -> None:
        self._views_outdated = True
        if self._refreshing is None or self._refreshing.done():
            self._refreshing = self._session.spawn(self._keep_views_fresh())

    async def _keep_views_fresh(self) -> None:
        while self._views_outdated:
            self._views_outdated = False
            await refresh_views(self._session)
            await asyncio.sleep(self._hold_seconds)


async def refresh_views(session: Session) -> None:
    """Has the client ask for code lenses and inlay hints again."""
    if session.client.refresh_lenses:
        await session.connection.request(types.WORKSPACE_CODE_LENS_REFRESH)
    if session.client.refresh_hints:
        await session.connection.request(types.WORKSPACE_INLAY_HINT_REFRESH)
