"""How grave a finding is in CI. Annotations and SARIF agree on it."""

from __future__ import annotations

from consequent.workspace.report import Finding, Level, exit_code


def level_of(finding: Finding) -> Level:
    """Whatever fails the job is an error."""
    if finding.verdict is not None and exit_code(finding.verdict):
        return Level.ERROR
    return Level.NOTE if finding.level is Level.NOTE else Level.WARNING
