"""The command that shows a counterexample's run, step by step."""

from __future__ import annotations

import os
import re

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from consequent.ide.explanation import Explanation
from consequent.ide.trace import StepKind
from consequent.ir.program import written_around
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import FileReport, ObligationReport
from consequent_server.lsp import extensions, requests
from consequent_server.lsp.document import Document
from consequent_server.lsp.explanations import explain
from consequent_server.lsp.extensions import RunInput, RunParams, RunStep
from consequent_server.lsp.session import Session
from consequent_server.lsp.uris import path_of, uri_of

_MOST_INDENTS = 20
_MOST_STEPS_IN_A_MESSAGE = 12


def has_run(obligation: ObligationReport) -> bool:
    return obligation.verdict is Verdict.REFUTED and obligation.witness is not None


def run_command(title: str, document: Document, obligation: ObligationReport) -> types.Command:
    # An obligation's key outlives edits that only move it.
    arguments = [document.uri, obligation.obligation.key]
    return types.Command(title, extensions.SHOW_RUN, arguments=arguments)


async def show_run(session: Session, uri: str, key: str) -> None:
    document = session.spec_document(uri)
    while document is not None:
        await requests.wait_for_analysis(session)
        if (report := await requests.report(session, document)) is None:
            break
        failed = (it.obligation for it in report.findings if it.obligation is not None)
        failing = next((it for it in failed if it.obligation.key == key and has_run(it)), None)
        if failing is None:
            break
        # It is absent if some file changed meanwhile.
        if (explanation := (await explain(session, report, [failing])).get(key)) is not None:
            await _show(session, report, failing, explanation)
            return
    session.show_message(types.MessageType.Info, "The code has changed since that counterexample.")


async def _show(
    session: Session, report: FileReport, failing: ObligationReport, explanation: Explanation
) -> None:
    run = _run(session, report, failing, explanation)
    name = _function_name(report, failing)
    if session.client.run_view:
        session.connection.notify(extensions.RUN, run)
    elif not (session.client.show_document and await _open_as_file(session, name, run)):
        session.show_message(types.MessageType.Info, _as_text(run, _MOST_STEPS_IN_A_MESSAGE))


def _function_name(report: FileReport, failing: ObligationReport) -> str:
    function = written_around(report.analysis.program, failing.obligation.target.function)
    return report.analysis.sources[function.name].name


def _run(
    session: Session, report: FileReport, failing: ObligationReport, explanation: Explanation
) -> RunParams:
    convert, sources = session.converter(), report.analysis.sources
    steps = []
    if explanation.trace.omitted:
        steps.append(RunStep(0, "omitted", f"… {explanation.trace.omitted:,} earlier steps", None))
    for step in explanation.trace.steps:
        source = sources.get(step.place.function)
        span = source.site_span(step.place.site) if source else None
        text = step.text
        if span is not None and step.kind is StepKind.BRANCH:
            text = convert.with_source(text, span)
        location = convert.location(span) if span else None
        steps.append(RunStep(step.depth, step.kind.value, text, location))
    inputs = failing.witness.inputs if failing.witness else ()
    name = f"`{_function_name(report, failing)}`"
    return RunParams(
        title=failing.message if name in failing.message else f"In {name}, {failing.message}",
        uri=convert.uri(report.path),
        inputs=[RunInput(item.name, item.value) for item in inputs],
        steps=steps,
        picture=explanation.picture.text if explanation.picture else "",
    )


async def _open_as_file(session: Session, name: str, run: RunParams) -> bool:
    try:
        path = os.path.join(session.private_folder(), re.sub(r"\W", "_", name)[:60] + ".run.txt")
        with open(path, "w", encoding="utf-8", errors="replace") as file:
            file.write(_as_text(run, len(run.steps)) + "\n")
        params = types.ShowDocumentParams(uri_of(path), take_focus=True)
        result = await session.connection.request(types.WINDOW_SHOW_DOCUMENT, params)
    except (OSError, JsonRpcException):
        return False
    return bool(result and result.success)


def _as_text(run: RunParams, most_steps: int) -> str:
    """Each step starts with `file:line`, which editors can jump to."""
    steps = run.steps[-most_steps:]
    places = [_place(step.location) for step in steps]
    width = max(map(len, places), default=0)
    outermost = min((step.depth for step in steps if step.location), default=0)
    lines = ["…"] * (len(steps) < len(run.steps)) + [
        f"{place:<{width}}  {'  ' * min(step.depth - outermost, _MOST_INDENTS)}{step.text}"
        for place, step in zip(places, steps, strict=True)
    ]
    inputs = "\n".join(f"{item.name} = {item.value}" for item in run.inputs)
    return "\n\n".join(filter(None, [run.title, inputs, run.picture, "\n".join(lines)]))


def _place(location: types.Location | None) -> str:
    if location is None:
        return ""
    return f"{os.path.basename(path_of(location.uri))}:{location.range.start.line + 1}"
