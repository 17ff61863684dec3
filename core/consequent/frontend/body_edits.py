"""Recognises an edit inside the body of one `def`, which leaves a file's symbols as they are."""

from __future__ import annotations

from dataclasses import replace

from consequent.frontend.hazards import may_quantify
from consequent.frontend.inputs import NEW_STATE
from consequent.records import record
from consequent.semantics.declarations import SUPER, FileSymbols
from consequent.semantics.files import File
from consequent.semantics.symbols import ClassSymbol, Symbol
from consequent.syntax import tree
from consequent.syntax.edits import first_difference
from consequent.syntax.limits import MAX_BROKEN_LENGTH, MAX_MENDED


@record
class BodyEdit:
    """The one member in which two versions of a file differ."""

    symbol: Symbol
    member: tree.Member  # its new version


def body_edit(old: File, text: str) -> BodyEdit | None:
    """The edit that leads to this text, if a full parse would find no other difference."""
    if not old.is_parsed or old.is_library:
        return None
    at, offsets = first_difference(old.text, text), old.offsets
    if (key := offsets.editable_before(at)) is None:
        return None
    symbol, start = old.symbols.by_key[key], offsets.start(key)
    before, node = symbol.member, symbol.member.node
    if not isinstance(node, tree.FunctionDef) or node.body is None:
        return None
    if any(it.site for it in _owners(symbol)):
        return None
    end = start + len(before.text)
    new_end = end + len(text) - len(old.text)
    if min(at, new_end) < start + node.body.start or not text.endswith(old.text[end:]):
        return None
    indent = offsets.indents[offsets.parsed[key].offset]
    after = old.parser.parse_member(text, start, new_end, indent)
    if after is None or _seen_from_outside(after) != _seen_from_outside(before):
        return None
    # Past these limits, the parser treats the other members differently.
    broken = offsets.with_member(key, after).broken
    if len(broken) >= MAX_MENDED or sum(broken.values()) > MAX_BROKEN_LENGTH:
        return None
    return BodyEdit(symbol, replace(after, offset=before.offset))


def _owners(symbol: Symbol) -> list[ClassSymbol]:
    return [it.owner for it in symbol.scope.outwards() if it.owner is not None]


def _seen_from_outside(member: tree.Member) -> object:
    """All that the rest of the front end learns of a member without checking it."""
    alone = FileSymbols("", tree.SourceFile("", (member,)), "", is_library=False)
    text = member.text
    return alone.headers, SUPER in text, NEW_STATE in text, may_quantify(text)
