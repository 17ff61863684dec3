"""The parameters of the call that is being typed."""

from __future__ import annotations

from lsprotocol import types

from consequent.ide.source.signature_help import signature_help as find_signatures
from consequent_server.lsp import requests
from consequent_server.lsp.session import Session


async def signature_help(
    session: Session, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    uri, position = params.text_document.uri, params.position
    try:
        found = await requests.at_cursor(session, uri, position, find_signatures, hurried=True)
    except requests.StillOpening:
        return None
    if not found:
        return None
    return types.SignatureHelp(
        signatures=list(map(session.converter().signature, found.signatures)),
        active_signature=found.active_signature,
        active_parameter=found.active_parameter,
    )
