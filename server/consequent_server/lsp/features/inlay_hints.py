"""A counterexample's values, beside the variables that hold them."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lsprotocol import types

from consequent.ide.source.layout import function_layout
from consequent.ir.expressions import Block, Forall, Lambda, Let, walk
from consequent.ir.runs import Variable
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import FileReport, ObligationReport
from consequent_server.lsp import requests
from consequent_server.lsp.explanations import current_counterexample
from consequent_server.lsp.session import Session

_MOST_CHARACTERS = 40
_BEFORE_VALUE = re.compile(r"[ \t]*(:[^\r\n]*)?=[ \t(]*")


async def inlay_hints(
    session: Session, params: types.InlayHintParams
) -> list[types.InlayHint] | None:
    document = session.spec_document(params.text_document.uri)
    if document is None or not session.settings.inlay_hints:
        return None
    report = await requests.report_for_view(
        session, document, refreshes=session.client.refresh_hints
    )
    if report is None:
        return None
    visible = session.converter().span(document.path, params.range)
    hints = []
    for declaration in report.declarations:
        span = declaration.declaration.span
        if span.start <= visible.end and visible.start <= span.end:
            failing = current_counterexample(declaration)
            hints += [] if failing is None else list(_hints(session, report, failing))
    within = (hint for hint in hints if params.range.start <= hint.position <= params.range.end)
    return sorted(within, key=lambda hint: hint.position)


def _hints(
    session: Session, report: FileReport, failing: ObligationReport
) -> Iterator[types.InlayHint]:
    witness, convert = failing.witness, session.converter()
    named = (*witness.parameters, *witness.inner, *witness.locals) if witness else ()
    values = {item.variable: item for item in named if item.variable is not None}
    where = "in the counterexample" if failing.verdict is Verdict.REFUTED else "at the failing step"
    by_offset = {
        offset: values[variable]
        for function in sorted({variable.function for variable in values})
        for variable, offset in _anchors(session, report, function)
        if variable in values
    }
    for offset, item in by_offset.items():
        cut = len(item.value) > _MOST_CHARACTERS
        yield types.InlayHint(
            position=convert.position(report.path, offset),
            label="↦ " + (item.value[: _MOST_CHARACTERS - 1] + "…" if cut else item.value),
            tooltip=f"{item} {where}",
            padding_left=True,
        )


def _anchors(session: Session, report: FileReport, name: str) -> Iterator[tuple[Variable, int]]:
    """Where each variable's hint goes: after its type or its short value, or else its name."""
    function, source = report.analysis.program.functions[name], report.analysis.sources[name]
    layout = function_layout(session.workspace.project, report.path, name)
    written = [item.span for items in (layout.parameter_lists if layout else ()) for item in items]
    binders = [(variable, None) for variable in function.params]
    lets: list[Let] = []
    for expr in walk(*function.expressions()):
        if isinstance(expr, Lambda | Forall):
            binders += [(variable, None) for variable in expr.params]
        elif isinstance(expr, Block):
            lets += [step for step in expr.steps if isinstance(step, Let)]
    for variable, value in [*binders, *((let.variable, let.value) for let in lets)]:
        span = source.site_span(variable.site)
        spelled = report.text[span.start : span.end].strip("`")
        if span.path != report.path or spelled != source.variable_name(variable.index):
            continue
        end = next((it.end for it in written if it.start <= span.start < it.end), span.end)
        if value is not None:
            given = source.site_span(value.site)
            is_one_line = len(report.text[span.end : given.end].splitlines()) == 1
            if is_one_line and _BEFORE_VALUE.fullmatch(report.text, span.end, given.start):
                end = given.end
        yield Variable(name, variable.index), end
