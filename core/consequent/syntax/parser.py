"""Text to a syntax tree.

The outline cuts the file into pieces, as a rule one to a member. Only those whose text is new go
through the layout rules, tree-sitter and the conversion. So an edit costs one member's parse, and
always gives the tree that a fresh parse would.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from typing import TypeVar

from consequent.pausing import Paused, checkpoint
from consequent.syntax.brackets import is_balanced
from consequent.syntax.deferred import defer
from consequent.syntax.edits import is_self_contained
from consequent.syntax.grammar import Grammar
from consequent.syntax.limits import (
    MAX_BROKEN,
    MAX_BROKEN_LENGTH,
    MAX_DEPTH,
    MAX_FILE_LENGTH,
    MAX_MEMBER_LENGTH,
    MAX_MENDED,
    reserve_stack,
)
from consequent.syntax.masking import FILLER, mask
from consequent.syntax.outline import Outline
from consequent.syntax.pieces import Piece, parse_piece, refuse_piece
from consequent.syntax.tree import (
    ClassDef,
    ClassKind,
    FunctionDef,
    Invalid,
    Member,
    Name,
    PackageDef,
    ParseError,
    SourceFile,
    Unsupported,
)

_Pieces = dict[tuple[str, int, bool], Piece]  # by the arguments of `parse_piece`

_Result = TypeVar("_Result")
_Steps = Generator[None, None, _Result]  # it yields after each new piece, where a parse can pause

_GAP = re.compile(r"[\s;]*+")
_SELF = re.compile(r"\s*+([\w$]++)[ \t]*+(:[^\n=;{}]++)?=>")


class Parser:
    """Parses the successive versions of one file, reusing what an edit leaves alone."""

    def __init__(self, *, for_library: bool = False) -> None:
        """The library has no errors to find, so its functions are parsed as they are used."""
        self._grammar = Grammar()
        self._for_library = for_library
        self._pieces: _Pieces = {}
        self._paused: tuple[str, _Steps[SourceFile]] | None = None  # with the text that it reads

    def parse(self, text: str) -> SourceFile:
        """The syntax tree of the text. What cannot be read is in the `errors` of a member."""
        if len(text) > MAX_FILE_LENGTH:
            message = f"this file is longer than the limit, {MAX_FILE_LENGTH:,} characters"
            return SourceFile(text, (_fault(text, 0, 1, message),))
        reserve_stack()
        paused, self._paused = self._paused, None
        steps = paused[1] if paused is not None and paused[0] == text else self._read(text)
        try:
            while True:
                next(steps)
                checkpoint()
        except StopIteration as done:
            source: SourceFile = done.value
            return source
        except Paused:
            self._paused = text, steps
            raise

    def _read(self, text: str) -> _Steps[SourceFile]:
        reader = _FileReader(self._parse_piece, text, self._pieces)
        try:
            members = yield from reader.read()
        except _TooManyErrors:
            members, reader.editable = reader.first_errors(), {}
        self._pieces = reader.pieces
        return SourceFile(text, members, reader.editable)

    def parse_member(self, text: str, start: int, end: int, indent: int) -> Member | None:
        """Parses one of `SourceFile.editable` again, which is in this range after an edit.

        None unless `parse` would find this `def` there, and the same members around it as before.
        """
        if len(text) > MAX_FILE_LENGTH or not 0 < end - start <= MAX_MEMBER_LENGTH:
            return None
        if not is_self_contained(text, start, end, indent):
            return None
        piece = self._parse_piece(text[start:end], indent, True)
        return replace(piece.members[0], offset=start) if _is_one_def(piece, end - start) else None

    def _parse_piece(self, text: str, indent: int, may_mend: bool) -> Piece:
        if len(text) > MAX_MEMBER_LENGTH and _code_length(text) > MAX_MEMBER_LENGTH:
            return refuse_piece(self._grammar, text, indent)
        run = partial(parse_piece, self._grammar, text, indent, may_mend)
        return defer(text, run) if self._for_library else run()


def parse(text: str) -> SourceFile:
    return Parser().parse(text)


def _is_one_def(piece: Piece, length: int) -> bool:
    if len(piece.members) != 1 or piece.opening is not None:
        return False
    (member,) = piece.members
    return len(member.text) == length and isinstance(member.node, FunctionDef)


def _code_length(text: str) -> int:
    return sum(map(len, mask(text).code.replace(FILLER, "").split()))


def _fault(text: str, start: int, end: int, message: str) -> Member:
    length = end - start
    return Member(start, text[start:end], Invalid(0, length), (ParseError(0, length, message),))


class _TooManyErrors(Exception):
    """Raised once a file has more members with syntax errors than the limit."""


class _FileReader:
    """Parses one version of a file."""

    def __init__(
        self, parse_new: Callable[[str, int, bool], Piece], text: str, earlier: _Pieces
    ) -> None:
        self._parse_new = parse_new
        self._text = text
        self._masked = mask(text)
        self._outline = Outline(self._masked.code)
        self._earlier = earlier
        self._broken: list[Member] = []
        self._broken_length = 0
        self.pieces: _Pieces = {}
        self.editable: dict[int, int] = {}

    def read(self) -> _Steps[tuple[Member, ...]]:
        members = yield from self._members(0, len(self._text), 0, in_enum=False)
        is_sound = not self._masked.errors and is_balanced(self._masked.code)
        if not is_sound or len(self._broken) >= MAX_MENDED:
            self.editable = {}  # how the file is cut or mended depends on all of it
        for error in self._masked.errors[-1:]:
            if self._text.startswith("/*", error.start):  # it hides the rest, so is in no piece
                members.append(_fault(self._text, error.start, error.end, error.message))
        return tuple(members)

    def first_errors(self) -> tuple[Member, ...]:
        """A file of only its first errors, to stand for one that has too many."""
        faults = [
            _fault(
                self._text, member.offset + error.start, member.offset + error.end, error.message
            )
            for member in self._broken[:MAX_MENDED]
            for error in member.errors[:1]
        ]
        last = self._broken[-1].offset
        message = "this file has more syntax errors than the limit, and was not checked"
        return (*faults, _fault(self._text, last, last + 1, message))

    def _members(self, at: int, limit: int, depth: int, in_enum: bool) -> _Steps[list[Member]]:
        code, docs = self._masked.code, self._masked.docs
        members: list[Member] = []
        while (gap := _GAP.match(code, at, limit)) and (start := gap.end()) < limit:
            if depth > MAX_DEPTH:
                message = f"classes are nested more than {MAX_DEPTH} deep, which is the limit"
                return [_fault(self._text, start, start + 1, message)]
            indent = self._outline.indent_at(start)
            at = self._outline.piece_end(start, indent, limit)
            origin = docs[start].start if start in docs else start
            end = start + len(code[start:at].rstrip())
            piece = yield from self._piece(self._text[origin:end], indent)
            if _is_one_def(piece, end - origin) and self._stands_alone(start, end):
                self.editable[origin] = indent
            for member in piece.members:
                node, errors = member.node, member.errors
                if isinstance(node, ClassDef) and node.kind is ClassKind.ENUM_CASE and not in_enum:
                    message = "a `case` belongs in a `match` or an `enum`"
                    errors = errors or (ParseError(node.start, node.end, message),)
                    node = Invalid(node.start, node.end)
                members.append(Member(origin + member.offset, member.text, node, errors))
                if errors:
                    self._broken.append(members[-1])
                    self._broken_length += min(len(member.text), MAX_MEMBER_LENGTH)
            if len(self._broken) > MAX_BROKEN or self._broken_length > MAX_BROKEN_LENGTH:
                raise _TooManyErrors
            if piece.opening is not None:
                at = yield from self._add_body(members, origin + piece.opening, limit, depth)
            elif members and self._is_bare_package(members[-1]):
                # Its members are the rest of the file.
                rest = yield from self._members(at, limit, depth + 1, in_enum=False)
                members[-1] = _with_members(members[-1], rest, limit)
                break
        return members

    def _stands_alone(self, start: int, end: int) -> bool:
        """Whether the piece starts a line, and has not taken in a definition that follows it."""
        code = self._masked.code
        starts_line = not code[code.rfind("\n", 0, start) + 1 : start].strip()
        return starts_line and code.count("(", start, end) == code.count(")", start, end)

    def _piece(self, text: str, indent: int) -> _Steps[Piece]:
        key = text, indent, len(self._broken) < MAX_MENDED
        piece = self._earlier.get(key)
        if piece is None:
            piece = self._earlier[key] = self._parse_new(*key)
            yield
        self.pieces[key] = piece
        return piece

    @staticmethod
    def _is_bare_package(member: Member) -> bool:
        node = member.node
        return (
            isinstance(node, PackageDef)
            and node.end == len(member.text)
            and not node.members
            and "object" not in member.text[node.start : node.path[0].start].split()
        )

    def _add_body(self, members: list[Member], opening: int, limit: int, depth: int) -> _Steps[int]:
        """Gives the last of `members` the body that starts at `opening`; returns where it ends."""
        owner, code = members.pop(), self._masked.code
        node = owner.node
        if opening in self._outline.braces:
            body_end = self._outline.braces[opening]
            end = resume = body_end + 1
        else:
            indent = self._outline.indent_at(owner.offset + node.start)
            body_end = resume = self._outline.indented_end(opening + 1, indent, limit)
            end = opening + len(code[opening:body_end].rstrip())
            if code[opening] == "{":
                at = opening - owner.offset
                error = ParseError(at, at + 1, "expected `}` to close this `{`")
                owner = replace(owner, errors=(*owner.errors, error))

        start = opening + 1
        body: list[Member] = []
        if isinstance(node, ClassDef) and (alias := _SELF.match(code, start, body_end)):
            start = alias.end()
            name_start, name_end = (at - owner.offset for at in alias.span(1))
            if alias[1] not in ("this", "_"):
                owner = replace(
                    owner, node=replace(node, self_name=Name(name_start, name_end, alias[1]))
                )
            if alias[2]:
                self_type = Unsupported(0, len(alias[2]), "a self type")
                body.append(Member(alias.start(2), alias[2], self_type))
        in_enum = isinstance(node, ClassDef) and node.kind is ClassKind.ENUM
        body += yield from self._members(start, body_end, depth + 1, in_enum)
        if isinstance(node, ClassDef | PackageDef):
            owner = replace(owner, text=self._text[owner.offset : start])
            members.append(_with_members(owner, body, end))
        else:  # the header is beyond repair, but the members are still checked
            members += (owner, *body)
        return resume


def _with_members(owner: Member, members: list[Member], end: int) -> Member:
    assert isinstance(owner.node, ClassDef | PackageDef)
    return replace(owner, node=replace(owner.node, members=tuple(members), end=end - owner.offset))
