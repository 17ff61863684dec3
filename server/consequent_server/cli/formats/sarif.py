"""SARIF 2.1.0, for code scanning services and SARIF viewers."""

from __future__ import annotations

import hashlib
import json
import os
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from urllib.parse import quote

from consequent import __version__
from consequent.syntax.span import Span
from consequent.workspace.messages import ADVICE, MEANINGS
from consequent.workspace.report import FileReport, Finding
from consequent_server.cli.formats.levels import level_of
from consequent_server.cli.places import Places, relative_to

Object = dict[str, object]

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_ROOT = "SRCROOT"
_RULES = {
    **{verdict.value: (meaning, ADVICE[verdict]) for verdict, meaning in MEANINGS.items()},
    "warning": (
        "Something that is probably not what was meant.",
        "It fails nothing. Read the message, and check that the code says what you intend.",
    ),
}


def render(reports: Sequence[FileReport], places: Places) -> str:
    rules = [
        {
            "id": code,
            "shortDescription": {"text": meaning},
            "fullDescription": {"text": f"{meaning} {advice}"},
            "help": {"text": advice},
        }
        for code, (meaning, advice) in _RULES.items()
    ]
    run = {
        "tool": {"driver": {"name": "Consequent", "semanticVersion": __version__, "rules": rules}},
        "originalUriBaseIds": {_ROOT: {"uri": Path.cwd().as_uri().rstrip("/") + "/"}},
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "artifacts": [{"location": _artifact(report.path)} for report in reports],
        "results": [result for report in reports for result in _results(report, places)],
    }
    return json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}, indent=2) + "\n"


def _results(report: FileReport, places: Places) -> Iterator[Object]:
    """Each has a fingerprint that outlives edits elsewhere, and so keeps its alert."""
    seen: Counter[str] = Counter()
    for finding in report.findings:
        around, lines = report.declaration_at(finding.span.start), places.lines(report.path)
        line = lines.line_text(lines.position(finding.span.start).line)
        identity = [_artifact(report.path), finding.code, around and around.name, line.split()]
        digest = hashlib.sha256(json.dumps(identity).encode()).hexdigest()[:16]
        seen[digest] += 1
        # This is the one key that GitHub reads.
        fingerprints = {"primaryLocationLineHash": f"{digest}:{seen[digest]}"}
        yield _result(finding, report, places) | {"partialFingerprints": fingerprints}


def _result(finding: Finding, report: FileReport, places: Places) -> Object:
    location = _location(finding.span, places)
    if (around := report.declaration_at(finding.span.start)) is not None:
        location["logicalLocations"] = [{"name": around.name, "kind": "function"}]
    result: Object = {
        "ruleId": finding.code,
        "ruleIndex": list(_RULES).index(finding.code),
        "level": level_of(finding),
        "message": _message(finding.full_message),
        "locations": [location],
    }
    if finding.related:
        result["relatedLocations"] = [
            {"id": number, **_location(related.span, places), "message": _message(related.message)}
            for number, related in enumerate(finding.related, start=1)
        ]
    return result


def _message(text: str) -> Object:
    # `{0}` would be a placeholder (section 3.11.5), and `[a](b)` a link (section 3.11.6).
    text = re.sub(r"[{}]", r"\g<0>\g<0>", text)
    return {"text": re.sub(r"\[([^\[\]]*)\](?=\()", r"\\[\1\\]", text)}


def _location(span: Span, places: Places) -> Object:
    at = places.locate(span)
    region = {
        "startLine": at.line,
        "startColumn": at.column,
        "endLine": at.end_line,
        "endColumn": at.end_column,
    }
    return {"physicalLocation": {"artifactLocation": _artifact(span.path), "region": region}}


def _artifact(path: str) -> Object:
    relative = relative_to(os.curdir, path)
    if relative is None:
        return {"uri": Path(path).absolute().as_uri()}
    return {"uri": quote(os.fsencode(relative.replace(os.sep, "/"))), "uriBaseId": _ROOT}
