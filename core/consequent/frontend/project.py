"""A set of source files, checked incrementally."""

from __future__ import annotations

from consequent.frontend.analysis import Analysis
from consequent.frontend.assembly import Assembly
from consequent.frontend.body_edits import BodyEdit, body_edit
from consequent.frontend.imports import Imports
from consequent.frontend.preview import Preview
from consequent.frontend.revision import Revision
from consequent.pausing import pausable
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.files import File, library_files, library_twin
from consequent.syntax.limits import reserve_stack
from consequent.syntax.parser import Parser

_MOST_VARIANTS = 4  # signature help tries three, and a completion may be waiting too


class Project:
    """Files can import from each other once they are set. Not safe for use from two threads."""

    def __init__(self) -> None:
        self._files: dict[str, File] = {}
        self._revision: Revision | None = None
        self._imports: Imports | None = None
        self._is_current = False
        self._analyses: dict[str, Analysis] = {}
        self._assemblies: dict[str, Assembly] = {}
        self._owns_symbols = True  # so that an edit to a body may change them in place
        self._checked_before = 0
        self._variants: dict[tuple[str, str], Project] = {}  # by path and text

    @property
    def members_checked(self) -> int:
        """How many members have been checked so far, the library's included."""
        return self._checked_before + (self._revision.members_checked if self._revision else 0)

    def set_text(self, path: str, text: str) -> None:
        old = self._files.get(path)
        if old is not None and old.text == text:
            return
        analysed = self._revision.files.get(path) if self._revision and old else None
        if analysed is not None and analysed.text == text:
            self._files[path] = analysed  # the edits since the last revision are undone
        elif old is not None:
            self._files[path] = File(path, text, old.parser, old.is_library)
        else:
            self._files[path] = File(path, text, Parser(), library_twin(path) is not None)
        self._is_current = False

    def remove(self, path: str) -> None:
        if self._files.pop(path, None) is not None:
            self._is_current = False

    def paths(self) -> tuple[str, ...]:
        """The paths whose texts have been set."""
        return tuple(self._files)

    def text(self, path: str) -> str:
        """The text of any path that a span names, the library's included."""
        file = self._files.get(path) or library_twin(path)
        if file is None:
            raise KeyError(path)
        return file.text

    def analysis(self, path: str) -> Analysis:
        """The same object for as long as no file changes. Later edits leave it as it is."""
        revision = self._advance()
        while path not in self._analyses:
            if path not in self._assemblies:
                self._assemblies[path] = Assembly(self._imports_of(revision), path)
            analysis = self._assemblies[path].analysis(revision)
            if analysis is None:
                self._assemblies.pop(path).close()
            else:
                self._analyses[path] = analysis
                revision.memos.sweep()
        return self._analyses[path]

    def preview(self, path: str, offset: int) -> Preview:
        """The members of a file, to be checked one at a time. It is valid until the next edit."""
        return Preview(self._imports_of(self._advance()), path, offset)

    def revision(self) -> Revision:
        """The symbols and the checked members of all files. It is valid until the next edit."""
        revision = self._advance()
        for file in self._files.values():
            file.align_symbols()
        return revision

    def fork(self) -> Project:
        """A copy to try edits in, which starts with all that has been checked here.

        It is valid until the next edit to this one.
        """
        copy = Project()
        copy._files, copy._revision = dict(self._files), self.revision().fork()
        copy._owns_symbols = False
        return copy

    def with_text(self, path: str, text: str) -> Project:
        """A `fork` in which one file has another text. After a pause, it is the same one."""
        self._advance()
        if (path, text) not in self._variants:
            if len(self._variants) == _MOST_VARIANTS:
                del self._variants[next(iter(self._variants))]
            self._variants[path, text] = self.fork()
            self._variants[path, text].set_text(path, text)
        return self._variants[path, text]

    def _imports_of(self, revision: Revision) -> Imports:
        if self._imports is None or self._imports.revision is not revision:
            self._imports = Imports(revision)
        return self._imports

    def _advance(self) -> Revision:
        """The revision of the present texts. The offsets in its symbols may be out of date."""
        if self._revision is not None and self._is_current:
            return self._revision
        reserve_stack()
        replaced = [library_twin(path) for path, file in self._files.items() if file.is_library]
        files = {file.path: file for file in library_files() if file not in replaced}
        files |= self._files
        earlier, checked = self._revision, self.members_checked
        self._revision = Revision(files, {}) if earlier is None else self._follow(earlier, files)
        self._checked_before, self._is_current, self._analyses = checked, True, {}
        self._variants.clear()
        return self._revision

    def _follow(self, earlier: Revision, files: dict[str, File]) -> Revision:
        edits: dict[str, BodyEdit] = {}
        names: set[str] = set()
        only_bodies = True
        for path in files.keys() | earlier.files.keys():
            old, new = earlier.files.get(path), files.get(path)
            if old is new:
                continue
            may_share = self._owns_symbols and not (new and new.is_parsed)
            if may_share and old and new and (edit := body_edit(old, new.text)):
                edits[path] = edit
            else:
                names |= _changed_names(old, new)
                only_bodies = False
        with pausable(None):
            for path, edit in edits.items():
                files[path].take_symbols(earlier.files[path], edit.symbol, edit.member)
            while self._assemblies and not only_bodies:
                self._assemblies.popitem()[1].close()
            members = [edit.symbol for edit in edits.values()]
            return earlier.successor(files, names, members if only_bodies else None)


def _changed_names(old: File | None, new: File | None) -> set[str]:
    """The names whose lookup may have another outcome."""
    if old is not None and old.is_parsed:
        headers = old.symbols.headers ^ (new.symbols.headers if new is not None else set())
        return {name for name, *_ in headers}
    if new is None:
        return set()
    # Nothing was found in the old text, so only what the new one may add matters.
    packages = {f"package {word}" for word in new.package_words}
    extended = new.words if any(it in new.text for it in ("extends", "new", "given")) else ()
    return {*extended, *new.defined_words, *new.package_words, *packages, IMPLICITS}


def analyze_text(text: str, path: str = "test.spec.scala") -> Analysis:
    project = Project()
    project.set_text(path, text)
    return project.analysis(path)
