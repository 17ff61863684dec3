"""The commands that check something again."""

from __future__ import annotations

from lsprotocol import types

from consequent import tuning
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import DeclarationReport
from consequent.workspace.settings import CONFIGURATION_NAME, MOST_SECONDS
from consequent_server.lsp import extensions
from consequent_server.lsp.document import Document
from consequent_server.lsp.session import Session

_UNDECIDED = (Verdict.UNKNOWN, Verdict.WEAK)


def retry_command(
    session: Session, document: Document, declaration: DeclarationReport
) -> types.Command | None:
    """The way forward for a declaration that is `unknown`."""
    if declaration.verdict is not Verdict.UNKNOWN:
        return None
    at = session.converter().plain_range(declaration.declaration.name_span)["start"]
    undecided = [it.outcome for it in declaration.obligations if it.verdict is Verdict.UNKNOWN]
    if any(outcome is not None and "worker crashed" in outcome.detail for outcome in undecided):
        return types.Command("check again", extensions.CHECK_AGAIN, arguments=[document.uri, at])
    title = "check with a larger budget"
    return types.Command(title, extensions.CHECK_LONGER, arguments=[document.uri, at])


async def check_again(
    session: Session, uri: str, position: types.Position, *, larger_budget: bool
) -> None:
    """Solves what is undecided in the declaration at that position, and says what came of it."""
    document = session.spec_document(uri)
    if document is None:
        session.show_message(types.MessageType.Info, "This is not a spec file.")
        return
    offset = session.converter().offset(document.path, position)
    session.set_waiting(False)
    declaration = await _finished(session, document, offset)
    if declaration is None:
        return
    usual = timeout = session.workspace.settings(document.path).timeout
    if any(it.verdict in _UNDECIDED for it in declaration.obligations):
        # Obligations' keys change with the code, so an edited declaration starts from the usual.
        key = tuple(it.obligation.key for it in declaration.obligations)
        timeout = max(usual, session.budgets.get(key, usual))
        if larger_budget:
            timeout = min(timeout * tuning.LARGER_BUDGET_FACTOR, MOST_SECONDS)
        session.budgets[key] = timeout
        session.workspace.retry(document.path, declaration, timeout)
        session.changed()
        if (declaration := await _finished(session, document, offset)) is None:
            return
    message = f"`{declaration.name}` is {declaration.verdict}"
    if timeout > usual:
        message += f" with a budget of {timeout:g} s"
        if declaration.verdict not in _UNDECIDED:
            message += f". For CI to agree, set `timeout = {timeout:g}` in {CONFIGURATION_NAME}"
    session.show_message(types.MessageType.Info, f"{message}.")


async def _finished(session: Session, document: Document, offset: int) -> DeclarationReport | None:
    """The declaration there, once it has a verdict. None if there is none, or the text changes."""

    def is_settled() -> bool:
        if not session.is_current(document) or session.spec_document(document.uri) is None:
            return True
        report = session.reports.get(document.path)
        found = report and report.declaration_at(offset)
        return report is not None and (found is None or found.verdict is not None)

    await session.until(is_settled)
    report = session.reports.get(document.path)
    if report is None or not session.is_current(document):
        return None
    if (declaration := report.declaration_at(offset)) is None:
        session.show_message(types.MessageType.Info, "There is no declaration at the cursor.")
    return declaration
