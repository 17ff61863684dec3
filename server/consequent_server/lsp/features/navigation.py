"""Definitions, references and highlights."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from consequent.ide.source import mentions, navigation
from consequent_server.lsp import requests
from consequent_server.lsp.progress import FileCount, long_request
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
    uri, position = params.text_document.uri, params.position
    with long_request(session, "Finding references", params.work_done_token) as count:
        await check_users(session, uri, position, count)
        found = await requests.at_cursor(session, uri, position, query)
    if found is None:
        return None
    if found.uncertain:
        places = mentions.listed(session.workspace.project, found.uncertain)
        message = (
            f"These are in code that cannot be checked, and may mean something else: {places}."
        )
        session.show_message(types.MessageType.Info, message)
    return list(map(session.converter().location, (*found.certain, *found.uncertain)))


async def check_users(
    session: Session, uri: str, position: types.Position, count: FileCount
) -> None:
    """Checks the code that may use the name at the position, one file after another."""
    steps = await requests.at_cursor(session, uri, position, navigation.steps_to_references)
    changed_at = session.changed_at
    for step in count.over(steps or ()):
        await session.slices.turn()
        # After a change the steps are about old texts. The request then does without them.
        await session.slices.run(lambda: session.changed_at != changed_at or step())  # noqa: B023


async def highlights(
    session: Session, params: types.DocumentHighlightParams
) -> list[types.DocumentHighlight] | None:
    query = partial(navigation.references, this_file_only=True)
    uri, position = params.text_document.uri, params.position
    try:
        spans = await requests.at_cursor(session, uri, position, query, hurried=True)
    except requests.StillOpening:
        return None
    if spans is None:
        return None
    return [types.DocumentHighlight(place) for place in map(session.converter().range, spans)]
