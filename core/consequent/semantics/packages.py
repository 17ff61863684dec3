"""What the packages of a project hold, across its files and the library's."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from functools import cached_property, partial

from consequent.semantics import builtins
from consequent.semantics.files import File
from consequent.semantics.memo import Memo
from consequent.semantics.notes import Notes, error
from consequent.semantics.symbols import Builtin, ClassSymbol, Meanings, Namespace, Package, Symbol
from consequent.syntax import tree


class Packages:
    """The files of one version of the project, searched by package. `Names` builds on it."""

    def __init__(self, files: Mapping[str, File]) -> None:
        self._imported: Memo[Meanings] = Memo()
        self.move_to(files)

    def move_to(self, files: Mapping[str, File]) -> None:
        """Moves to files that have the same symbols, and forgets what may come from a body."""
        self.files = files
        self.library = [file for file in files.values() if file.is_library]
        self.users = [file for file in files.values() if not file.is_library]
        self._has_extensions: bool | None = None
        self._redefined: dict[str, bool] = {}

    def in_package(self, package: str, space: Namespace, name: str, notes: Notes) -> Meanings:
        """The members of the package, in any file."""
        compute = partial(self._in_package, package, space, name)
        return self._imported.get((notes.path, package, space, name), notes.path, notes, compute)

    def _in_package(self, package: str, space: Namespace, name: str, notes: Notes) -> Meanings:
        notes.names.add(name)
        qualified = f"{package}.{name}" if package else name
        if space is Namespace.TERM and qualified in builtins.PACKAGES:
            return (Package(qualified),)
        if package == builtins.BIT_VECTORS:
            is_type = space is Namespace.TYPE and name[-1:].isdigit() and builtins.type_named(name)
            is_form = space is Namespace.TERM and name in builtins.BIT_VECTOR_FORMS
            return (Builtin(name),) if is_type or is_form else ()
        here = self.files[notes.path]
        users = [] if here.is_library else self.users
        for files in ([here], self._library_packages.get(package, ()), users):
            found = [
                meaning
                for file in files
                if (file is here or file.may_define(package, name))
                and (table := file.symbols.packages.get(package))
                for meaning in table.of(space).get(name, ())
                if isinstance(meaning, Symbol)
            ]
            if found:
                folder = os.path.dirname(here.path)
                found = [s for s in found if os.path.dirname(s.scope.path) == folder] or found
                notes.files.update(symbol.scope.path for symbol in found)
                return found
        if space is Namespace.TERM and (
            (package and qualified in self._library_packages)
            or _is_declared(qualified, name, (here, *users))
        ):
            return (Package(qualified),)
        return ()

    @cached_property
    def _library_packages(self) -> Mapping[str, Sequence[File]]:
        """The files of each package of the library. One that only holds others has none."""
        packages: dict[str, list[File]] = {}
        for file in self.library:
            package = ".".join(file.package_paths)
            packages.setdefault(package, []).append(file)
            while package := package.rpartition(".")[0]:
                packages.setdefault(package, [])
        return packages

    def is_redefined(self, name: str, notes: Notes) -> bool:
        """Whether the user may have a `def` with the name of something built in."""
        notes.names.add(name)
        if name not in self._redefined:
            self._redefined[name] = any(file.may_have_definition(name) for file in self.users)
        return self._redefined[name]

    @property
    def has_extensions(self) -> bool:
        """Whether the user may have written an extension method or an implicit definition."""
        if self._has_extensions is None:
            self._has_extensions = any(file.has_extensions for file in self.users)
        return self._has_extensions

    def files_of(self, package: str) -> list[File]:
        """The user's files that put something directly into a named package."""
        return [
            file
            for file in self.users
            if file.may_add_to(package)
            and (table := file.symbols.packages.get(package))
            and (table.terms or table.types)
        ]

    def library_class(self, package: str, name: str, notes: Notes) -> ClassSymbol:
        def compute(own: Notes) -> Meanings:
            return self._in_package(package, Namespace.TYPE, name, own)

        found = self._imported.get((package, name), self.library[0].path, notes, compute)
        if not found or not isinstance(found[0], ClassSymbol):
            raise error(tree.Node(0, 0), f"the library does not define `{name}`")
        return found[0]


def _is_declared(qualified: str, name: str, files: Sequence[File]) -> bool:
    """One file is enough to show that a package exists, so the cheapest are asked first."""
    likely = [file for file in files if name in file.package_words]
    likely.sort(key=lambda file: (not file.is_parsed, len(file.text)))
    return any(_declares_package(file, qualified) for file in likely)


def _declares_package(file: File, qualified: str) -> bool:
    if file.is_library:  # spare the parse: its clauses are plain
        declared = ".".join(file.package_paths)
        return f"{declared}.".startswith(f"{qualified}.")
    return file.may_declare(qualified) and qualified in file.symbols.packages
