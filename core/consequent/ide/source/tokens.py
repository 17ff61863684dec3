"""What each name in a file stands for."""

from __future__ import annotations

from consequent.frontend.project import Project
from consequent.ide.source import cursor, labels
from consequent.ide.source.results import SymbolKind, Token


def semantic_tokens(project: Project, path: str) -> tuple[Token, ...]:
    """In order, and without overlaps. Operators are left to the editor's grammar."""
    revision = project.revision()
    file = revision.files[path]
    tokens: list[Token] = []
    for use in cursor.occurrences(revision, file):
        span, reference = use.span, use.reference
        if tokens and span.start < tokens[-1].span.end:
            continue
        name, kind = file.text[span.start : span.end], labels.reference_kind(revision, reference)
        if kind is SymbolKind.KEYWORD or name[:1].isalpha() or name[:1] in ("_", "$", "`"):
            is_library = (
                revision.files[reference.path].is_library
                if reference.path
                else kind is not SymbolKind.PACKAGE
            )
            tokens.append(Token(span, kind, use.is_definition, is_library))
    return tuple(tokens)
