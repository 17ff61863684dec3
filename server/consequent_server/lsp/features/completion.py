"""Completion of names, also after a dot in unfinished code."""

from __future__ import annotations

from lsprotocol import types

from consequent.ide.source.completion import completions
from consequent_server.lsp.session import Session


def completion(session: Session, params: types.CompletionParams) -> types.CompletionList | None:
    at = session.locate(params.text_document.uri, params.position)
    if at is None:
        return None
    convert = session.converter()
    found = completions(session.workspace.project, *at)
    items = [convert.completion_item(item, rank) for rank, item in enumerate(found)]
    return types.CompletionList(is_incomplete=False, items=items)
