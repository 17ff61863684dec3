"""Renaming, across files."""

from __future__ import annotations

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from consequent.ide.source import rename as renaming
from consequent.ide.source.results import Refusal
from consequent_server.lsp.session import Session


def prepare_rename(session: Session, params: types.PrepareRenameParams) -> types.Range | None:
    at = session.locate(params.text_document.uri, params.position)
    if at is None:
        return None
    span = renaming.prepare_rename(session.workspace.project, *at)
    if isinstance(span, Refusal):
        raise _failure(span)
    return session.converter().range(span)


def rename(session: Session, params: types.RenameParams) -> types.WorkspaceEdit | None:
    at = session.locate(params.text_document.uri, params.position)
    if at is None:
        return None
    edits = renaming.rename(session.workspace.project, *at, params.new_name)
    if isinstance(edits, Refusal):
        raise _failure(edits)
    return session.converter().workspace_edit(edits)


def _failure(refusal: Refusal) -> JsonRpcException:
    return JsonRpcException(refusal.message, types.LSPErrorCodes.RequestFailed.value)
