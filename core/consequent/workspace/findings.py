"""What to tell the user about a declaration."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import partial

from consequent.frontend.analysis import Declaration
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Function
from consequent.ir.runs import Place
from consequent.semantics.problems import Problem, Severity
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace import messages
from consequent.workspace.details import is_open, not_proved, obligation_report
from consequent.workspace.loop_wording import invariant_check
from consequent.workspace.report import (
    DeclarationReport,
    Details,
    Finding,
    Level,
    ObligationReport,
    Reference,
    Related,
)
from consequent.workspace.results import DeclarationResult
from consequent.workspace.source_map import SourceMap

_PROBLEM_VERDICTS = {Severity.ERROR: Verdict.ERROR, Severity.UNSUPPORTED: Verdict.UNSUPPORTED}


def fault_of(declaration: Declaration, functions: Iterable[Function]) -> Verdict | None:
    """Why it cannot be checked at all."""
    if declaration.problems:
        severities = {problem.severity for problem in declaration.problems}
        for severity, verdict in _PROBLEM_VERDICTS.items():
            if severity in severities:
                return verdict
    for function in functions:
        if function.broken:
            return Verdict.UNSUPPORTED
    return None


def holds_any(causes: Iterable[Span], declaration: Declaration) -> bool:
    """Whether one of some findings' `causes` lies in the declaration."""
    span = declaration.span
    return any(it.path == span.path and span.start <= it.start < span.end for it in causes)


def problem_finding(problem: Problem) -> Finding:
    verdict = _PROBLEM_VERDICTS.get(problem.severity)
    level = Level.WARNING if verdict is None else Level.ERROR
    finding = Finding(level, verdict, problem.span, problem.message, fixes=problem.fixes)
    if problem.cause is None:
        return finding
    related = (Related(problem.cause, "the cause is in this definition"),)
    return replace(finding, related=related, causes=(problem.cause,))


def declaration_report(
    names: SourceMap, declaration: Declaration, result: DeclarationResult
) -> DeclarationReport:
    details = partial(_details, names, declaration, result, result.verdict)
    work = max((it.outcome.work for it in result.obligations if it.outcome), default=0)
    return DeclarationReport(
        declaration,
        result.verdict,
        details,
        quiet=result.quiet,
        greatest_work=work,
        trusted=partial(_trusted, names, declaration, result),
    )


def _details(
    names: SourceMap, declaration: Declaration, result: DeclarationResult, verdict: Verdict | None
) -> Details:
    reports = [obligation_report(names, declaration, solved) for solved in result.obligations]
    reports = [it for it in reports if not _is_bookkeeping(names, it)]
    reports.sort(key=lambda report: report.span.start)
    findings = [*map(problem_finding, declaration.problems)]
    unreadable = verdict in (Verdict.ERROR, Verdict.UNSUPPORTED)
    if unreadable and not any(finding.verdict for finding in findings):
        message = messages.BROKEN.format(name=declaration.name)
        findings.append(Finding(Level.ERROR, verdict, declaration.name_span, message))
    findings += _failures(reports)
    findings += _remarks(names, reports)
    statuses = (result.callees, *(solved.premises for solved in result.obligations))
    culprits = names.references(it for status in statuses for it in status.culprits)
    if verdict is Verdict.CONDITIONAL:
        findings.append(_conditional(declaration, reports, culprits))
    own = declaration.functions[:1]
    unmet = names.references(it for j in result.obligations for it in j.premises.contradictory)
    findings += (_rests_on(declaration, it) for it in unmet if it.function not in own)
    return Details(
        tuple(reports),
        tuple(findings),
        _trusted(names, declaration, result),
        tuple(it for it in culprits if it.function not in own),
    )


def _trusted(
    names: SourceMap, declaration: Declaration, result: DeclarationResult
) -> tuple[Reference, ...]:
    trusted = names.references(it for j in result.obligations for it in j.premises.trusted)
    return tuple(it for it in trusted if it.function not in declaration.functions[:1])


def _is_bookkeeping(names: SourceMap, report: ObligationReport) -> bool:
    """Whether it is a loop invariant that nobody wrote, and that is no trouble."""
    if not report.is_loop_invariant or report.verdict in (
        Verdict.REFUTED,
        Verdict.WEAK,
        Verdict.UNKNOWN,
    ):
        return False
    check = invariant_check(names, report.obligation.target)
    return check is not None and not check.is_written


def _failures(reports: list[ObligationReport]) -> Iterator[Finding]:
    for report in reports:
        if report.verdict in (Verdict.REFUTED, Verdict.WEAK, Verdict.UNKNOWN):
            yield Finding(
                Level.ERROR if report.verdict is Verdict.REFUTED else Level.WARNING,
                report.verdict,
                report.span,
                report.message,
                () if report.witness is None else report.witness.inputs,
                (*(() if report.witness is None else report.witness.remarks), *report.notes),
                report.related,
                obligation=report,
            )


def _remarks(names: SourceMap, reports: list[ObligationReport]) -> Iterator[Finding]:
    vacuous: dict[str, None] = {}
    for report in reports:
        if report.outcome is None:
            continue
        if report.outcome.vacuous and report.kind is CheckKind.CONSISTENCY:
            yield _no_result(names, report)
        elif report.outcome.vacuous:
            vacuous[report.obligation.target.function] = None
        if report.verdict is Verdict.TRUSTED and is_open(report.outcome):
            yield Finding(
                Level.NOTE, Verdict.TRUSTED, report.span, report.message, obligation=report
            )
    for name in vacuous:
        function = names.function(name)
        if function.parent in vacuous:
            continue
        nodes = function.preconditions or (function.result,)
        spans = [names.span(Place(name, node.site)) for node in nodes]
        span = Span(spans[0].path, min(it.start for it in spans), max(it.end for it in spans))
        yield Finding(Level.WARNING, None, span, messages.VACUOUS.format(name=names.bare(name)))


def _no_result(names: SourceMap, report: ObligationReport) -> Finding:
    """The warning on a trusted contract that cannot be met."""
    inputs = () if report.witness is None else report.witness.inputs
    message = messages.NO_RESULT.format(
        name=names.bare(report.obligation.target.function),
        where=f" where {', '.join(map(str, inputs))}" if inputs else "",
        call="such a call" if inputs else "a call",
    )
    return Finding(Level.WARNING, None, report.span, message)


def _rests_on(declaration: Declaration, contract: Reference) -> Finding:
    """The warning on a declaration whose proof uses such a contract."""
    message = messages.RESTS_ON_NO_RESULT.format(name=declaration.name, other=contract.name)
    related = (Related(contract.span, f"no result can meet the contract of `{contract.name}`"),)
    return Finding(Level.WARNING, None, declaration.name_span, message, related=related)


def _conditional(
    declaration: Declaration, reports: list[ObligationReport], culprits: tuple[Reference, ...]
) -> Finding:
    """One finding for the declaration: the fault is elsewhere, and is shown there."""
    resting = next((report for report in reports if report.culprits), None)
    own = Reference(declaration.name, declaration.name_span, declaration.functions[0])
    name, *others = messages.unambiguous([own, *culprits])
    message = messages.conditional(f"the proof of `{name}`" if resting else f"`{name}`", others)
    return Finding(
        Level.WARNING,
        Verdict.CONDITIONAL,
        declaration.name_span,
        message,
        related=not_proved(culprits),
        obligation=resting,
        causes=tuple(culprit.span for culprit in culprits),
    )
