"""The parameters of the call around an offset."""

from __future__ import annotations

from consequent.typecheck.ide.results import SignatureHelp
from consequent.typecheck.project import Project


def signature_help(project: Project, path: str, offset: int) -> SignatureHelp | None:
    raise NotImplementedError
