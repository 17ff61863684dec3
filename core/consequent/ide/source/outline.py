"""The definitions of a file or a project."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from consequent.frontend.linking import span_in
from consequent.frontend.project import Project
from consequent.ide.source import labels
from consequent.ide.source.results import OutlineSymbol, SymbolKind
from consequent.semantics.files import File
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol, Symbol
from consequent.syntax import tree


def document_symbols(project: Project, path: str) -> tuple[OutlineSymbol, ...]:
    return _outline_of(project.revision().files[path])


def matching_symbols(project: Project, path: str, query: str) -> list[OutlineSymbol]:
    """Those of a file whose names hold the query's letters in order."""
    query, file = query.casefold(), project.revision().files[path]
    is_one_word = query.isalnum() and "`" not in file.text
    if is_one_word and not any(_is_subsequence(query, it.casefold()) for it in file.words):
        return []  # and the file need not be parsed
    return [
        replace(symbol, children=())
        for symbol in _flattened(_outline_of(file))
        if _is_subsequence(query, symbol.name.casefold())
    ]


def closest_first(symbols: Iterable[OutlineSymbol], query: str) -> list[OutlineSymbol]:
    query = query.casefold()
    return sorted(
        symbols, key=lambda s: (s.name.casefold() != query, query not in s.name.casefold())
    )


def _is_subsequence(query: str, name: str) -> bool:
    letters = iter(name)
    return all(letter in letters for letter in query)


def _flattened(symbols: Iterable[OutlineSymbol]) -> Iterator[OutlineSymbol]:
    for symbol in symbols:
        yield symbol
        yield from _flattened(symbol.children)


def _outline_of(file: File) -> tuple[OutlineSymbol, ...]:
    return _outline(symbol for symbol in file.symbols.by_key.values() if symbol.owner is None)


def _outline(symbols: Iterable[Symbol]) -> tuple[OutlineSymbol, ...]:
    return tuple(
        _entry(symbol)
        for symbol in symbols
        if symbol.name.text not in ("", "_")
        and not (isinstance(symbol, FunctionSymbol) and symbol.is_statement)
    )


def _entry(symbol: Symbol) -> OutlineSymbol:
    name, node = symbol.name, symbol.member.node
    children: tuple[OutlineSymbol, ...] = ()
    if isinstance(symbol, ClassSymbol):
        fields = (
            OutlineSymbol(
                field.name.text,
                SymbolKind.FIELD,
                _written(symbol, field.type),
                span_in(symbol, field.name),
                span_in(symbol, field),
                name.text,
            )
            for field in symbol.fields
        )
        children = (*fields, *_outline(symbol.members))
    detail = _written(symbol, node.type) if isinstance(node, tree.ValDef) else ""
    if isinstance(node, tree.FunctionDef):
        detail = "".join(_written(symbol, params) for params in node.param_lists)
        detail += f": {_written(symbol, node.result)}" if node.result else ""
    container = symbol.owner.name.text if symbol.owner else ""
    spans = span_in(symbol, name), span_in(symbol, node)
    return OutlineSymbol(name.text, labels.symbol_kind(symbol), detail, *spans, container, children)


def _written(symbol: Symbol, node: tree.Node | None) -> str:
    return "" if node is None else " ".join(symbol.member.text[node.start : node.end].split())
