"""What is at an offset, where it is defined, and where it is used."""

from __future__ import annotations

from consequent.syntax.span import Span
from consequent.typecheck.ide.results import Description
from consequent.typecheck.project import Project


def describe(project: Project, path: str, offset: int) -> Description | None:
    raise NotImplementedError


def definition(project: Project, path: str, offset: int) -> Span | None:
    raise NotImplementedError


def references(
    project: Project, path: str, offset: int, include_definition: bool = True
) -> tuple[Span, ...]:
    raise NotImplementedError
