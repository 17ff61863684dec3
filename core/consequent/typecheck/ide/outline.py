"""The definitions of a file or a project."""

from __future__ import annotations

from consequent.typecheck.ide.results import OutlineSymbol
from consequent.typecheck.project import Project


def document_symbols(project: Project, path: str) -> tuple[OutlineSymbol, ...]:
    raise NotImplementedError


def workspace_symbols(project: Project, query: str) -> tuple[OutlineSymbol, ...]:
    raise NotImplementedError
