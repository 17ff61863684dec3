"""Places that spell a name, though the type checker has not said what it means there.

The checker does not read unsupported code, the body of an `@extern` function, or what follows an
error. A name in such a place may be a use, so a list of references includes it, and a rename that
would leave it behind is refused.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Sequence

from consequent.frontend.linking import span_in
from consequent.frontend.project import Project
from consequent.ide.source import cursor, navigation
from consequent.records import record
from consequent.semantics.symbols import ClassSymbol
from consequent.syntax.lines import LineIndex
from consequent.syntax.masking import FILLER, mask
from consequent.syntax.span import Span
from consequent.syntax.tokens import LITERAL, tokenize

_MOST_LISTED = 12
_SPLICE = re.compile(r"\$(?:[$\"]|(\w+)|\{)")
_BRACE = re.compile(r"[{}]")
_ARGUMENT_NAME = re.compile(r"`?\s*=(?![=>])")


@record
class References:
    certain: tuple[Span, ...]
    uncertain: tuple[Span, ...]


def references(project: Project, path: str, offset: int, include_definition: bool) -> References:
    certain = navigation.references(project, path, offset, include_definition)
    return References(certain, unresolved(project, path, offset))


def unresolved(project: Project, path: str, offset: int) -> tuple[Span, ...]:
    """The places that may be uses of what is at the offset, in all the user's files."""
    revision = project.revision()
    found = cursor.occurrence_at(revision, path, offset)
    symbol = found and revision.symbol(found[1].reference)
    defined = found and navigation.defined_at(revision, found[1].reference)
    if found is None or symbol is None or defined is None:
        return ()
    name = project.text(defined.path)[defined.start : defined.end].strip("`")
    part, home = found[1].reference.part, span_in(symbol, symbol.member.node)
    is_field = isinstance(symbol, ClassSymbol) and any(it.name.text == part for it in symbol.fields)

    def can_see(span: Span, text: str) -> bool:
        """Outside its definition, a parameter can only be the name of an argument."""
        if not part or is_field or (span.path == home.path and home.start <= span.start < home.end):
            return True
        return symbol.name.text in text and _ARGUMENT_NAME.match(text, span.end) is not None

    files = [revision.files[it] for it in sorted(project.paths()) if name in project.text(it)]
    files = [file for file in files if not file.is_library]
    if " " in part:  # a local one
        files = [file for file in files if file.path == home.path]
    # All that can pause comes first, so that the texts are scanned only once.
    resolved = {
        (file.path, it.span.start + file.text.startswith("`", it.span.start))
        for file in files
        for it in cursor.occurrences(revision, file, [name])
    }
    word = re.compile(rf"(?<!\w){name}(?!\w)" if name.isidentifier() else re.escape(name))
    return tuple(
        span
        for file in files
        if any((file.path, it.start()) not in resolved for it in word.finditer(file.text))
        for start in offsets_of(name, file.text)
        if (file.path, start) not in resolved
        and can_see(span := Span(file.path, start, start + len(name)), file.text)
    )


def offsets_of(name: str, text: str) -> Iterator[int]:
    """Where the name stands in code or in an interpolation, but not in a comment or plain text."""
    if name not in text:
        return
    code = mask(text).code
    for token in tokenize(text, code):
        if token.symbol != LITERAL:
            if token.text in (name, f"`{name}`"):
                yield token.start + token.text.index(name)
        elif token.text[0].isalpha() and FILLER in code[token.start : token.end]:
            yield from (token.start + it for it in _in_splices(name, token.text))


def _in_splices(name: str, literal: str) -> Iterator[int]:
    position = 0
    while splice := _SPLICE.search(literal, position):
        position = splice.end()
        if splice[1] == name:
            yield splice.start(1)
        elif splice[0] == "${":
            end = _closing_brace(literal, position)
            yield from (position + it for it in offsets_of(name, literal[position:end]))
            position = end


def _closing_brace(text: str, start: int) -> int:
    depth = 1
    for brace in _BRACE.finditer(mask(text[start:]).code):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return start + brace.start()
    return len(text)


def listed(project: Project, spans: Sequence[Span]) -> str:
    """Such as `Use.scala:4, Use.scala:9`. Files that share a name keep their paths."""
    paths = dict.fromkeys(span.path for span in spans)
    lines = {path: LineIndex(project.text(path)) for path in paths}
    names = [os.path.basename(path) for path in paths]
    shown = {
        path: it if names.count(it) == 1 else path for path, it in zip(paths, names, strict=True)
    }
    places = list(
        dict.fromkeys(
            f"{shown[it.path]}:{lines[it.path].position(it.start).line + 1}" for it in spans
        )
    )
    rest = len(places) - _MOST_LISTED
    return ", ".join(places[:_MOST_LISTED]) + (f" and {rest} more" if rest > 0 else "")
