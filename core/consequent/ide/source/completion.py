"""The names that fit at an offset. The editor filters them by what has been typed."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from consequent.frontend.project import Project
from consequent.frontend.revision import Revision
from consequent.ide.source import cursor, labels
from consequent.ide.source.cursor import Inspection
from consequent.ide.source.results import Completion, SymbolKind
from consequent.semantics import builtins
from consequent.semantics.bodies import primitives
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.extensions import extension_member
from consequent.semantics.bodies.predef import holder_of
from consequent.semantics.notes import Notes, Rejected
from consequent.semantics.symbols import (
    Builtin,
    ClassSymbol,
    Field,
    FunctionSymbol,
    Meaning,
    Meanings,
    Namespace,
    Package,
    Scope,
    Symbol,
    SymbolTable,
)
from consequent.semantics.typed import Invalid
from consequent.semantics.types import (
    BOOLEAN,
    UNIT,
    FunctionType,
    TupleType,
    Type,
    is_number,
    show,
    solved,
)
from consequent.semantics.variables import LocalFunction, LocalValue, TypeBinding
from consequent.syntax import tree
from consequent.syntax.tokens import is_code

KEYWORDS = (
    *("abstract", "case", "class", "def", "else", "enum", "extends", "extension", "false", "for"),
    *("if", "implicit", "import", "lazy", "match", "new", "object", "override", "sealed", "super"),
    *("return", "var", "while"),
    *("then", "this", "trait", "true", "type", "using", "val", "with", "yield"),
)
_ANNOTATIONS = (
    "axiom",
    "fact",
    "solve",
    "induct",
    "opaque",
    "extern",
    "library",
    "ignore",
    "ghost",
)
_PLACEHOLDER = "unfinished"
_BEFORE = re.compile(r"(?:(@)|((?:[\w$]+\s*\.\s*)*[\w$]+)?\s*(\.)\s*)?([\w$]*)\Z")


def completions(project: Project, path: str, offset: int) -> tuple[Completion, ...]:
    text = project.text(path)
    probed = text[:offset] + _PLACEHOLDER + text[offset:]
    if not is_code(probed, offset):
        return ()  # in a comment or a string
    before = _BEFORE.search(text, max(offset - 200, 0), offset)
    assert before is not None
    annotation, qualifier, dot, typed = before.groups()
    if annotation:
        return tuple(Completion(name, SymbolKind.KEYWORD) for name in _ANNOTATIONS)
    revision = (
        project.revision() if typed else cursor.with_insertion(project, path, offset, _PLACEHOLDER)
    )
    inspection = cursor.inspect_at(revision, path, offset)
    scope = _scope_at(revision, inspection, path, offset)
    if dot:
        found = _members(revision, inspection, scope, qualifier, offset)
    else:
        found = _in_scope(revision, inspection, scope, offset)
    unique: dict[str, Completion] = {}
    for completion in found:
        if completion.label not in ("", "_", _PLACEHOLDER) and not completion.label.startswith(
            "_$"
        ):
            unique.setdefault(completion.label, completion)
    return tuple(unique.values())


def _scope_at(revision: Revision, inspection: Inspection | None, path: str, offset: int) -> Scope:
    if inspection is None:
        earlier = [
            s for s in revision.files[path].symbols.by_key.values() if s.member.offset < offset
        ]
        outermost = [symbol for symbol in earlier if symbol.owner is None]
        return outermost[-1].scope if outermost else revision.files[path].symbols.root
    expression = inspection.expression_at(offset)
    return expression[1] if expression else inspection.body.scope


def _in_scope(
    revision: Revision, inspection: Inspection | None, innermost: Scope, offset: int
) -> Iterator[Completion]:
    names, notes = revision.names, Notes(innermost.path)
    position = offset - inspection.symbol.member.offset if inspection else 0
    for scope in innermost.outwards():
        if scope.owner is not None and scope.owner.has_instances:
            yield from _of_tables(revision, (a.table for a in names.ancestors(scope.owner, notes)))
        elif scope.imported is not None:
            target = names.import_target(scope, notes)
            for selector in scope.imported.selectors:
                if selector.name.text == "_":
                    yield from _of_tables(revision, _tables(revision, target))
                    continue
                for space in Namespace:
                    for meaning in names.select(target, space, selector.name.text, notes):
                        yield _completion(
                            revision, (selector.rename or selector.name).text, meaning
                        )
        elif scope.package:
            yield from _of_tables(revision, _tables(revision, [Package(scope.package)]))
        else:
            for name, (meaning, *_) in (*scope.table.terms.items(), *scope.table.types.items()):
                if not (_is_later(meaning, position) or "$" in name):
                    yield _completion(revision, name, meaning, inspection)
    for name in (*builtins.FORMS, *builtins.TYPES):
        yield _completion(revision, name, Builtin(name))
    yield from _of_tables(revision, _tables(revision, [*map(Package, builtins.OPEN_PACKAGES)]))
    yield from (Completion(keyword, SymbolKind.KEYWORD) for keyword in KEYWORDS)


def _is_later(meaning: Meaning, position: int) -> bool:
    if not isinstance(meaning, LocalValue):
        return False
    keyword, _, start = meaning.reference.part.partition(" ")
    return keyword == "val" and start.isdigit() and int(start) >= position


def _tables(revision: Revision, holders: Meanings) -> Iterator[SymbolTable]:
    for holder in holders:
        if isinstance(holder, ClassSymbol) and holder.is_object:
            yield holder.table
        elif isinstance(holder, ClassSymbol):
            terms = holder.table.terms.items()
            yield SymbolTable(
                {name: found for name, found in terms if isinstance(found[0], ClassSymbol)}
            )
        elif isinstance(holder, Package):
            word, prefix = holder.name.rpartition(".")[2], f"{holder.name}."
            packages = set(builtins.PACKAGES)
            for file in revision.files.values():
                if word in file.package_words and holder.name in file.symbols.packages:
                    packages.update(file.symbols.packages)
                    yield file.symbols.packages[holder.name]
            inner = sorted(
                p for p in packages if p.startswith(prefix) and "." not in p[len(prefix) :]
            )
            yield SymbolTable({package[len(prefix) :]: [Package(package)] for package in inner})


def _of_tables(revision: Revision, tables: Iterable[SymbolTable]) -> Iterator[Completion]:
    for table in tables:
        for name, (meaning, *_) in (*table.terms.items(), *table.types.items()):
            is_hidden = isinstance(meaning, Symbol) and (
                (isinstance(meaning, ClassSymbol) and meaning.is_implicit_class)
                or (
                    "private" in meaning.modifiers.words
                    and revision.files[meaning.scope.path].is_library
                )
            )
            if not (is_hidden or "$" in name):  # the names that Scala makes up have a `$`
                yield _completion(revision, name, meaning)


def _completion(
    revision: Revision, name: str, meaning: Meaning, inspection: Inspection | None = None
) -> Completion:
    match meaning:
        case Symbol():
            detail = labels.header(revision, meaning)
            return Completion(name, labels.symbol_kind(meaning), detail, labels.docs(meaning))
        case Field(param=tree.Param(type=tree.Node() as written)):
            return Completion(
                name, SymbolKind.FIELD, meaning.owner.member.text[written.start : written.end]
            )
        case LocalValue(variable=variable) if variable and inspection:
            kind = labels.reference_kind(revision, meaning.reference)
            return Completion(name, kind, show(variable.type))
        case LocalFunction() if inspection:
            local = inspection.body.definitions[meaning]
            label = labels.signature_label(name, local.signature, local.result)
            return Completion(name, SymbolKind.FUNCTION, f"def {label.label}")
        case TypeBinding():
            return Completion(name, labels.reference_kind(revision, meaning.reference))
        case Builtin() if meaning.name not in builtins.TYPES and meaning.name in builtins.FORMS:
            return Completion(name, SymbolKind.KEYWORD, *builtins.FORMS[meaning.name])
        case Builtin():
            return Completion(name, SymbolKind.TYPE)
    return Completion(
        name, SymbolKind.PACKAGE if isinstance(meaning, Package) else SymbolKind.VALUE
    )


def _members(
    revision: Revision,
    inspection: Inspection | None,
    scope: Scope,
    qualifier: str | None,
    offset: int,
) -> Iterator[Completion]:
    if inspection is not None:
        position = offset - inspection.symbol.member.offset
        for name, target in inspection.seen.selections:
            if isinstance(target, Type) and name.start < name.end and cursor.covers(name, position):
                with inspection.body.inside(scope):
                    yield from _of_value(revision, inspection.body, target)
    if qualifier:  # in a type and in an import too
        path = [tree.Name(0, 0, part.strip()) for part in qualifier.split(".")]
        try:
            holders = revision.names.resolve(scope, Namespace.TERM, path, Notes(scope.path))
        except Rejected:
            return
        yield from _of_tables(revision, _tables(revision, holders))


def _of_value(revision: Revision, body: Body, type_: Type) -> Iterator[Completion]:
    type_ = solved(type_)
    classes = body.classes_of(type_)
    for completion in _of_tables(revision, (symbol.table for symbol in classes)):
        if completion.kind in (SymbolKind.FIELD, SymbolKind.METHOD):
            yield completion
    if classes and classes[0].is_case and not classes[0].is_singleton:
        yield Completion("copy", SymbolKind.METHOD, "A copy with the named fields changed")
    yield from _extensions(revision, body, type_)
    holder = holder_of(body, type_)
    for method in body.names.accessible(holder.members, body.scope, body.notes) if holder else ():
        assert isinstance(method, FunctionSymbol)
        yield _completion(revision, method.name.text, method)
    built_in: Iterable[str] = ()
    if isinstance(type_, TupleType):
        for number, part in enumerate(type_.args, 1):
            yield Completion(f"_{number}", SymbolKind.FIELD, show(part))
    elif is_number(type_):
        built_in = ("abs", "signum", "min", "max", "mod", *primitives.CONVERSIONS)
    elif isinstance(type_, FunctionType) and len(type_.args) == 2:
        built_in = ("andThen", "compose")
    yield from (Completion(name, SymbolKind.METHOD) for name in built_in)
    forms = ["ensuring"]
    forms += ("invariant", "noReturnInvariant") if type_ == UNIT else ()
    forms += ("holds", "because") if type_ == BOOLEAN else ()
    forms += ("isInstanceOf", "asInstanceOf") if classes and not classes[-1].is_collection else ()
    yield from (
        Completion(name, SymbolKind.KEYWORD, *builtins.SUFFIX_FORMS[name]) for name in forms
    )


def _extensions(revision: Revision, body: Body, type_: Type) -> Iterator[Completion]:
    """Each name that some extension has is tried on a value of the type_."""
    paths = {body.symbol.scope.path, *body.notes.files}
    names = {
        symbol.name.text: None
        for file in revision.files.values()
        if (file.is_library or file.path in paths)
        and ("implicit" in file.text or "extension" in file.text)
        for symbol in file.symbols.by_key.values()
        if isinstance(symbol, FunctionSymbol)
        and (symbol.is_extension or (symbol.owner is not None and symbol.owner.is_implicit_class))
    }
    for text in names:
        name = tree.Name(0, 0, text)
        try:
            callees = extension_member(body, Invalid(name, type_), name, needs_context=False)
        except Rejected:
            continue
        if callees and isinstance(method := callees[0].target, FunctionSymbol):
            yield Completion(
                text, SymbolKind.METHOD, labels.header(revision, method), labels.docs(method)
            )
