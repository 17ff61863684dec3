"""A set of source files, checked incrementally."""

from __future__ import annotations

from consequent.frontend.assembly import assemble
from consequent.frontend.revision import Checked, Memory, Revision
from consequent.semantics.analysis import Analysis
from consequent.semantics.declarations import IMPLICITS
from consequent.semantics.files import File, library_files, library_twin
from consequent.syntax.limits import reserve_stack
from consequent.syntax.parser import Parser


class Project:
    """Files can import from each other once they are set. Not safe for use from two threads."""

    def __init__(self) -> None:
        self._files: dict[str, File] = {}
        self._revision: Revision | None = None
        self._is_current = False
        self._analyses: dict[str, Analysis] = {}
        self._checked_before = 0

    @property
    def members_checked(self) -> int:
        """How many members have been checked so far, the library's included."""
        return self._checked_before + (self._revision.members_checked if self._revision else 0)

    def set_text(self, path: str, text: str) -> None:
        old = self._files.get(path)
        if old is None:
            self._files[path] = File(path, text, Parser(), library_twin(path) is not None)
        elif old.text != text:
            self._files[path] = File(path, text, old.parser, old.is_library)
        else:
            return
        self._is_current = False

    def remove(self, path: str) -> None:
        if self._files.pop(path, None) is not None:
            self._is_current = False

    def paths(self) -> tuple[str, ...]:
        """Those that were set."""
        return tuple(self._files)

    def text(self, path: str) -> str:
        """Of any path that a span names, the library's included."""
        file = self._files.get(path) or library_twin(path)
        if file is None:
            raise KeyError(path)
        return file.text

    def analysis(self, path: str) -> Analysis:
        """The same object for as long as no file changes."""
        revision = self.revision()
        if path not in self._analyses:
            self._analyses[path] = assemble(revision, revision.files[path])
        return self._analyses[path]

    def revision(self) -> Revision:
        if self._revision is not None and self._is_current:
            return self._revision
        reserve_stack()
        replaced = [library_twin(path) for path, file in self._files.items() if file.is_library]
        files = {file.path: file for file in library_files() if file not in replaced}
        files |= self._files
        memory = Memory() if self._revision is None else _carry_over(self._revision, files)
        self._checked_before = self.members_checked
        self._revision, self._is_current, self._analyses = Revision(files, memory), True, {}
        return self._revision

    def fork(self) -> Project:
        """A copy to try edits in, which starts with all that has been checked here."""
        copy = Project()
        copy._files, copy._revision = dict(self._files), self.revision()
        return copy


def _carry_over(revision: Revision, files: dict[str, File]) -> Memory:
    changed: set[str] = set()
    library_changed = False
    for path in files.keys() | revision.files.keys():
        old, new = revision.files.get(path), files.get(path)
        if old is not new:
            changed |= _changed_names(old, new)
            library_changed |= any(file and file.is_library for file in (old, new))
    before = revision.memory
    memory = Memory()
    for path, file in files.items():
        valid = before.valid.get(path, {})
        outdated: dict[str, Checked] = before.outdated.get(path, {})
        if changed and (library_changed or not file.is_library):
            stale = {k: c for k, c in valid.items() if not changed.isdisjoint(c.notes.names)}
            valid = {key: checked for key, checked in valid.items() if key not in stale}
            outdated = outdated | stale
        if (valid or outdated) and file is not revision.files.get(path):
            keys = file.symbols.by_key
            valid = {key: checked for key, checked in valid.items() if key in keys}
            outdated = {key: checked for key, checked in outdated.items() if key in keys}
        memory.valid[path], memory.outdated[path] = dict(valid), outdated
    for (path, name), definition in before.derived.items():
        if path in files and (
            files[path] is revision.files.get(path)
            or name.partition("#")[0] in files[path].symbols.by_key
        ):
            memory.derived[path, name] = definition
    return memory


def _changed_names(old: File | None, new: File | None) -> set[str]:
    """The names whose lookup may have another outcome."""
    if old is not None and old.is_parsed:
        headers = old.symbols.headers ^ (new.symbols.headers if new is not None else set())
        return {name for name, *_ in headers}
    if new is None:
        return set()
    # Nothing was found in the old text, so only what the new one may add matters.
    packages = {f"package {word}" for word in new.package_words}
    return {*new.defined_words, *new.package_words, *packages, IMPLICITS}


def analyze_text(text: str, path: str = "test.spec.scala") -> Analysis:
    project = Project()
    project.set_text(path, text)
    return project.analysis(path)
