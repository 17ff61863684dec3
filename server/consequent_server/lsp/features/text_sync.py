"""Opening, changing and closing documents."""

from __future__ import annotations

from lsprotocol import types

from consequent.syntax.lines import LineIndex
from consequent_server.lsp.document import Document
from consequent_server.lsp.session import Session
from consequent_server.lsp.uris import path_of


def did_open(session: Session, params: types.DidOpenTextDocumentParams) -> None:
    item = params.text_document
    session.store(Document(item.uri, path_of(item.uri), item.version, LineIndex(item.text)))


def did_change(session: Session, params: types.DidChangeTextDocumentParams) -> None:
    document = session.documents.get(path_of(params.text_document.uri))
    if document is not None:
        version = params.text_document.version
        session.store(document.edited(params.content_changes, version, session.client.encoding))


def did_close(session: Session, params: types.DidCloseTextDocumentParams) -> None:
    session.discard(path_of(params.text_document.uri))
