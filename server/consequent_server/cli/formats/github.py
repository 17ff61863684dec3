"""Workflow commands, which GitHub Actions shows as annotations."""

from __future__ import annotations

import os
from collections.abc import Sequence

from consequent.workspace.report import FileReport, Finding, Level, exit_code
from consequent_server.cli.formats import text
from consequent_server.cli.places import Places, relative_to
from consequent_server.cli.terminal import escaped, plain


def render(reports: Sequence[FileReport], places: Places) -> str:
    lines = [_command(finding, places) for report in reports for finding in report.findings]
    return "".join(f"{line}\n" for line in (*lines, *map(plain, text.summary(reports))))


def _command(finding: Finding, places: Places) -> str:
    at = places.locate(finding.span)
    root = os.environ.get("GITHUB_WORKSPACE") or os.curdir
    path = relative_to(root, finding.span.path) or at.path
    properties = {"file": path.replace(os.sep, "/"), "line": at.line, "endLine": at.end_line}
    if at.line == at.end_line:  # columns are refused on a range of several lines
        properties |= {"col": at.column, "endColumn": max(at.column, at.end_column - 1)}
    properties["title"] = f"Consequent: {finding.code}"
    listed = ",".join(f"{key}={_property(str(value))}" for key, value in properties.items())
    return f"::{_level(finding)} {listed}::{_data(text.with_related(finding, places))}"


def _level(finding: Finding) -> str:
    """Whatever fails the job is an error, so that its cause is easy to find."""
    if finding.verdict is not None and exit_code(finding.verdict):
        return "error"
    return "notice" if finding.level is Level.NOTE else "warning"


def _data(message: str) -> str:
    return "%0A".join(escaped(line).replace("%", "%25") for line in message.split("\n"))


def _property(value: str) -> str:
    return _data(value).replace(":", "%3A").replace(",", "%2C")
