"""Renaming, across files."""

from __future__ import annotations

from functools import partial

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified, JsonRpcException

from consequent.ide.source import rename as renaming
from consequent.ide.source.results import Refusal
from consequent_server.lsp import requests
from consequent_server.lsp.features.navigation import check_users
from consequent_server.lsp.progress import long_request
from consequent_server.lsp.session import Session


async def prepare_rename(session: Session, params: types.PrepareRenameParams) -> types.Range | None:
    span = await requests.at_cursor(
        session, params.text_document.uri, params.position, renaming.prepare_rename
    )
    if isinstance(span, Refusal):
        raise _failure(span)
    return None if span is None else session.converter().range(span)


async def rename(session: Session, params: types.RenameParams) -> types.WorkspaceEdit | None:
    query = partial(renaming.propose, new_name=params.new_name)
    uri, position = params.text_document.uri, params.position
    with long_request(session, "Renaming", params.work_done_token) as count:
        await check_users(session, uri, position, count)
        proposal = await requests.at_cursor(session, uri, position, query)
        if proposal is None:
            return None
        if isinstance(proposal, Refusal):
            raise _failure(proposal)
        for path in count.over(proposal.affected):
            await session.slices.turn()
            if not await session.slices.run(partial(proposal.is_safe_in, path)):
                raise _failure(proposal.refusal)
    if not proposal.is_for(session.workspace.project):
        raise JsonRpcContentModified()
    return session.converter().workspace_edit(proposal.edits)


def _failure(refusal: Refusal) -> JsonRpcException:
    return JsonRpcException(refusal.message, types.LSPErrorCodes.RequestFailed.value)
