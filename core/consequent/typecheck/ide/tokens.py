"""What each name in a file stands for."""

from __future__ import annotations

from consequent.typecheck.ide.results import Token
from consequent.typecheck.project import Project


def semantic_tokens(project: Project, path: str) -> tuple[Token, ...]:
    raise NotImplementedError
