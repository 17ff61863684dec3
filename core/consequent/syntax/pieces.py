"""Parses a piece of a file that holds whole statements. The result depends on its text alone."""

from __future__ import annotations

import re
from bisect import bisect_left
from dataclasses import replace

from consequent.records import record
from consequent.syntax.grammar import Grammar
from consequent.syntax.layout import split_statements
from consequent.syntax.limits import MAX_MEMBER_LENGTH, MAX_MENDED
from consequent.syntax.masking import Masked, mask
from consequent.syntax.nesting import Statement
from consequent.syntax.statements import ParsedStatement, StatementReader
from consequent.syntax.tokens import Token
from consequent.syntax.tree import FunctionDef, Invalid, Member, ParseError

_DOC_MARGIN = re.compile(r"^[ \t]*\*? ?", re.MULTILINE)
_HEADER_LENGTH = 2_000
_MAX_ERRORS = 3  # of one member; later ones mostly follow from the first


@record
class Piece:
    """Offsets count from the piece's start. If there is an `opening`, it is the last member's."""

    members: tuple[Member, ...]
    opening: int | None  # of the `{` or `:` that starts a body; what follows was not read


def parse_piece(grammar: Grammar, text: str, indent: int, may_mend: bool) -> Piece:
    masked = mask(text)
    statements = split_statements(text, masked.code, indent)
    described = sorted(masked.docs)
    members: list[Member] = []
    mends_left = MAX_MENDED if may_mend else 0
    for statement in statements:
        found = _members(grammar, text, masked, described, statement, mends_left > 0)
        mends_left -= any(member.errors for member in found)
        members += found
    opening = statements[-1].opening if statements else None
    return Piece(tuple(members), opening.start if opening else None)


def refuse_piece(grammar: Grammar, text: str, indent: int) -> Piece:
    """The error for a piece past the limit. A function keeps its signature, for its callers."""
    message = f"this is longer than the limit, {MAX_MEMBER_LENGTH:,} characters; split it up"
    start = len(text) - len(mask(text).code.lstrip())
    member = Member(start, "", Invalid(0, 1))
    at = 0
    for first in parse_piece(grammar, text[: start + _HEADER_LENGTH], indent, False).members[:1]:
        if isinstance(first.node, FunctionDef) and first.node.body is not None:
            member, at = first, first.node.body.start
    error = ParseError(at, at + 1, message)
    return Piece((replace(member, text=text[member.offset :], errors=(error,)),), None)


def _members(
    grammar: Grammar,
    text: str,
    masked: Masked,
    described: list[int],
    statement: Statement,
    may_mend: bool,
) -> list[Member]:
    errors = statement.errors
    extent: list[Token | ParseError] = [*statement.tokens[:1], *statement.tokens[-1:], *errors]
    start, end = min(part.start for part in extent), max(part.end for part in extent)
    errors = [*(error for error in masked.errors if start <= error.start < end), *errors]
    origin = masked.docs[start].start if start in masked.docs else start
    docs = {
        at - origin: doc_text(text[masked.docs[at]])
        for at in described[bisect_left(described, start) : bisect_left(described, end)]
    }
    tokens = statement.tokens
    if origin:
        tokens = [
            Token(it.symbol, it.text, it.start - origin, it.end - origin, it.indent)
            for it in tokens
        ]
    if tokens:
        reading = StatementReader(grammar, docs).read(tokens, may_mend)
    else:
        reading = ParsedStatement([Invalid(start - origin, end - origin)], ())
    # An error that the layout has found is the cause of any that the grammar finds after it.
    found = [ParseError(e.start - origin, e.end - origin, e.message, e.keyword) for e in errors]
    kept = tuple((found or reading.errors)[:_MAX_ERRORS])
    source = text[origin:end]
    return [Member(origin, source, node, kept) for node in reading.nodes]


def doc_text(comment: str) -> str:
    inside = comment[len("/**") : -len("*/")].replace("\r\n", "\n").replace("\r", "\n")
    return _DOC_MARGIN.sub("", inside).strip()
