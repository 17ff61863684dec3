"""The parameters of the call that is being typed."""

from __future__ import annotations

from lsprotocol import types

from consequent.ide.source.signature_help import signature_help as find_signatures
from consequent_server.lsp.session import Session


def signature_help(
    session: Session, params: types.SignatureHelpParams
) -> types.SignatureHelp | None:
    at = session.locate(params.text_document.uri, params.position)
    found = at and find_signatures(session.workspace.project, *at)
    if not found:
        return None
    return types.SignatureHelp(
        signatures=list(map(session.converter().signature, found.signatures)),
        active_signature=found.active_signature,
        active_parameter=found.active_parameter,
    )
