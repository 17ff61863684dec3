"""Where the parts of a definition are, for code actions."""

from __future__ import annotations

from consequent.logic.runs import Place
from consequent.typecheck.ide.results import FunctionLayout, MatchLayout
from consequent.typecheck.project import Project


def function_layout(project: Project, path: str, function: str) -> FunctionLayout | None:
    """Of a core function of `project.analysis(path)`; None unless it is a `def`."""
    raise NotImplementedError


def match_layout(project: Project, path: str, fail: Place) -> MatchLayout | None:
    """Of the `match` whose `Fail` is at that place."""
    raise NotImplementedError
