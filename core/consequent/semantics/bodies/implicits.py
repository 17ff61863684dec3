"""What is in scope without being named: extension methods, implicit values and conversions."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.semantics import builtins
from consequent.semantics.bodies.body import Body
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.files import File
from consequent.semantics.symbols import (
    ClassSymbol,
    Field,
    FunctionSymbol,
    LocalFunction,
    LocalValue,
    Meaning,
    Package,
    Scope,
    Space,
    Symbol,
    Table,
)


def implicit_names(body: Body) -> Iterator[list[str]]:
    """The names of the implicit values and functions in scope, by scope from the inside out."""
    body.notes.names.add(IMPLICITS)
    for scope in body.scope.outwards():
        names = [
            name
            for table in _tables(body, scope, None)
            for name, meanings in table.terms.items()
            if any(map(_is_implicit, meanings)) and _is_visible(scope, name)
        ]
        if names:
            yield list(dict.fromkeys(names))


def _is_implicit(meaning: Meaning) -> bool:
    if isinstance(meaning, LocalValue | LocalFunction):
        return meaning.implicit
    if isinstance(meaning, Field):
        return "implicit" in meaning.param.modifiers.words
    return isinstance(meaning, Symbol) and "implicit" in meaning.modifiers.words


def _is_visible(scope: Scope, name: str) -> bool:
    if scope.imported is None:
        return True
    for selector in scope.imported.selectors:
        if selector.name.text in (name, "_"):
            return selector.rename is None
    return False


def extension_methods(
    body: Body, name: str, companions: list[ClassSymbol]
) -> Iterator[list[FunctionSymbol]]:
    """Those of that name, by scope from the inside out; then the companions' and the library's."""
    body.notes.names.update((IMPLICITS, name))
    for scope in body.scope.outwards():
        yield [
            method
            for table in _tables(body, scope, name)
            for via, method in _extensions(table, name)
            if _is_visible(scope, via)
        ]
    tables = [companion.table for companion in companions]
    for package in (*builtins.OPEN_PACKAGES, "stainless.proof", "consequent"):
        tables += _package_tables(body, package, name)
    yield [method for table in tables for _, method in _extensions(table, name)]


def _extensions(table: Table, name: str) -> Iterator[tuple[str, FunctionSymbol]]:
    """With the name that imports them."""
    for meaning in table.terms.get(name, ()):
        if isinstance(meaning, FunctionSymbol) and meaning.is_extension:
            yield name, meaning
    for meanings in table.types.values():
        for wrapper in meanings:
            if isinstance(wrapper, ClassSymbol) and wrapper.is_wrapper:
                for method in wrapper.table.terms.get(name, ()):
                    if isinstance(method, FunctionSymbol):
                        yield wrapper.name.text, method


def _tables(body: Body, scope: Scope, word: str | None) -> list[Table]:
    """What the scope adds, from files that may have that extension, or else an implicit value."""
    if scope.owner is not None and scope.owner.has_instances:
        return [ancestor.table for ancestor in body.names.ancestors(scope.owner, body.notes)]
    if scope.package:
        return _package_tables(body, scope.package, word)
    if scope.imported is None:
        return [scope.table]
    tables = []
    for holder in body.names.import_target(scope, body.notes):
        if isinstance(holder, ClassSymbol) and holder.is_object:
            tables.append(holder.table)
        elif isinstance(holder, Package):
            tables += _package_tables(body, holder.name, word)
    return tables


def _package_tables(body: Body, package: str, word: str | None) -> list[Table]:
    last = package.rpartition(".")[2]
    in_library = body.is_library(body.symbol)
    return [
        table
        for file in body.names.files.values()
        if (file.is_library or not in_library)
        and last in file.package_words
        and (file.has_implicit_values if word is None else _may_extend(file, word))
        and (table := file.symbols.packages.get(package))
    ]


def _may_extend(file: File, name: str) -> bool:
    starts = [at for word in ("implicit", "extension") if (at := file.text.find(word)) >= 0]
    return bool(starts) and file.text.find(name, min(starts)) >= 0 and name in file.defined_words


def companions_of(body: Body, classes: list[ClassSymbol]) -> list[ClassSymbol]:
    return [
        meaning
        for symbol in classes
        for meaning in body.names.lookup(symbol.scope, Space.TERM, symbol.name.text, body.notes)
        if isinstance(meaning, ClassSymbol) and not meaning.has_instances
    ]
