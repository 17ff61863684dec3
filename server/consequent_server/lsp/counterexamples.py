"""Which counterexample the hovers and hints of a declaration speak of."""

from __future__ import annotations

from consequent.obligations.outcome import Verdict
from consequent.workspace.report import DeclarationReport, ObligationReport


def current_counterexample(declaration: DeclarationReport) -> ObligationReport | None:
    """The first failing run, or else the first step that does not follow."""
    if declaration.verdict not in (Verdict.REFUTED, Verdict.WEAK):
        return None
    failing = (it for it in declaration.obligations if it.verdict is declaration.verdict)
    return next((it for it in failing if it.witness is not None), None)
