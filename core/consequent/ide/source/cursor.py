"""What the checker knows about the place of a cursor."""

from __future__ import annotations

from collections.abc import Collection

from consequent.frontend.linking import span_in
from consequent.frontend.project import Project
from consequent.frontend.revision import Revision
from consequent.records import record
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.observations import Observations
from consequent.semantics.files import File
from consequent.semantics.notes import Located, Reference
from consequent.semantics.symbols import ClassSymbol, LocalSite, Scope, Symbol
from consequent.semantics.types import Type
from consequent.syntax.span import Span


@record
class Occurrence:
    span: Span
    reference: Reference
    is_definition: bool


@record
class Inspection:
    """A member, checked again to see the types and scopes within it."""

    symbol: Symbol
    body: Body
    seen: Observations

    def expression_at(self, offset: int) -> tuple[Located, Scope, Type] | None:
        offset -= self.symbol.member.offset
        around = [found for found in self.seen.expressions if covers(found[0], offset)]
        # Of two with one range, the later is the outer, or a block with its own scope.
        return min(around, key=lambda found: found[0].end - found[0].start, default=None)


def covers(at: Located, offset: int) -> bool:
    return at.start <= offset <= at.end


def symbols_at(file: File, offset: int) -> list[Symbol]:
    """The members around the offset, the innermost first."""
    around = [
        symbol
        for symbol in file.symbols.by_key.values()
        if symbol.member.offset <= offset <= symbol.member.offset + symbol.member.node.end
    ]
    # The members of a local class count from the offset of the member that it stands in.
    started = (
        it for it in around if not _site(it) or it.member.offset + it.member.node.start <= offset
    )
    return sorted(
        started, key=lambda it: (-it.member.offset, -it.member.node.start * bool(_site(it)))
    )


def _site(symbol: Symbol) -> LocalSite | None:
    """Where it stands, if it is a local class or a member of one."""
    owner = symbol if isinstance(symbol, ClassSymbol) else symbol.owner
    return None if owner is None else owner.site


def inspect(revision: Revision, symbol: Symbol) -> Inspection:
    return Inspection(symbol, *revision.observe(symbol))


def inspect_at(revision: Revision, path: str, offset: int) -> Inspection | None:
    symbols = symbols_at(revision.files[path], offset)
    return inspect(revision, symbols[0]) if symbols else None


def with_insertion(project: Project, path: str, offset: int, inserted: str) -> Revision:
    """The project with unfinished code completed."""
    text = project.text(path)
    return project.with_text(path, text[:offset] + inserted + text[offset:]).revision()


def occurrences_in(revision: Revision, symbol: Symbol) -> list[Occurrence]:
    return [
        Occurrence(
            span_in(symbol, use),
            _original(revision, use.reference) if _site(symbol) else use.reference,
            use.is_definition,
        )
        for use in revision.uses(symbol)
    ]


def _original(revision: Revision, reference: Reference) -> Reference:
    """For a local class's copy of a `val` or a `def` around it, what it is a copy of."""
    symbol = None if reference.part else revision.symbol(reference)
    site = symbol.owner.site if symbol is not None and symbol.owner is not None else None
    return site.references.get(symbol.name.text, reference) if site and symbol else reference


def occurrences(
    revision: Revision, file: File, spellings: Collection[str] = ("",)
) -> list[Occurrence]:
    """In the order of the source. Only the members that hold one of the spellings are checked."""
    symbols = [
        symbol
        for symbol in file.symbols.by_key.values()
        if any(it in symbol.member.text for it in spellings)
    ]
    for symbol in symbols:  # all that can pause comes first, so that going on is cheap
        revision.uses(symbol)
    found = {it: None for symbol in symbols for it in occurrences_in(revision, symbol)}
    return sorted(found, key=lambda found: (found.span.start, not found.is_definition))


def occurrence_at(revision: Revision, path: str, offset: int) -> tuple[Symbol, Occurrence] | None:
    """A name that starts at the offset wins over one that ends there."""
    found = [
        (symbol, occurrence)
        for symbol in symbols_at(revision.files[path], offset)
        for occurrence in occurrences_in(revision, symbol)
        if covers(occurrence.span, offset)
    ]
    return min(found, key=lambda f: (f[1].span.end == offset, not f[1].is_definition), default=None)
