"""Colours by what each name stands for."""

from __future__ import annotations

from functools import partial

from lsprotocol import types

from consequent.ide.source import tokens
from consequent.ide.source.results import SymbolKind
from consequent_server.lsp import requests
from consequent_server.lsp.session import Session

_TYPES = {
    SymbolKind.PACKAGE: "namespace",
    SymbolKind.OBJECT: "class",
    SymbolKind.CLASS: "class",
    SymbolKind.TRAIT: "interface",
    SymbolKind.ENUM: "enum",
    SymbolKind.ENUM_CASE: "enumMember",
    SymbolKind.TYPE: "type",
    SymbolKind.TYPE_PARAMETER: "typeParameter",
    SymbolKind.FUNCTION: "function",
    SymbolKind.METHOD: "method",
    SymbolKind.FIELD: "property",
    SymbolKind.VALUE: "variable",
    SymbolKind.PARAMETER: "parameter",
    SymbolKind.KEYWORD: "keyword",
}

LEGEND = types.SemanticTokensLegend(
    token_types=sorted(set(_TYPES.values())), token_modifiers=["declaration", "defaultLibrary"]
)
_INDEX = {kind: LEGEND.token_types.index(name) for kind, name in _TYPES.items()}


async def semantic_tokens(
    session: Session, params: types.SemanticTokensParams
) -> types.SemanticTokens | None:
    document = session.spec_document(params.text_document.uri)
    if document is None:
        return None
    await requests.wait_for_pause(session, document)
    work = partial(tokens.semantic_tokens, session.workspace.project, document.path)
    try:
        found = await requests.compute(
            session, document, work, hurried=session.client.refresh_tokens
        )
    except requests.StillOpening:
        session.spawn(_refresh_when_open(session))
        return None
    data: list[int] = []
    last_line = last_column = 0
    for token in sorted(found, key=lambda token: token.span.start):
        line, column = document.lines.position(token.span.start, session.client.encoding)
        end = document.lines.position(token.span.end, session.client.encoding)
        data += (
            line - last_line,
            column - last_column if line == last_line else column,
            end.column - column,
            _INDEX[token.kind],
            token.is_definition | token.is_library << 1,
        )
        last_line, last_column = line, column
    return types.SemanticTokens(data)


async def _refresh_when_open(session: Session) -> None:
    await session.until(lambda: not session.is_opening)
    await session.connection.request(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
