"""The actions that write what a proof found into the file. Each is tried before it is offered."""

from __future__ import annotations

import asyncio
from collections.abc import Sequence
from itertools import islice

from consequent import tuning
from consequent.ide.fixes import found_lemmas
from consequent.ide.fixes.fix import Failure, Fix, edited
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.futures import WorkerError
from consequent.workspace.report import FileReport
from consequent.workspace.workspace import Workspace


async def lemma_fixes(workspace: Workspace, report: FileReport, asked: Span) -> list[Fix]:
    """For the proofs under the cursor, or those of the declaration whose name is there."""
    around = report.declaration_at(asked.start)
    if around is None:
        return []
    is_on_name = _touches(around.declaration.name_span, asked)
    proofs = [
        Failure(workspace.project, report.analysis, it.obligation, it.outcome)
        for it in around.obligations
        if it.outcome and it.outcome.found and (is_on_name or _touches(it.span, asked))
    ]
    trials = []
    if facts := next(filter(None, map(found_lemmas.fix, proofs)), None):
        trials.append(_tried(workspace, report, *facts, [around.name]))
    # A contract changes what every caller sees, so none that is proved may be lost.
    proved = [it.name for it in report.declarations if it.verdict is Verdict.PROVED]
    contracts = {it.title: it for proof in proofs for it in found_lemmas.contracts(proof)}
    for fix in islice(contracts.values(), tuning.MOST_FOUND_CONTRACTS):
        trials.append(_tried(workspace, report, fix, [fix.other or ""], [around.name, *proved]))
    return [fix for fix in await asyncio.gather(*trials) if fix is not None]


async def _tried(
    workspace: Workspace, report: FileReport, fix: Fix, stated: Sequence[str], kept: Sequence[str]
) -> Fix | None:
    """The fix, if after it the `stated` declarations are proved and the `kept` are as they were."""
    only = list(dict.fromkeys([*kept, *stated]))
    trial = workspace.trial(report.path, edited(report.text, fix.edits), only=only)
    try:
        after = await asyncio.wrap_future(trial)
    except WorkerError:
        return None
    # A lemma about a local function cannot be stated outside it, and one may have checks that fail.
    verdicts = {it.name: it.verdict for it in after.declarations}
    are_proved = all(verdicts.get(name) is Verdict.PROVED for name in stated)
    are_kept = all(
        verdicts.get(it.name) is it.verdict for it in report.declarations if it.name in kept
    )
    return fix if are_proved and are_kept and len(after.problems) <= len(report.problems) else None


def _touches(span: Span, asked: Span) -> bool:
    return span.start <= asked.end and asked.start <= span.end
