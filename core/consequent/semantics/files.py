"""Source files. One is parsed only when it is asked about, or may define a name that is sought."""

from __future__ import annotations

import os
import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache, cached_property

from consequent.semantics.declarations import FileSymbols
from consequent.semantics.offsets import MemberOffsets
from consequent.semantics.symbols import ClassSymbol, Symbol
from consequent.syntax.parser import Parser
from consequent.syntax.tree import Member, SourceFile

LIBRARY_ROOTS = ("stainless", "consequent")
_PRELUDE = os.path.join(os.path.dirname(os.path.dirname(os.path.realpath(__file__))), "prelude")

_NAME = r"`([^`\n]+)`|([\w$]*_[^\w\s()\[\]{},.;:]+|[\w$]+|[^\w\s()\[\]{},.;]+)"
_DEFINED = re.compile(
    rf"\b(?:def|val|var|class|trait|object|enum|type|given)\s+(?=(?:{_NAME}))",
)
_PATTERN_VAL = re.compile(r"\bval\s*([\w.]*\s*[(,@][^=]{0,2000})")
_PACKAGE = re.compile(r"\bpackage\s+(?=(?:object\s+)?((?:[\w$.]|`[^`\n]+`)+))")
_IMPLICIT_VALUE = re.compile(r"\bimplicit\s+(?!class\b)|\bgiven\s")
_WORD = re.compile(r"[\w$]+")


class File:
    """One version of a file."""

    def __init__(self, path: str, text: str, parser: Parser, is_library: bool = False) -> None:
        self.path = path
        self.text = text
        self.parser = parser
        self.is_library = is_library
        self._is_aligned = True
        self._searches: dict[str | re.Pattern[str], bool] = {}

    @cached_property
    def source(self) -> SourceFile:
        return self.parser.parse(self.text)

    @cached_property
    def symbols(self) -> FileSymbols:
        # A copy of the library must not take the names of the library's core functions.
        is_copy = not self.is_library and not self.package_words.isdisjoint(LIBRARY_ROOTS)
        return FileSymbols(self.path, self.source, "_root_." if is_copy else "", self.is_library)

    @cached_property
    def offsets(self) -> MemberOffsets:
        members = {key: symbol.member for key, symbol in self.symbols.by_key.items()}
        return MemberOffsets.of(self.source, members)

    def take_symbols(self, earlier: File, edited: Symbol, member: Member) -> None:
        """Takes over the symbols of a version that differs only in the body of one member.

        They keep their offsets, which are still in the right order, until `align_symbols`.
        """
        bodies = f"{edited.member.text}\n{member.text}"
        searches = earlier._searches.items()
        self._searches = {it: found for it, found in searches if not _occurs(it, bodies)}
        self.offsets = earlier.offsets.with_member(edited.key, member)
        self.symbols, edited.member = earlier.symbols, member
        self._is_aligned = False
        # What is found without parsing is only ever used for definitions outside bodies.
        for name in vars(earlier).keys() & {"defined_words", "package_paths", "package_words"}:
            setattr(self, name, getattr(earlier, name))

    def align_symbols(self) -> None:
        """Moves each symbol to where it is in this text."""
        for key, symbol in () if self._is_aligned else self.symbols.by_key.items():
            member, offset = symbol.member, self.offsets.start(key)
            node = member.node
            if isinstance(symbol, ClassSymbol):
                node = symbol.node = replace(symbol.node, end=self.offsets.class_end(key) - offset)
            symbol.member = Member(offset, member.text, node, member.errors)
        self._is_aligned = True

    @property
    def is_parsed(self) -> bool:
        return "symbols" in self.__dict__

    def contains(self, sought: str | re.Pattern[str]) -> bool:
        """Searches the text. The answer outlives an edit to a body that has no match."""
        found = self._searches.get(sought)
        if found is None:
            found = self._searches[sought] = _occurs(sought, self.text)
        return found

    @cached_property
    def defined_words(self) -> frozenset[str]:
        """At least the names that it defines outside enums, found without parsing."""
        words = {quoted or plain for quoted, plain in _DEFINED.findall(self.text)}
        for pattern in _PATTERN_VAL.findall(self.text):
            words.update(_WORD.findall(pattern))
        return frozenset(words)

    @property
    def words(self) -> set[str]:
        return set(_WORD.findall(self.text))

    @cached_property
    def package_paths(self) -> tuple[str, ...]:
        """At least what follows `package` in its clauses, found without parsing."""
        return tuple(_PACKAGE.findall(self.text)) if "package" in self.text else ()

    @cached_property
    def package_words(self) -> frozenset[str]:
        return frozenset(_WORD.findall(" ".join(self.package_paths)))

    @cached_property
    def has_implicit_values(self) -> bool:
        if self.is_library:  # those that are indented are in an object, and not in the package
            return "\nimplicit def" in self.text
        return self.has_extensions and self.contains(_IMPLICIT_VALUE)

    @cached_property
    def has_extensions(self) -> bool:
        return any(map(self.contains, ("implicit", "extension", "given")))

    def may_extend(self, name: str) -> bool:
        """Whether it may have an extension of this name. Found without parsing."""
        starts = [self.text.find(it) for it in ("implicit", "extension") if self.contains(it)]
        is_written = bool(starts) and self.text.find(name, min(starts)) >= 0
        return is_written and name in self.defined_words

    def may_have_definition(self, name: str) -> bool:
        """Whether a `def` or a `val` at any depth may have this name."""
        # A search is quick only if it starts with plain text.
        searches = (re.compile(rf"{word}\s*`?{re.escape(name)}") for word in ("def", "val"))
        return self.contains(name) and any(map(self.contains, searches))

    def may_add_to(self, package: str) -> bool:
        """Found without parsing. A file of the library has one plain `package` clause."""
        if self.is_library:
            return self.package_paths == (package,)
        return self.may_declare(package)

    def may_declare(self, package: str) -> bool:
        """Whether some of its `package` clauses, put together, start with this name."""
        wanted, around = f"{package}.", {""}
        for clause in self.package_paths:
            inner = {f"{outer}{clause.replace('`', '')}." for outer in around}
            if any(it.startswith(wanted) for it in inner):
                return True
            around.update(filter(wanted.startswith, inner))
        return False

    def may_define(self, package: str, name: str) -> bool:
        if package and not self.may_add_to(package):
            return False
        is_listed = "defined_words" in self.__dict__
        return (is_listed or name in self.text) and name in self.defined_words


def _occurs(sought: str | re.Pattern[str], text: str) -> bool:
    return sought in text if isinstance(sought, str) else sought.search(text) is not None


def distinct_names(paths: Sequence[str]) -> list[str]:
    """The paths without the folders that they all share."""
    if not all(map(os.path.isabs, paths)):  # a buffer without a file is among them
        return list(paths)
    return [os.path.relpath(path, os.path.commonpath(paths)) for path in paths]


@cache
def library_files() -> tuple[File, ...]:
    files = []
    for name in sorted(os.listdir(_PRELUDE)):
        if name.endswith(".scala"):
            path = os.path.join(_PRELUDE, name)
            with open(path, encoding="utf-8") as stream:
                files.append(File(path, stream.read(), Parser(for_library=True), is_library=True))
    return tuple(files)


def library_twin(path: str) -> File | None:
    """The library's file that `path` is a spelling of."""
    for file in library_files():
        if path.endswith(os.path.basename(file.path)) and os.path.realpath(path) == file.path:
            return file
    return None
