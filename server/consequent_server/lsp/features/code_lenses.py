"""A status above each declaration."""

from __future__ import annotations

from lsprotocol import types

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.ir.program import Role
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import PASSING, DeclarationReport
from consequent_server.lsp import requests
from consequent_server.lsp.features.checking import retry_command
from consequent_server.lsp.features.show_run import has_run, run_command
from consequent_server.lsp.markup import SIGNS
from consequent_server.lsp.session import Session

_MOST_NAMED = 3


async def code_lenses(
    session: Session, params: types.CodeLensParams
) -> list[types.CodeLens] | None:
    document = session.spec_document(params.text_document.uri)
    if document is None or not session.settings.code_lens:
        return None
    report = await requests.report_for_view(
        session, document, refreshes=session.client.refresh_lenses
    )
    if report is None:
        return None
    unfinished = "… checked when saved" if session.only_waits else "… checking"
    convert = session.converter()
    budget = Budget(session.workspace.settings(document.path).timeout).work_left
    lenses = []
    for declaration in report.declarations:
        title = (_title(declaration) or unfinished) + _cost(declaration, budget)
        commands = [types.Command(title, "")]
        commands += filter(None, [retry_command(session, document, declaration)])
        if declaration.verdict is Verdict.REFUTED:
            runs = list(filter(has_run, declaration.obligations))
            commands += [run_command("show the run", document, item) for item in runs[:1]]
        place = convert.range(declaration.declaration.name_span)
        lenses += [types.CodeLens(place, command) for command in commands]
    return lenses


def _title(declaration: DeclarationReport) -> str | None:
    verdict = declaration.verdict
    if verdict is None:
        return None
    title = f"{SIGNS[verdict]} {verdict.value}"
    if verdict in PASSING:
        return title
    failing = [item for item in declaration.obligations if item.verdict is verdict]
    if verdict is Verdict.CONDITIONAL:
        return _with(title, " on ", [culprit.name for culprit in declaration.culprits])
    if verdict is Verdict.WEAK and any(item.too_weak for item in failing):
        names = [
            "the invariant"
            if item.obligation.program.functions[it.function].role is Role.LOOP
            else it.name
            for item in failing
            for it in item.too_weak
        ]
        return _with(title, ": strengthen ", names)
    return _with(title, ": ", [item.kind.value for item in failing])


def _cost(declaration: DeclarationReport, budget: int) -> str:
    """For a proof that is near the limit, the share of the budget that its dearest part took."""
    share = declaration.greatest_work / max(budget, 1)
    if share < tuning.COSTLY_SHARE or declaration.verdict not in PASSING:
        return ""
    return f" · {share:.0%} of the budget"


def _with(title: str, link: str, words: list[str]) -> str:
    distinct = list(dict.fromkeys(words))
    shown = distinct[:_MOST_NAMED] + ["…"] * (len(distinct) > _MOST_NAMED)
    return title + link + ", ".join(shown) if shown else title
