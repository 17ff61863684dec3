"""Definitions, references and highlights."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from consequent.ide.source import mentions, navigation
from consequent_server.lsp import requests
from consequent_server.lsp.session import Session


async def definition(session: Session, params: types.DefinitionParams) -> types.Location | None:
    span = await requests.at_cursor(
        session, params.text_document.uri, params.position, navigation.definition
    )
    return session.converter().location(span) if span else None


async def references(
    session: Session, params: types.ReferenceParams
) -> list[types.Location] | None:
    """They include the places that may be uses, and a message says which those are."""
    query = partial(mentions.references, include_definition=params.context.include_declaration)
    found = await requests.at_cursor(session, params.text_document.uri, params.position, query)
    if found is None:
        return None
    if found.uncertain:
        places = mentions.listed(session.workspace.project, found.uncertain)
        message = (
            f"These are in code that cannot be checked, and may mean something else: {places}."
        )
        session.show_message(types.MessageType.Info, message)
    return list(map(session.converter().location, (*found.certain, *found.uncertain)))


async def highlights(
    session: Session, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    query = partial(navigation.references, this_file_only=True)
    spans = await requests.at_cursor(session, params.text_document.uri, params.position, query)
    if spans is None:
        return None
    return [types.DocumentHighlight(place) for place in map(session.converter().range, spans)]
