"""Puts off parsing the library's functions, of which a check uses few, until they are needed."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import fields

from consequent.syntax.pieces import Piece, doc_text
from consequent.syntax.tree import (
    Annotation,
    Argument,
    FunctionDef,
    Literal,
    LiteralKind,
    Member,
    Modifiers,
    Name,
)

_PLAIN_DEF = re.compile(
    r"""(?P<doc>/\*\*(?s:.*?)\*/) \s*+
    (?P<whole>(?P<annotation>@(?P<kind>\w+) (?:\((?P<argument>"\w+")\))?)? \s*+
    def \ (?P<name>\w+ | [^\w\s(\[]+) [(\[:])""",
    re.VERBOSE,
)


class _DeferredFunction(FunctionDef):
    """Starts with only what a table of names needs. Asking for any other field parses it."""

    __slots__ = ("_parse",)
    _parse: Callable[[], Piece]

    def __init__(self, **known: object) -> None:
        for name, value in known.items():
            object.__setattr__(self, name, value)

    def __getattr__(self, name: str) -> object:
        (member,) = self._parse().members
        for field in fields(FunctionDef):
            if field.name not in ("name", "modifiers"):
                object.__setattr__(self, field.name, getattr(member.node, field.name))
        return object.__getattribute__(self, name)


def defer(text: str, parse: Callable[[], Piece]) -> Piece:
    """What `parse` would give, if `text` is known to be one statement without errors."""
    found = _PLAIN_DEF.match(text)
    if found is None:
        return parse()
    function = _DeferredFunction(
        _parse=parse,
        start=found.start("whole"),
        end=len(text),
        modifiers=Modifiers(annotations=_annotations(found), doc=doc_text(found["doc"])),
        name=Name(*found.span("name"), found["name"]),
        extension=None,
    )
    return Piece((Member(0, text, function),), None)


def _annotations(found: re.Match[str]) -> tuple[Annotation, ...]:
    if not found["annotation"]:
        return ()
    args = []
    if quoted := found["argument"]:
        span = found.span("argument")
        args.append(Argument(*span, Literal(*span, LiteralKind.STRING, quoted[1:-1])))
    kind = Name(*found.span("kind"), found["kind"])
    return (Annotation(*found.span("annotation"), kind, tuple(args)),)
