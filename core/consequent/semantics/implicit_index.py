"""Which tables hold implicit definitions and extension methods, so that a search need not scan."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from consequent.semantics.files import File
from consequent.semantics.symbols import (
    ClassSymbol,
    Field,
    FunctionSymbol,
    Meaning,
    Symbol,
    SymbolTable,
)
from consequent.semantics.variables import LocalFunction, LocalValue

Entries = Sequence[tuple[str, Meaning]]


class ImplicitIndex:
    """The implicit definitions and extension methods of each symbol table.

    Without a `member`, a search is for implicit values and functions. With one, it is for the
    extension methods of that name, and the implicit classes that have it.
    """

    def __init__(self) -> None:
        self._entries: dict[tuple[SymbolTable, str | None], Entries] = {}
        self._tables: dict[tuple[str, str | None, bool], list[SymbolTable]] = {}

    def entries(self, table: SymbolTable, member: str | None) -> Entries:
        """What the search finds in the table of a class or a package."""
        found = self._entries.get((table, member))
        if found is None:
            found = self._entries[table, member] = scan(table, member)
        return found

    def package_tables(
        self, files: Sequence[File], package: str, member: str | None
    ) -> list[SymbolTable]:
        """The package's tables in which the search may find something. It parses no other file.

        `files` are either the library's or the user's.
        """
        key = package, member, bool(files) and files[0].is_library
        if key not in self._tables:
            self._tables[key] = [
                table
                for file in files
                if file.may_add_to(package)
                and (file.has_implicit_values if member is None else file.may_extend(member))
                and (table := file.symbols.packages.get(package))
            ]
        return self._tables[key]


def scan(table: SymbolTable, member: str | None) -> Entries:
    """What the search finds in a table. This remembers nothing, as a block's table still grows."""
    return list(_implicits(table) if member is None else _extensions(table, member))


def _implicits(table: SymbolTable) -> Iterator[tuple[str, Meaning]]:
    for name, meanings in table.terms.items():
        for meaning in meanings:
            if isinstance(meaning, LocalValue | LocalFunction):
                if meaning.implicit:
                    yield name, meaning
            elif isinstance(meaning, Symbol | Field) and _is_implicit(meaning):
                yield name, meaning


def _is_implicit(member: Symbol | Field) -> bool:
    if isinstance(member, Field):
        lists = member.owner.node.param_lists
        if any(params.implicit and member.param in params.params for params in lists):
            return True
    return "implicit" in member.modifiers.words


def _extensions(table: SymbolTable, member: str) -> Iterator[tuple[str, Meaning]]:
    for meaning in table.terms.get(member, ()):
        if isinstance(meaning, FunctionSymbol) and meaning.is_extension:
            yield member, meaning
    for name, meanings in table.types.items():
        for it in meanings:
            if isinstance(it, ClassSymbol) and it.is_implicit_class and member in it.table.terms:
                yield name, it
