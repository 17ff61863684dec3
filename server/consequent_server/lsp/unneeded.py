"""Finds the `require`s, assertions and lemma calls that a proof does not need.

Once the open files have their verdicts, each proved declaration is checked without one such part at
a time. Any change cancels this, so it never holds up a verdict.
"""

from __future__ import annotations

import asyncio
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

from consequent import tuning
from consequent.ide.fixes.fix import Fix, edited, moved
from consequent.ide.fixes.unneeded import Removal, removals
from consequent.records import record
from consequent.semantics.problems import Edit
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import PASSING, DeclarationReport, FileReport
from consequent.workspace.workspace import Workspace
from consequent_server.lsp.session import Session
from consequent_server.lsp.trials import is_sound


@record
class _Examined:
    """What was found for a declaration. It stands while the text and the obligations do."""

    text: str
    keys: tuple[str, ...]
    start: int  # where the declaration was at the time
    unneeded: tuple[Removal, ...]


class UnneededSearch:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._examined: dict[str, dict[tuple[str, ...], _Examined]] = {}  # by path, then functions
        self._found: dict[str, list[_Examined]] = {}  # those of them that have something to show
        self._task: asyncio.Task[None] | None = None

    def changed(self, _paths: Collection[str]) -> None:
        session = self._session
        if self._task is not None:
            self._task.cancel()
        if session.client.dims and session.settings.dim_unneeded:
            self._task = session.spawn(self._run())
        elif self._found:
            self._found.clear()
            session.announce(set(session.checked))

    def found(self, report: FileReport) -> list[Removal]:
        """What is unneeded in the declarations whose text has not changed, wherever they are."""
        return [
            _shifted(removal, start - it.start)
            for it in self._found.get(report.path, ())
            if (start := _nearest(report.text, it)) is not None
            for removal in it.unneeded
        ]

    async def _run(self) -> None:
        session = self._session
        await session.until(lambda: session.is_finished and not session.is_waiting)
        await asyncio.sleep(tuning.QUIET_SECONDS_BEFORE_UNNEEDED)
        for path in self._examined.keys() - session.checked:
            del self._examined[path]
            self._found.pop(path, None)
        for path in sorted(session.checked & session.reports.keys()):
            await self._search(session.reports[path])

    async def _search(self, report: FileReport) -> None:
        before, examined = self._examined.get(report.path, {}), {}
        due = []
        for declaration in report.declarations:
            if declaration.verdict is Verdict.PROVED:
                await asyncio.sleep(0)
                now, old = (
                    _state(report, declaration),
                    before.get(declaration.declaration.functions),
                )
                if old is not None and (old.text, old.keys) == (now.text, now.keys):
                    examined[declaration.declaration.functions] = old
                elif now.keys:
                    due.append((declaration, now))
        self._examined[report.path] = examined
        self._show(report.path)
        for declaration, now in due:
            unneeded = await _unneeded(self._session, report, declaration)
            examined[declaration.declaration.functions] = replace(now, unneeded=unneeded)
            if unneeded:
                self._show(report.path)

    def _show(self, path: str) -> None:
        found = [it for it in self._examined[path].values() if it.unneeded]
        if found != self._found.get(path, []):
            self._found[path] = found
            self._session.announce({path})


async def checked_fix(workspace: Workspace, report: FileReport, removal: Removal) -> Fix | None:
    """The edit, if all that passes in the file still does after it: a caller may rely on it."""
    passing = [it for it in report.declarations if it.verdict in PASSING]
    edits = (removal.edit,)
    text, names = edited(report.text, edits), {it.name for it in passing}
    trial = await asyncio.wrap_future(workspace.trial(report.path, text, only=names))
    after = (_counterpart(trial, it, edits) for it in passing)
    own = report.declaration_at(removal.span.start)
    if own in passing and all(it is not None and it.verdict in PASSING for it in after):
        return Fix(f"Remove this {removal.noun}", edits)
    return None


async def _unneeded(
    session: Session, report: FileReport, declaration: DeclarationReport
) -> tuple[Removal, ...]:
    """Parts that can all go at once. Of two that say the same, only the first is among them."""
    if any(it.outcome and it.outcome.vacuous for it in declaration.obligations):
        return ()  # nothing is needed under a contradiction, which has a warning of its own
    workspace = session.workspace
    listing = partial(removals, workspace.project, report.analysis, declaration.declaration)
    found: list[Removal] = []
    for removal in (await session.slices.run(listing))[: tuning.MOST_REMOVALS]:
        if found and removal.edit.span.start < found[-1].edit.span.end:
            continue
        edits = [it.edit for it in (*found, removal)]
        text, seconds = edited(report.text, edits), tuning.REMOVAL_SECONDS
        trial = await asyncio.wrap_future(
            workspace.trial(
                report.path, text, only=[declaration.name], timeout=seconds, background=True
            )
        )
        after = _counterpart(trial, declaration, edits)
        if after is not None and is_sound(report, trial) and _is_as_good(declaration, after):
            found.append(removal)
    return tuple(found)


def _is_as_good(before: DeclarationReport, after: DeclarationReport) -> bool:
    """A hint that saves the prover much work is doing its job, even if a proof exists without."""
    allowed = tuning.SLOWDOWN_OF_REMOVAL * before.greatest_work + tuning.SLACK_OF_REMOVAL
    return after.verdict is Verdict.PROVED and after.greatest_work <= allowed


def _counterpart(
    trial: FileReport, before: DeclarationReport, edits: Sequence[Edit]
) -> DeclarationReport | None:
    return trial.declaration_at(moved(before.declaration.name_span.start, edits))


def _state(report: FileReport, declaration: DeclarationReport) -> _Examined:
    span = declaration.declaration.span
    keys = tuple(it.obligation.key for it in declaration.obligations)
    return _Examined(report.text[span.start : span.end], keys, span.start, ())


def _nearest(text: str, examined: _Examined) -> int | None:
    """Where the declaration is, looking both ways from where it was."""
    at = examined.start
    places = text.find(examined.text, at), text.rfind(examined.text, 0, at + len(examined.text))
    return min((it for it in places if it >= 0), key=lambda it: abs(it - at), default=None)


def _shifted(removal: Removal, distance: int) -> Removal:
    def shift(span: Span) -> Span:
        return Span(span.path, span.start + distance, span.end + distance)

    edit = Edit(shift(removal.edit.span), removal.edit.text)
    return Removal(shift(removal.span), removal.noun, edit)
