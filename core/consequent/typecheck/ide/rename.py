"""Renaming, across files."""

from __future__ import annotations

from consequent.syntax.span import Span
from consequent.typecheck.analysis import Edit
from consequent.typecheck.ide.results import Refusal
from consequent.typecheck.project import Project


def prepare_rename(project: Project, path: str, offset: int) -> Span | Refusal:
    raise NotImplementedError


def rename(project: Project, path: str, offset: int, new_name: str) -> tuple[Edit, ...] | Refusal:
    raise NotImplementedError
