"""How much work the server has done."""

from __future__ import annotations

from consequent_server.lsp.extensions import Statistics
from consequent_server.lsp.session import Session


def statistics(session: Session, _params: None) -> Statistics:
    progress = session.workspace.progress
    return Statistics(progress.solved, progress.cached, session.workspace.project.members_checked)
