"""The action that writes the lemmas of a proof into the file. It is tried before it is offered."""

from __future__ import annotations

import asyncio

from consequent.ide.fixes import found_lemmas
from consequent.ide.fixes.fix import Failure, Fix, edited
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.futures import WorkerError
from consequent.workspace.report import FileReport
from consequent.workspace.workspace import Workspace


async def lemma_fix(workspace: Workspace, report: FileReport, asked: Span) -> Fix | None:
    """For the proof under the cursor, or the first of the declaration whose name is there."""
    around = report.declaration_at(asked.start)
    if around is None:
        return None
    is_on_name = _touches(around.declaration.name_span, asked)
    proofs = (
        it for it in around.obligations if it.lemmas and (is_on_name or _touches(it.span, asked))
    )
    if (proof := next(proofs, None)) is None or proof.outcome is None:
        return None
    found = found_lemmas.fix(
        Failure(workspace.project, report.analysis, proof.obligation, proof.outcome)
    )
    if found is None:
        return None
    fix, names = found
    trial = workspace.trial(report.path, edited(report.text, fix.edits), only=[around.name, *names])
    try:
        after = await asyncio.wrap_future(trial)
    except WorkerError:
        return None
    # A lemma about a local function cannot be stated outside it, and one may have checks that fail.
    verdicts = {it.name: it.verdict for it in after.declarations}
    are_proved = all(verdicts.get(name) is Verdict.PROVED for name in names)
    is_intact = len(after.problems) <= len(report.problems)
    return fix if are_proved and is_intact and verdicts.get(around.name) is around.verdict else None


def _touches(span: Span, asked: Span) -> bool:
    return span.start <= asked.end and asked.start <= span.end
