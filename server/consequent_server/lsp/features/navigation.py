"""Definitions, references and highlights."""

from __future__ import annotations

from lsprotocol import types

from consequent.ide.source import navigation
from consequent_server.lsp.session import Session


def definition(session: Session, params: types.DefinitionParams) -> types.Location | None:
    at = session.locate(params.text_document.uri, params.position)
    span = at and navigation.definition(session.workspace.project, *at)
    return session.converter().location(span) if span else None


def references(session: Session, params: types.ReferenceParams) -> list[types.Location] | None:
    at = session.locate(params.text_document.uri, params.position)
    if at is None:
        return None
    with_definition = params.context.include_declaration
    spans = navigation.references(session.workspace.project, *at, with_definition)
    return list(map(session.converter().location, spans))


def highlights(
    session: Session, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    at = session.locate(params.text_document.uri, params.position)
    if at is None:
        return None
    convert = session.converter()
    spans = navigation.references(session.workspace.project, *at)
    return [types.DocumentHighlight(convert.range(span)) for span in spans if span.path == at[0]]
