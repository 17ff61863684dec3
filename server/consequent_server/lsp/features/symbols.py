"""The outline of a document, and the search for a definition by name."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import partial

from lsprotocol import types

from consequent.ide.source import outline
from consequent.ide.source.results import OutlineSymbol
from consequent_server.lsp import requests
from consequent_server.lsp.progress import long_request
from consequent_server.lsp.session import Session


async def document_symbols(
    session: Session, params: types.DocumentSymbolParams
) -> list[types.DocumentSymbol] | list[types.SymbolInformation] | None:
    document = session.spec_document(params.text_document.uri)
    if document is None:
        return None
    await requests.wait_for_pause(session, document)
    symbols = await requests.compute(
        session,
        document,
        partial(outline.document_symbols, session.workspace.project, document.path),
    )
    convert = session.converter()
    if session.client.symbol_tree:
        return [convert.document_symbol(symbol) for symbol in symbols]
    return [convert.symbol_information(symbol) for symbol in _flattened(symbols)]


async def workspace_symbols(
    session: Session, params: types.WorkspaceSymbolParams
) -> list[types.SymbolInformation]:
    project = session.workspace.project
    found: list[OutlineSymbol] = []
    with long_request(session, "Finding definitions", params.work_done_token) as count:
        for path in count.over(sorted(project.paths())):
            await session.slices.turn()
            with suppress(KeyError):  # it has gone meanwhile
                found += await session.slices.run(
                    partial(outline.matching_symbols, project, path, params.query)
                )
    symbols = outline.closest_first(found, params.query)
    return list(map(session.converter().symbol_information, symbols))


def _flattened(symbols: Iterable[OutlineSymbol]) -> Iterator[OutlineSymbol]:
    for symbol in symbols:
        yield symbol
        yield from _flattened(symbol.children)
