"""Actions on a diagnostic. A fix is offered only after a trial check has shown that it works."""

from __future__ import annotations

import asyncio
from collections.abc import Iterator, Sequence
from typing import Any

from lsprotocol import types

from consequent.ide.fixes.fix import Fix
from consequent.semantics.problems import QuickFix
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import FileReport, Finding
from consequent_server.lsp import extensions, requests
from consequent_server.lsp.document import Document
from consequent_server.lsp.features.checking import retry_command
from consequent_server.lsp.features.show_run import has_run, run_command
from consequent_server.lsp.found_lemmas import lemma_fixes
from consequent_server.lsp.loop_contracts import LoopSearch, loop_at
from consequent_server.lsp.session import Session
from consequent_server.lsp.trials import FixSearch
from consequent_server.lsp.unneeded import checked_fix

# After this the answer has the fixes found so far. The search goes on, for the next request.
_PATIENCE_SECONDS = 5.0
_MOST_FINDINGS = 3

_Action = types.CodeAction | types.Command


async def code_actions(session: Session, params: types.CodeActionParams) -> list[_Action] | None:
    document = session.spec_document(params.text_document.uri)
    only = params.context.only
    if document is None or (only and not {"", types.CodeActionKind.QuickFix} & set(only)):
        return None
    if params.context.trigger_kind is types.CodeActionTriggerKind.Invoked:
        await requests.wait_for_analysis(
            session
        )  # "no actions" would be a wrong answer to the user
    if (report := await requests.report(session, document)) is None:
        return None
    asked = session.converter().span(document.path, params.range)
    findings = _findings_at(report, document, asked)
    searches = [_search(session, report, finding) for finding in findings]
    if tasks := [search.task for search in searches if search is not None]:
        await asyncio.wait(tasks, timeout=_PATIENCE_SECONDS)
    removals = await _removals(session, report, document, asked)
    on_loops = await _loop_actions(session, report, document, asked)
    session.require_current(document)
    if any(task.cancelled() for task in tasks):  # another file changed
        return await code_actions(session, params)
    actions: dict[str, _Action] = {action.title: action for action in (*removals, *on_loops)}
    for finding, search in zip(findings, searches, strict=True):
        for action in _actions(session, document, finding, search, by_kind=bool(only)):
            actions.setdefault(action.title, action)
        around = report.declaration_at(finding.span.start)
        if retry := around and retry_command(session, document, around):
            retry.title = retry.title.capitalize()
            actions.setdefault(retry.title, _offered(session, retry, finding, by_kind=bool(only)))
    return [*actions.values(), *await _lemma_actions(session, report, document, params.range)]


async def _lemma_actions(
    session: Session, report: FileReport, document: Document, asked: types.Range
) -> list[_Action]:
    """A proved obligation has no diagnostic, so these actions stand alone."""
    convert = session.converter()
    fixes = await lemma_fixes(session.workspace, report, convert.span(document.path, asked))
    session.require_current(document)
    return list(_edits(session, document, fixes))


async def _loop_actions(
    session: Session, report: FileReport, document: Document, asked: Span
) -> list[_Action]:
    """For a loop that starts on the cursor's line. A search outlasts the request that began it."""
    line = document.lines.position(asked.start).line
    start = document.lines.line_start(line)
    loop = loop_at(report, start, start + len(document.lines.line_text(line)))
    if loop is None:
        return []
    key = (report.path, loop.name)
    if key not in session.loop_searches:
        session.loop_searches[key] = LoopSearch(session.workspace, report, loop, session.spawn)
    search = session.loop_searches[key]
    await asyncio.wait([search.task], timeout=_PATIENCE_SECONDS)
    return list(_edits(session, document, search.fixes))


async def _removals(
    session: Session, report: FileReport, document: Document, asked: Span
) -> list[_Action]:
    """For the unneeded part under the cursor, or else the first on its line."""
    line = document.lines.position(asked.start).line
    near = [
        it
        for it in session.unneeded(report)
        if document.lines.position(it.span.start).line == line
        or it.span.start <= asked.start <= it.span.end
    ]
    if not near:
        return []
    removal = min(near, key=lambda it: not it.span.start <= asked.start <= it.span.end)
    fix = await checked_fix(session.workspace, report, removal)
    session.require_current(document)
    diagnostic = session.converter().unneeded(removal)
    return list(_edits(session, document, [] if fix is None else [fix], [diagnostic]))


def _findings_at(report: FileReport, document: Document, asked: Span) -> list[Finding]:
    """Those under the cursor; else those on its line, or of the declaration that it names."""
    lines = document.lines
    line_start = lines.line_start(lines.position(asked.start).line)
    last_line = lines.position(asked.end).line
    line_end = lines.line_start(last_line) + len(lines.line_text(last_line))
    regions = [asked, Span(asked.path, line_start, line_end)]
    around = report.declaration_at(asked.start)
    if around is not None and line_start <= around.declaration.name_span.start <= line_end:
        regions.append(around.declaration.span)
    useful = [
        finding
        for finding in report.findings
        if finding.fixes or finding.verdict in (Verdict.REFUTED, Verdict.WEAK, Verdict.UNKNOWN)
    ]
    for region in regions:
        within = [
            it for it in useful if it.span.start <= region.end and region.start <= it.span.end
        ]
        if within:
            return sorted(within, key=lambda it: it.span.end - it.span.start)[:_MOST_FINDINGS]
    return []


def _search(session: Session, report: FileReport, finding: Finding) -> FixSearch | None:
    failing, declaration = finding.obligation, report.declaration_at(finding.span.start)
    if failing is None or declaration is None:
        return None
    key = (report.path, failing.obligation.key)
    if key not in session.fix_searches:
        session.fix_searches[key] = FixSearch(
            session.workspace, report, declaration, failing, session.spawn
        )
    return session.fix_searches[key]


def _actions(
    session: Session,
    document: Document,
    finding: Finding,
    search: FixSearch | None,
    *,
    by_kind: bool,
) -> Iterator[_Action]:
    fixes: list[Fix | QuickFix] = [*finding.fixes, *(search.fixes if search else ())]
    yield from _edits(session, document, fixes, [session.converter().diagnostic(finding)])
    if finding.obligation is not None and has_run(finding.obligation):
        run = run_command("Show the counterexample's run", document, finding.obligation)
        yield _offered(session, run, finding, by_kind=by_kind)


def _edits(
    session: Session,
    document: Document,
    fixes: Sequence[Fix | QuickFix],
    diagnostics: Sequence[types.Diagnostic] = (),
) -> Iterator[_Action]:
    for fix in fixes:
        edit = session.converter().workspace_edit(fix.edits)
        if session.client.action_literals:
            kind = types.CodeActionKind.QuickFix
            yield types.CodeAction(fix.title, kind, diagnostics or None, edit=edit)
        elif session.client.apply_edit:
            arguments = [document.uri, document.version, edit]
            yield types.Command(fix.title, extensions.APPLY_EDIT, arguments=arguments)


def _offered(
    session: Session, command: types.Command, finding: Finding, *, by_kind: bool
) -> _Action:
    """A command mends nothing, but a menu of quick fixes drops an action without that kind."""
    if not (by_kind and session.client.action_literals):
        return command
    diagnostics = [session.converter().diagnostic(finding)]
    return types.CodeAction(
        command.title, types.CodeActionKind.QuickFix, diagnostics, command=command
    )


async def apply_fix(session: Session, uri: str, version: int, edit: dict[str, Any]) -> None:
    """For a client that takes only commands as code actions."""
    document = session.spec_document(uri)
    if document is None or document.version != version:
        session.show_message(types.MessageType.Info, "The code has changed since that fix.")
    else:
        params = types.ApplyWorkspaceEditParams(session.connection.read(edit, types.WorkspaceEdit))
        await session.connection.request(types.WORKSPACE_APPLY_EDIT, params)
