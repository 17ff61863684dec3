"""The goal at the cursor, for a view that follows it."""

from __future__ import annotations

from typing import assert_never

from lsprotocol import types

from consequent.ide.explanation import Explanation
from consequent.ir.expressions import CheckKind
from consequent.vcgen.outcome import Verdict
from consequent.workspace.describe import describe, describe_goal
from consequent.workspace.page import Block, Bullets, Heading, Listing, Paragraph
from consequent.workspace.report import PASSING, DeclarationReport, ObligationReport
from consequent_server.lsp import requests
from consequent_server.lsp.explanations import explain
from consequent_server.lsp.extensions import GoalBlock, GoalResult
from consequent_server.lsp.markup import render
from consequent_server.lsp.session import Session

_FIXABLE = (Verdict.REFUTED, Verdict.WEAK, Verdict.UNKNOWN)


async def goal_at(session: Session, uri: str, position: types.Position) -> GoalResult | None:
    """None outside a declaration, and if the text changes before the answer is ready."""
    document = session.spec_document(uri)
    if document is None:
        return None
    offset = session.converter().offset(document.path, position)
    await requests.wait_for_analysis(session)
    report = session.reports.get(document.path)
    if report is None or not session.is_current(document):
        return None
    if (declaration := report.declaration_at(offset)) is None:
        return None
    obligation, fixable = _obligation_near(declaration, offset), None
    if obligation is None or obligation.outcome is None:
        page = describe(report, declaration)
    else:
        ready = await explain(session, report, [obligation])
        if not session.is_current(document):
            return None
        explanation = ready.get(obligation.obligation.key, Explanation())
        title = Heading(1, f"`{declaration.name}`")
        page = (title, *describe_goal(report, obligation, explanation, offset))
        if obligation.verdict in _FIXABLE:
            fixable = session.converter().plain_range(obligation.span)
    markdown = render(page, markdown=True).value
    return GoalResult(markdown=markdown, blocks=list(map(_block, page)), failure=fixable)


def _obligation_near(declaration: DeclarationReport, offset: int) -> ObligationReport | None:
    """What fails at the cursor; else what fails elsewhere; else a claim.

    Only a cursor on a claim that is proved leads away from a failure.
    """

    def preference(it: ObligationReport) -> tuple[bool, bool, bool, int]:
        is_here = it.span.start <= offset <= it.span.end
        is_claim = it.kind in (CheckKind.POSTCONDITION, CheckKind.ASSERTION)
        passes = it.verdict in PASSING
        is_on_name = it.span == declaration.declaration.name_span
        is_meant = is_here and not is_on_name and (is_claim or not passes or all_pass)
        size = it.span.end - it.span.start if is_meant else 0
        return not is_meant, passes, not (is_meant or it.kind is CheckKind.POSTCONDITION), size

    all_pass = declaration.verdict in PASSING
    return min(declaration.obligations, key=preference, default=None)


def _block(block: Block) -> GoalBlock:
    match block:
        case Heading():
            kind = "title" if block.level == 1 else "heading"
            return GoalBlock(kind=kind, text=block.text, verdict=block.verdict or "")
        case Paragraph():
            return GoalBlock(kind="advice" if block.is_advice else "paragraph", text=block.text)
        case Bullets():
            return GoalBlock(kind="list", items=list(block.items))
        case Listing() if block.rows:
            rows = [{"code": row.code, "remark": row.remark} for row in block.rows]
            return GoalBlock(kind="formulas", rows=rows)
        case Listing():
            return GoalBlock(kind="listing", text=block.text)
        case _:
            assert_never(block)
