"""Where Scala looks for implicit definitions and extension methods.

It looks in the scopes around the code first, from the inside out. Then it looks in the implicit
scope of a type: the companions of the classes that make up the type, and the objects around them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.bodies.body import Body
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.implicit_index import Entries, scan
from consequent.semantics.names import Names
from consequent.semantics.notes import Notes, unsupported
from consequent.semantics.symbols import (
    ClassSymbol,
    Field,
    FunctionSymbol,
    Meaning,
    Package,
    Scope,
    Symbol,
)
from consequent.semantics.types import ERROR, InferenceVariable, Type, parts, substitute
from consequent.syntax import tree
from consequent.syntax.inspection import last_name


@record
class Candidate:
    """A definition that the search may use. An inner one of the same name does not hide it."""

    name: str
    meaning: Meaning
    instance: (
        ClassSymbol | None
    )  # the class of the `this`, or the case object, that it is taken from
    scope: Scope | None = None  # that brings it in, unless it comes from the implicit scope

    @property
    def owner(self) -> ClassSymbol | None:
        return self.meaning.owner if isinstance(self.meaning, Symbol | Field) else None


@record
class _Source:
    """What the search finds in one table."""

    entries: Entries
    instance: ClassSymbol | None = None
    is_inherited: bool = False


def lexical_levels(body: Body, member: str | None) -> Iterator[list[Candidate]]:
    """The candidates around the code, by nesting level from the inside out.

    Without a `member` they are the implicit values and functions. With one, they are the extension
    methods of that name, and the implicit classes that have it.
    """
    body.notes.names.update((IMPLICITS, member or IMPLICITS))
    level: dict[object, Candidate] = {}
    for scope in _scopes_to_search(body, member):
        for sought in (member, *_renamed_to(scope, member)):
            for found in _candidates(body, _sources(body.names, scope, sought, body.notes), scope):
                name = _imported_as(body, scope, found)
                provides = name if member and isinstance(found.meaning, FunctionSymbol) else sought
                if name and provides == member:
                    level.setdefault(found.meaning, replace(found, name=name))
        if scope.imported is None and level:
            yield list(level.values())
            level = {}


def _scopes_to_search(body: Body, member: str | None) -> Iterator[Scope]:
    """From the inside out. Most imports bring in no candidate, and are left out."""
    scope, names = body.scope, body.names
    while scope.parent is not None and scope.is_in_block:
        yield scope
        scope = scope.parent

    def compute(notes: Notes) -> list[Scope]:
        return [
            it
            for it in scope.outwards()
            if it.imported is None
            or _renamed_to(it, member)
            or any(source.entries for source in _sources(names, it, member, notes))
        ]

    yield from names.scopes_with_implicits.get((scope, member), scope.path, body.notes, compute)


def implicit_scope(body: Body, types: Sequence[Type], member: str | None) -> list[Candidate]:
    """The candidates that belong to the types."""
    classes = [it for type_ in types for part in parts(type_) for it in body.classes_of(part)]
    holders: list[ClassSymbol] = []
    for symbol in dict.fromkeys(classes):
        holders += (it for it in symbol.with_companions if it.is_object)
        holders += (it.owner for it in symbol.scope.outwards() if it.owner and it.owner.is_object)
    sources = [
        source
        for holder in dict.fromkeys(holders)
        for source in _members(body.names, holder, member, body.notes)
    ]
    return list(_candidates(body, sources, None))


def library_extensions(body: Body, member: str) -> list[Candidate]:
    """The library's extension methods of that name that need no import."""
    packages = (*builtins.OPEN_PACKAGES, "stainless.proof", "consequent")
    sources = [
        source
        for package in packages
        for source in _package(body.names, package, member, body.notes)
    ]
    return list(_candidates(body, sources, None))


def _candidates(body: Body, sources: list[_Source], scope: Scope | None) -> Iterator[Candidate]:
    for source in sources:
        for name, meaning in source.entries:
            is_overridden = source.is_inherited and not _is_member(body, source.instance, meaning)
            if not is_overridden and body.names.accessible([meaning], body.scope, body.notes):
                yield Candidate(name, meaning, source.instance, scope)


def _is_member(body: Body, symbol: ClassSymbol | None, member: Meaning) -> bool:
    if symbol is None or not isinstance(member, FunctionSymbol):
        return False
    return member in body.inheritance.members(symbol, member.name.text, member.name, body.notes)


def _renamed_to(scope: Scope, name: str | None) -> list[str]:
    selectors = scope.imported.selectors if scope.imported else ()
    return [it.name.text for it in selectors if it.rename and it.rename.text == name]


def _imported_as(body: Body, scope: Scope, found: Candidate) -> str | None:
    """`*` leaves out what is written `given`, and the selector `given` all that is not implicit."""
    if scope.imported is None:
        return found.name
    words = found.meaning.modifiers.words if isinstance(found.meaning, Symbol) else frozenset()
    for selector in scope.imported.selectors:
        text = selector.name.text
        if text == found.name or (text == "_" and "given" not in words):
            rename = selector.rename.text if selector.rename else found.name
            return None if rename == "_" else rename
        if text == "given" and "implicit" in words and _is_selected(body, scope, selector, found):
            return found.name
    return None


def _is_selected(body: Body, scope: Scope, selector: tree.Selector, found: Candidate) -> bool:
    """Whether `import a.given Type` takes the candidate. A wildcard stands for any argument."""
    written, meaning = selector.type, found.meaning
    if written is None or not isinstance(meaning, FunctionSymbol):
        return written is None
    if not isinstance(written, tree.NamedType):
        raise unsupported(body.symbol.name, "an import of givens by this kind of type")
    signature = body.signatures.of(meaning, body.symbol.name, body.notes)
    result = substitute(
        signature.result or ERROR, {it: InferenceVariable() for it in signature.type_params}
    )
    if any(isinstance(it, tree.WildcardType) for it in written.args):
        return any(it.name.text == last_name(written) for it in body.classes_of(result))
    with body.speculate():
        return body.inference.fits(result, body.signatures.read_type(written, scope, body.notes))


def _sources(names: Names, scope: Scope, member: str | None, notes: Notes) -> list[_Source]:
    if scope.owner is not None:
        return _members(names, scope.owner, member, notes)
    if scope.package:
        return _package(names, scope.package, member, notes)
    if scope.imported is None:
        return [_Source(scan(scope.table, member))]
    sources = []
    for holder in names.import_target(scope, notes):
        if isinstance(holder, ClassSymbol) and holder.is_object:
            sources += _members(names, holder, member, notes)
        elif isinstance(holder, Package):
            sources += _package(names, holder.name, member, notes)
    return sources


def _members(names: Names, symbol: ClassSymbol, member: str | None, notes: Notes) -> list[_Source]:
    entries = names.implicits.entries
    if not symbol.has_instances:
        return [_Source(entries(symbol.table, member))]
    classes = names.ancestors(symbol, notes)
    return [_Source(entries(it.table, member), symbol, it is not symbol) for it in classes]


def _package(names: Names, package: str, member: str | None, notes: Notes) -> list[_Source]:
    """The package's tables in the files that may have that extension, or else an implicit value."""
    tables = names.implicits.package_tables(names.library, package, member)
    if not names.files[notes.path].is_library:
        tables = tables + names.implicits.package_tables(names.users, package, member)
    return [_Source(names.implicits.entries(table, member)) for table in tables]
