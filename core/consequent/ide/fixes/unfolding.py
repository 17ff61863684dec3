"""Showing a caller the body of an `@opaque` function whose contract says too little."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ide.fixes.fix import Failure, Fix
from consequent.ide.fixes.style import Style
from consequent.ide.source.proof_steps import StepKind, proof_steps
from consequent.ir.expressions import Call, walk


def fixes(failure: Failure) -> Iterator[Fix]:
    """An `unfold` for each call: after the statement that makes it, or else at the body's start."""
    analysis, function = failure.analysis, failure.program.functions[failure.target.function]
    layout = failure.layout(function.name)
    declaration = next((it for it in analysis.declarations if function.name in it.functions), None)
    if layout is None or declaration is None:
        return
    style = Style(analysis.path, failure.project.text(analysis.path))
    steps = proof_steps(failure.project, declaration)
    statements = [step.span for step in steps if step.kind is StepKind.STATEMENT]
    hidden = {name for name in failure.outcome.too_weak if failure.program.functions[name].opaque}
    calls = (it for it in walk(*function.expressions()) if isinstance(it, Call))
    for call in (it for it in calls if it.function in hidden):
        span = analysis.sources[function.name].site_span(call.site)
        line = f"unfold({' '.join(it.strip() for it in style.lines_of(span))})"
        around = [it for it in statements if it.start <= span.start and span.end <= it.end]
        if before := around or layout.requires:
            yield Fix(f"Add `{line}`", (style.statement_after(before[-1], [line]),))
        else:
            yield Fix(f"Add `{line}`", style.first_statement(layout, line))
