"""Between the checker's types and LSP's."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Mapping

from lsprotocol import types

from consequent.ide.fixes.unneeded import Removal
from consequent.ide.source.results import Completion, OutlineSymbol, Signature, SymbolKind
from consequent.semantics.problems import Edit
from consequent.syntax.lines import LineIndex
from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.report import Finding, Level
from consequent_server.lsp.client import Client
from consequent_server.lsp.document import Document
from consequent_server.lsp.extensions import PlainRange
from consequent_server.lsp.markup import documentation, render
from consequent_server.lsp.uris import uri_of

SOURCE = "consequent"
_BEFORE_ELSE = re.compile(r"(.*)\belse[\s{]*\Z")
_MOST_QUOTED = 60

_SEVERITIES = {
    Level.ERROR: types.DiagnosticSeverity.Error,
    Level.WARNING: types.DiagnosticSeverity.Warning,
    Level.NOTE: types.DiagnosticSeverity.Information,
}

_Symbol, _Item = types.SymbolKind, types.CompletionItemKind
_KINDS = {
    SymbolKind.PACKAGE: (_Symbol.Package, _Item.Module),
    SymbolKind.OBJECT: (_Symbol.Module, _Item.Module),
    SymbolKind.CLASS: (_Symbol.Class, _Item.Class),
    SymbolKind.TRAIT: (_Symbol.Interface, _Item.Interface),
    SymbolKind.ENUM: (_Symbol.Enum, _Item.Enum),
    SymbolKind.ENUM_CASE: (_Symbol.EnumMember, _Item.EnumMember),
    SymbolKind.TYPE: (_Symbol.Class, _Item.Class),
    SymbolKind.TYPE_PARAMETER: (_Symbol.TypeParameter, _Item.TypeParameter),
    SymbolKind.FUNCTION: (_Symbol.Function, _Item.Function),
    SymbolKind.METHOD: (_Symbol.Method, _Item.Method),
    SymbolKind.FIELD: (_Symbol.Field, _Item.Field),
    SymbolKind.VALUE: (_Symbol.Constant, _Item.Variable),
    SymbolKind.PARAMETER: (_Symbol.Variable, _Item.Variable),
    SymbolKind.KEYWORD: (_Symbol.Function, _Item.Keyword),
}


class Converter:
    """For the texts as they are now: make one for each message, after the last `await`."""

    def __init__(
        self, client: Client, documents: Mapping[str, Document], text_of: Callable[[str], str]
    ) -> None:
        self._client = client
        self._documents = documents
        self._text_of = text_of
        self._closed_files: dict[str, LineIndex] = {}

    def lines(self, path: str) -> LineIndex:
        if path in self._documents:
            return self._documents[path].lines
        if path not in self._closed_files:
            self._closed_files[path] = LineIndex(self._text_of(path))
        return self._closed_files[path]

    def uri(self, path: str) -> str:
        return self._documents[path].uri if path in self._documents else uri_of(path)

    def offset(self, path: str, position: types.Position) -> int:
        return self.lines(path).offset(position.line, position.character, self._client.encoding)

    def span(self, path: str, range_: types.Range) -> Span:
        return Span(path, self.offset(path, range_.start), self.offset(path, range_.end))

    def position(self, path: str, offset: int) -> types.Position:
        return types.Position(*self.lines(path).position(offset, self._client.encoding))

    def range(self, span: Span) -> types.Range:
        return types.Range(self.position(span.path, span.start), self.position(span.path, span.end))

    def location(self, span: Span) -> types.Location:
        return types.Location(self.uri(span.path), self.range(span))

    def plain_range(self, span: Span) -> PlainRange:
        """Several times quicker to make and to send than a `types.Range`."""
        lines, encoding = self.lines(span.path), self._client.encoding
        start, end = lines.position(span.start, encoding), lines.position(span.end, encoding)
        return {
            "start": {"line": start.line, "character": start.column},
            "end": {"line": end.line, "character": end.column},
        }

    def with_source(self, message: str, branch: Span) -> str:
        """Followed by the line that a branch starts on, without the other branches there."""
        lines = self.lines(branch.path)
        number = lines.position(branch.start).line
        line, margin = lines.line_text(number), lines.line_start(number)
        other = _BEFORE_ELSE.match(line, 0, branch.start - margin)
        line = line[other.end(1) if other else 0 : branch.end - margin].strip()
        return f"{message}: {line[:_MOST_QUOTED]}{'…' * (len(line) > _MOST_QUOTED)}"

    def diagnostic(self, finding: Finding) -> types.Diagnostic:
        witness = finding.obligation.witness if finding.obligation else None
        related = []
        for item in finding.related:
            is_branch = witness is not None and item.span in witness.path
            message = self.with_source(item.message, item.span) if is_branch else item.message
            related.append(types.DiagnosticRelatedInformation(self.location(item.span), message))
        return types.Diagnostic(
            range=self.range(finding.span),
            message=finding.full_message,
            severity=_severity(finding),
            tags=[types.DiagnosticTag.Unnecessary] if _is_dimmed(finding) else None,
            code=finding.code,
            source=SOURCE,
            related_information=related if related and self._client.related_information else None,
        )

    def unneeded(self, removal: Removal) -> types.Diagnostic:
        return types.Diagnostic(
            range=self.range(removal.span),
            message=f"everything here is proved without this {removal.noun}",
            severity=types.DiagnosticSeverity.Hint,
            tags=[types.DiagnosticTag.Unnecessary],
            code="unneeded",
            source=SOURCE,
        )

    def workspace_edit(self, edits: Iterable[Edit]) -> types.WorkspaceEdit:
        by_path: dict[str, list[types.TextEdit]] = {}
        for edit in edits:
            text_edit = types.TextEdit(self.range(edit.span), edit.text)
            by_path.setdefault(edit.span.path, []).append(text_edit)
        if not self._client.versioned_edits:
            return types.WorkspaceEdit(
                changes={self.uri(path): changes for path, changes in by_path.items()}
            )
        return types.WorkspaceEdit(
            document_changes=[
                types.TextDocumentEdit(self._versioned(path), changes)
                for path, changes in by_path.items()
            ]
        )

    def _versioned(self, path: str) -> types.OptionalVersionedTextDocumentIdentifier:
        version = self._documents[path].version if path in self._documents else None
        return types.OptionalVersionedTextDocumentIdentifier(self.uri(path), version)

    def document_symbol(self, symbol: OutlineSymbol) -> types.DocumentSymbol:
        return types.DocumentSymbol(
            name=symbol.name,
            kind=self._symbol_kind(symbol.kind),
            detail=symbol.detail or None,
            range=self.range(symbol.span),
            selection_range=self.range(symbol.name_span),
            children=[self.document_symbol(child) for child in symbol.children] or None,
        )

    def symbol_information(self, symbol: OutlineSymbol) -> types.SymbolInformation:
        return types.SymbolInformation(
            name=symbol.name,
            kind=self._symbol_kind(symbol.kind),
            location=self.location(symbol.name_span),
            container_name=symbol.container or None,
        )

    def _symbol_kind(self, kind: SymbolKind) -> types.SymbolKind:
        wanted = _KINDS[kind][0]
        return wanted if wanted in self._client.symbol_kinds else _Symbol.Constant

    def completion_item(self, completion: Completion, rank: int) -> types.CompletionItem:
        kind = _KINDS[completion.kind][1]
        return types.CompletionItem(
            label=completion.label,
            kind=kind if kind in self._client.completion_kinds else _Item.Value,
            detail=completion.detail or None,
            documentation=_docs(completion.docs, markdown=self._client.markdown_completion),
            sort_text=f"{rank:05}",
        )

    def signature(self, signature: Signature) -> types.SignatureInformation:
        label = LineIndex(signature.label.replace("\r", " ").replace("\n", " "))

        def parameter(start: int, end: int) -> types.ParameterInformation:
            if not self._client.parameter_offsets:
                return types.ParameterInformation(label.text[start:end])
            first, last = (label.position(at, self._client.encoding) for at in (start, end))
            return types.ParameterInformation((first.column, last.column))

        return types.SignatureInformation(
            label=label.text,
            documentation=_docs(signature.docs, markdown=self._client.markdown_signature),
            parameters=[parameter(start, end) for start, end in signature.parameters],
        )


def _is_dimmed(finding: Finding) -> bool:
    """Whether it only marks the use of a definition that cannot be read, and has its own error."""
    return bool(finding.causes) and finding.verdict in (Verdict.ERROR, Verdict.UNSUPPORTED)


def _severity(finding: Finding) -> types.DiagnosticSeverity:
    if _is_dimmed(finding):
        return types.DiagnosticSeverity.Hint
    # One bug can make many declarations conditional, and must not be lost among them.
    if finding.verdict is Verdict.CONDITIONAL:
        return types.DiagnosticSeverity.Information
    return _SEVERITIES[finding.level]


def _docs(docs: str, *, markdown: bool) -> types.MarkupContent | str | None:
    if not docs:
        return None
    content = render(documentation(docs), markdown=markdown)
    return content if markdown else content.value
