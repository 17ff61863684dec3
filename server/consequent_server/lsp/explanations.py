"""Runs and projections, which the workers work out once for the texts as they are."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Iterable

from consequent.ide.explanation import Explanation
from consequent.vcgen.outcome import Verdict
from consequent.workspace.futures import WorkerError
from consequent.workspace.report import DeclarationReport, FileReport, ObligationReport
from consequent_server.lsp.session import Session

_log = logging.getLogger(__name__)


def current_counterexample(declaration: DeclarationReport) -> ObligationReport | None:
    """The one that hovers and hints speak of: the first failing run, or else failing step."""
    if declaration.verdict not in (Verdict.REFUTED, Verdict.WEAK):
        return None
    failing = (it for it in declaration.obligations if it.verdict is declaration.verdict)
    return next((it for it in failing if it.witness is not None), None)


async def explain(
    session: Session,
    report: FileReport,
    obligations: Iterable[ObligationReport],
    seconds: float | None = None,
) -> dict[str, Explanation]:
    """By key, those that are ready in time. The rest go on, for the next request."""
    tasks = {}
    for obligation in obligations:
        key = (report.path, obligation.obligation.key)
        if key not in session.explanations:
            session.explanations[key] = session.spawn(_explain(session, report, obligation))
        tasks[obligation.obligation.key] = session.explanations[key]
    if tasks:
        await asyncio.wait(tasks.values(), timeout=seconds)
    return {key: it.result() for key, it in tasks.items() if it.done() and not it.cancelled()}


async def _explain(session: Session, report: FileReport, which: ObligationReport) -> Explanation:
    try:
        return await asyncio.wrap_future(session.workspace.explain(report, which))
    except WorkerError as error:
        _log.warning("no explanation of %s: %s", which.obligation.target.function, error)
        return Explanation()
