"""JUnit XML: a suite for each file, and a test case for each declaration."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import FileReport, Finding, exit_code, worst
from consequent_server.cli.formats.text import with_related
from consequent_server.cli.places import Places
from consequent_server.cli.terminal import escaped

_PROBLEMS_CASE = "(outside the declarations)"


def render(reports: Sequence[FileReport], places: Places) -> str:
    root = Element("testsuites", name="Consequent")
    root.extend([_suite(report, places) for report in reports])
    _count(root)
    indent(root)
    # In ASCII, with character references, it is right whatever the output's encoding is.
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{tostring(root, "us-ascii").decode()}\n'


def _suite(report: FileReport, places: Places) -> Element:
    suite = Element("testsuite", name=escaped(places.shown(report.path)))
    if report.problems:
        verdict = worst(it.verdict for it in report.problems if it.verdict is not None)
        span = report.problems[0].span
        suite.append(_case(_PROBLEMS_CASE, span, verdict, report.problems, places))
    # CI services merge cases of one name, so the qualified name tells those apart.
    names = Counter(it.name for it in report.analysis.declarations)
    for it in report.declarations:
        declaration = it.declaration
        is_shared = names[it.name] > 1 and declaration.functions
        name = declaration.functions[0] if is_shared else it.name
        verdict = it.verdict or Verdict.UNKNOWN
        suite.append(_case(name, declaration.name_span, verdict, it.findings, places))
    _count(suite)
    return suite


def _case(
    name: str, span: Span, verdict: Verdict, findings: Sequence[Finding], places: Places
) -> Element:
    at = places.locate(span)
    path = escaped(at.path)
    case = Element("testcase", name=escaped(name), classname=path, file=path, line=str(at.line))
    paragraphs = [
        f"{places.locate(it.span)}: {it.code}: {with_related(it, places)}" for it in findings
    ]
    body = "\n".join(map(escaped, "\n\n".join(paragraphs).split("\n")))
    if status := exit_code(verdict):
        message = next(it.message for it in findings if it.verdict is verdict)
        tag = "error" if status == 2 else "failure"
        SubElement(case, tag, type=verdict.value, message=escaped(message)).text = body
    elif body or verdict is not Verdict.PROVED:
        SubElement(case, "system-out").text = body or verdict.value
    return case


def _count(element: Element) -> None:
    for attribute, tag in (("tests", "testcase"), ("failures", "failure"), ("errors", "error")):
        element.set(attribute, str(len(element.findall(f".//{tag}"))))
