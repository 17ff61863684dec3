"""What a name or an expression is, and why the specs around it hold or fail."""

from __future__ import annotations

import asyncio
from collections.abc import Sequence

from lsprotocol import types

from consequent.ide.explanation import Explanation
from consequent.ide.source import navigation
from consequent.ide.source.layout import function_layout
from consequent.ide.source.results import Description
from consequent.ir.expressions import CheckKind
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.describe import Extent, describe, describe_one, worth_explaining
from consequent.workspace.page import Heading, Listing, Page, Paragraph
from consequent.workspace.report import PASSING, DeclarationReport, FileReport, ObligationReport
from consequent_server.lsp import requests
from consequent_server.lsp.explanations import current_counterexample, explain
from consequent_server.lsp.markup import documentation, render
from consequent_server.lsp.session import Session

# After this a hover shows what the workers have found so far.
_PATIENCE_SECONDS = 2.0
_SPEC_KINDS = (CheckKind.POSTCONDITION, CheckKind.ASSERTION)
_STILL_OPENING = (Paragraph("Consequent is still reading the project: hover again in a moment."),)


async def hover(session: Session, params: types.HoverParams) -> types.Hover | None:
    document = session.spec_document(params.text_document.uri)
    if document is None:
        return None
    offset = session.converter().offset(document.path, params.position)
    await requests.stand_back(session, document)
    project, path = session.workspace.project, document.path
    try:
        thing = await requests.compute(
            session,
            document,
            lambda: navigation.describe(project, path, offset, in_core=path in session.reports),
            hurried=True,
        )
    except requests.StillOpening:
        return types.Hover(render(_STILL_OPENING, markdown=session.client.markdown_hover))
    report = session.reports.get(document.path)
    code: Page = () if thing is None else (Listing(thing.code, "scala"),)
    docs: Page = () if thing is None else documentation(thing.docs)
    page = code + docs
    if report is not None and (declaration := report.declaration_at(offset)) is not None:
        here = _obligation_at(declaration, offset)
        verdicts, value = await asyncio.gather(
            _about_one(session, report, here)
            if here is not None
            else _about_all(session, report, declaration, offset),
            _value(session, report, declaration, thing, offset),
        )
        if verdicts and thing is not None and thing.code in ("Boolean", "Unit"):
            code = ()  # the type of a condition or of a loop is no news
        if here is not None and here.verdict in (Verdict.UNKNOWN, Verdict.WEAK):
            page = verdicts + code + value + docs  # the goal must show without scrolling
        elif verdicts:
            page = code + value + verdicts + docs
        else:
            page += value + _callee_verdict(report, thing)
    session.require_current(document)
    if not page:
        return None
    place = None if thing is None else session.converter().range(thing.span)
    return types.Hover(render(page, markdown=session.client.markdown_hover), place)


def _holds(span: Span, offset: int) -> bool:
    return span.start <= offset < span.end


def _obligation_at(declaration: DeclarationReport, offset: int) -> ObligationReport | None:
    """The innermost failure, or else conjunct of a spec. The name stands for all obligations."""
    if offset <= declaration.declaration.name_span.end:
        return None
    here = (
        item
        for item in declaration.obligations
        if _holds(item.span, offset) and (item.kind in _SPEC_KINDS or item.verdict not in PASSING)
    )
    return min(here, key=lambda it: (it.verdict in PASSING, -it.span.start), default=None)


def _obligations_meant(
    session: Session, report: FileReport, declaration: DeclarationReport, offset: int
) -> Sequence[ObligationReport] | None:
    """None unless the offset is on a function's name or annotations, a `while`, or a spec."""
    whole = declaration.declaration
    if offset <= whole.name_span.end:
        return declaration.obligations
    for function in reversed(whole.functions):
        is_loop = report.analysis.program.functions[function].is_loop
        if is_loop and _holds(report.analysis.sources[function].name_span, offset):
            return declaration.obligations
        layout = function_layout(session.workspace.project, report.path, function)
        if layout is None or not _holds(layout.span, offset):
            continue
        own = [it for it in declaration.obligations if it.obligation.target.function == function]
        if layout.body is not None and offset >= layout.body.end:  # `ensuring` or `.holds`
            return [item for item in own if item.kind is CheckKind.POSTCONDITION]
        specs = (report.analysis.sources[function].name_span, *layout.requires)
        if any(_holds(span, offset) for span in specs):
            return own
    return None


async def _about_one(session: Session, report: FileReport, obligation: ObligationReport) -> Page:
    ready, rest = await _explanations(session, report, [obligation])
    explanation, is_beside = (
        ready.get(obligation.obligation.key),
        session.client.diagnostics_in_hover,
    )
    return describe_one(report, obligation, explanation, beside_diagnostic=is_beside) + rest


async def _about_all(
    session: Session, report: FileReport, declaration: DeclarationReport, offset: int
) -> Page:
    obligations = _obligations_meant(session, report, declaration, offset)
    if obligations is None:
        return ()
    ready, rest = await _explanations(session, report, obligations)
    return describe(report, declaration, obligations, ready, extent=Extent.HOVER) + rest


async def _explanations(
    session: Session, report: FileReport, obligations: Sequence[ObligationReport]
) -> tuple[dict[str, Explanation], Page]:
    """Those that are ready in time, and a remark if some are not."""
    wanted = worth_explaining(obligations)
    ready = await explain(session, report, wanted, _PATIENCE_SECONDS)
    if all(item.obligation.key in ready for item in wanted):
        return ready, ()
    return ready, (Paragraph("More is being worked out: hover again in a moment."),)


async def _value(
    session: Session,
    report: FileReport,
    declaration: DeclarationReport,
    thing: Description | None,
    offset: int,
) -> Page:
    here = (it for it in declaration.obligations if it.witness and _holds(it.span, offset))
    failing = next(here, None) or current_counterexample(declaration)
    if thing is None or failing is None or failing.witness is None:
        return ()
    named = (*failing.witness.parameters, *failing.witness.inner, *failing.witness.locals)
    value = next((it.value for it in named if it.variable and it.variable == thing.variable), None)
    in_function = thing.place and thing.place.function == failing.obligation.target.function
    if value is None and thing.place and in_function and failing.verdict is Verdict.REFUTED:
        for explanation in (await explain(session, report, [failing], _PATIENCE_SECONDS)).values():
            value = explanation.values.get(thing.place.site)
    if value is None:
        return ()
    where = "In the counterexample" if failing.verdict is Verdict.REFUTED else "At the failing step"
    if "`" in value:
        return Paragraph(f"{where}:"), Listing(value, "scala")
    return (Paragraph(f"{where}: `{value}`"),)


def _callee_verdict(report: FileReport, thing: Description | None) -> Page:
    function = None if thing is None else thing.function
    for callee in report.declarations:
        if callee.declaration.functions[:1] == (function,) and callee.verdict is not None:
            return (Heading(2, f"`{callee.name}`: {callee.verdict.value}", callee.verdict),)
    return ()
