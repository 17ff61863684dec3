"""One JSON object. Keys may be added to it, but never renamed."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterable, Sequence

import msgspec

from consequent.ide.lemma_text import LemmaText
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import (
    DeclarationReport,
    FailingPart,
    FileReport,
    Finding,
    Level,
    NamedValue,
    ObligationReport,
    Reference,
    Related,
    worst,
)
from consequent_server.cli.places import Places

Object = dict[str, object]


def render(reports: Sequence[FileReport], places: Places) -> str:
    counts = Counter(it.verdict for report in reports for it in report.declarations)
    document = {
        "version": 1,
        "verdict": worst(report.verdict for report in reports),
        "summary": {verdict: counts[verdict] for verdict in reversed(Verdict) if counts[verdict]},
        "files": [_file(report, places) for report in reports],
    }
    try:
        # The standard library is many times slower when it indents.
        return msgspec.json.format(json.dumps(document), indent=2) + "\n"
    except msgspec.DecodeError:  # a path or a string holds half of a surrogate pair
        return json.dumps(document, indent=2) + "\n"


def _file(report: FileReport, places: Places) -> Object:
    findings = report.findings
    warnings = [it for it in findings if it.verdict is None]
    return {
        "path": places.shown(report.path),
        "errors": _errors(findings, places),
        "warnings": [{**_range(it.span, places), "message": it.message} for it in warnings],
        "declarations": [_declaration(it, places) for it in report.declarations],
    }


def _errors(findings: Iterable[Finding], places: Places) -> list[Object]:
    return [
        {**_range(it.span, places), "verdict": it.verdict, "message": it.message}
        for it in findings
        if it.level is Level.ERROR and it.obligation is None
    ]


def _declaration(report: DeclarationReport, places: Places) -> Object:
    location = places.locate(report.declaration.name_span)
    return {
        "name": report.name,
        "line": location.line,
        "column": location.column,
        "verdict": report.verdict,
        **_present(
            errors=_errors(report.findings, places),
            conditional_on=_names(report.culprits),
            trusted=_names(report.trusted),
        ),
        "obligations": [_obligation(it, places) for it in report.obligations],
    }


def _obligation(report: ObligationReport, places: Places) -> Object:
    return {
        "kind": report.kind,
        **_range(report.span, places),
        "verdict": report.verdict,
        "decidable": report.decidable,
        "cached": report.cached,
        "work": report.work,
        "message": report.message,
        **_witness(report, places),
        **_answers(report),
        **_present(
            notes=report.notes,
            outside=report.outside and _related(report.outside, places),
            too_weak=_names(report.too_weak),
            conditional_on=_names(report.culprits),
            axioms_used=_names(report.axioms_used),
            induction=report.induction,
            lemmas=[_lemma(it, f"lemma{at}") for at, it in enumerate(report.lemmas, start=1)],
            related=[_related(it, places) for it in report.related],
        ),
    }


def _lemma(lemma: LemmaText, name: str) -> Object:
    return {
        "parameters": list(lemma.params),
        "hypotheses": list(lemma.hypotheses),
        "conclusion": lemma.conclusion,
        "source": "\n".join(lemma.definition(name)),
        **_present(induction=lemma.induction),
    }


def _witness(report: ObligationReport, places: Places) -> Object:
    witness = report.witness
    if witness is None:
        return {}
    # Only an input that has been run is called a counterexample.
    key = "counterexample" if report.verdict is Verdict.REFUTED else "failing_step"
    others = _present(
        inner_parameters=_values(witness.inner),
        calls=_values(witness.calls),
        locals=_values(witness.locals),
        returned=witness.returned,
        failing_parts=[_failing_part(it, places) for it in witness.parts],
    )
    return {key: _values(witness.parameters), **others}


def _failing_part(part: FailingPart, places: Places) -> Object:
    where = {"path": places.shown(part.span.path), **_range(part.span, places)}
    return {
        **where,
        "function": part.function,
        "source": part.source,
        "values": _values(part.values),
    }


def _answers(report: ObligationReport) -> Object:
    found: Object = {}
    if report.outcome is not None and (solutions := report.outcome.solutions) is not None:
        families = [
            {"text": family.text, "instances": [_values(it) for it in family.instances]}
            for family in report.families
        ]
        found["solutions"] = {"complete": solutions.complete, "families": families}
    if report.outcome is not None and (axiom := report.outcome.axiom) is not None:
        reason = _present(reason=axiom.reason)
        found["axiom"] = {"class": axiom.axiom_class, "complete": axiom.complete, **reason}
    return found


def _range(span: Span, places: Places) -> Object:
    at = places.locate(span)
    return {
        "line": at.line,
        "column": at.column,
        "end_line": at.end_line,
        "end_column": at.end_column,
    }


def _related(related: Related, places: Places) -> Object:
    path = places.shown(related.span.path)
    return {"path": path, **_range(related.span, places), "message": related.message}


def _values(values: Iterable[NamedValue]) -> dict[str, str]:
    return {value.name: value.value for value in values}


def _names(references: Iterable[Reference]) -> list[str]:
    return [reference.name for reference in references]


def _present(**members: object) -> Object:
    return {key: value for key, value in members.items() if value}
