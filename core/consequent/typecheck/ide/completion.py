"""The names that fit at an offset."""

from __future__ import annotations

from consequent.typecheck.ide.results import Completion
from consequent.typecheck.project import Project


def completions(project: Project, path: str, offset: int) -> tuple[Completion, ...]:
    raise NotImplementedError
