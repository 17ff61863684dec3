"""Workflow commands, which GitHub Actions shows as annotations, and the job's summary page."""

from __future__ import annotations

import html
import os
from collections.abc import Iterator, Sequence

from consequent.vcgen.outcome import Verdict
from consequent.workspace.messages import counted
from consequent.workspace.report import FileReport, Finding, Level
from consequent_server.cli.formats import text
from consequent_server.cli.formats.levels import level_of
from consequent_server.cli.places import Places, relative_to
from consequent_server.cli.terminal import complain, escaped, plain

_COMMANDS = {Level.ERROR: "error", Level.WARNING: "warning", Level.NOTE: "notice"}
_SUMMARY_BYTES = 1_000_000  # GitHub drops a step's summary of more than 1 MiB


def render(reports: Sequence[FileReport], places: Places) -> str:
    findings = sorted((it for report in reports for it in report.findings), key=_urgency)
    counts = [*map(plain, text.summary(reports))]
    if path := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            with open(path, "a", encoding="utf-8", errors="replace") as summary:
                summary.writelines(_summary(findings, counts, places))
        except OSError as error:
            complain(f"cannot write the job summary: {error}")
    lines = [_command(finding, places) for finding in findings]
    return "".join(f"{line}\n" for line in (*lines, *counts))


def _urgency(finding: Finding) -> tuple[bool, bool]:
    """GitHub shows ten errors a step, so counterexamples come first, and mere consequences last."""
    return bool(finding.causes), finding.verdict is not Verdict.REFUTED


def _summary(findings: Sequence[Finding], counts: Sequence[str], places: Places) -> Iterator[str]:
    yield "### Consequent\n\n" + "".join(f"{line}\n\n" for line in counts)
    room = _SUMMARY_BYTES
    for position, finding in enumerate(findings):
        said = (
            f"{places.locate(finding.span)}: {finding.code}: {text.with_related(finding, places)}"
        )
        # Markdown reads nothing inside `<pre>`, so the user's text stays text.
        lines = "\n".join(map(escaped, said.split("\n")))
        block = f"<pre>{html.escape(lines, quote=False)}</pre>\n\n"
        room -= len(block.encode(errors="replace"))
        if room < 0:
            yield f"The log has {counted(len(findings) - position, 'more finding')}.\n"
            return
        yield block


def _command(finding: Finding, places: Places) -> str:
    at = places.locate(finding.span)
    root = os.environ.get("GITHUB_WORKSPACE") or os.curdir
    path = relative_to(root, finding.span.path) or at.path
    properties = {"file": path.replace(os.sep, "/"), "line": at.line, "endLine": at.end_line}
    if at.line == at.end_line:  # columns are refused on a range of several lines
        properties |= {"col": at.column, "endColumn": max(at.column, at.end_column - 1)}
    properties["title"] = f"Consequent: {finding.code}"
    listed = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    command = _COMMANDS[level_of(finding)]
    return f"::{command} {listed}::{_data(text.with_related(finding, places))}"


def _data(message: str) -> str:
    return "%0A".join(escaped(line).replace("%", "%25") for line in message.split("\n"))


def _property(value: str) -> str:
    return _data(value).replace(":", "%3A").replace(",", "%2C")
