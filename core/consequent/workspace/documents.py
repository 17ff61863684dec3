"""The texts that the checker sees: what is open in an editor, over what is on disk."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from consequent.frontend.project import Project
from consequent.syntax.decoding import DecodingError, decode
from consequent.syntax.limits import MAX_FILE_LENGTH
from consequent.syntax.lines import LineIndex
from consequent.syntax.spec_files import is_spec_file

_MOST_BYTES = 4 * MAX_FILE_LENGTH + 4
_SIGNS_OF_A_BUILD = ("src", "build.sbt", "build.properties", "pom.xml")


@dataclass(frozen=True, slots=True)
class Unreadable:
    message: str
    text: str = ""  # a best guess, to show the place in
    offset: int = 0


def normal_path(path: str | os.PathLike[str]) -> str:
    """The one spelling by which the workspace knows a file."""
    path = os.path.abspath(path)
    drive, rest = os.path.splitdrive(path)
    return drive.upper() + rest if drive.endswith(":") else path


def is_scala(path: str) -> bool:
    return path.lower().endswith(".scala")


def scala_files(folder: str, *, recursive: bool = True, strict: bool = False) -> Iterator[str]:
    """In a stable order, leaving out what is hidden and build output.

    If `strict`, a folder that cannot be listed raises `OSError`.
    """
    for parent, subfolders, names in os.walk(folder, onerror=_raise if strict else None):
        subfolders[:] = sorted(it for it in subfolders if recursive and _is_searched(parent, it))
        for name in sorted(filter(is_scala, names)):
            if _is_searched(parent, name) and os.path.isfile(path := os.path.join(parent, name)):
                yield path


def _raise(error: OSError) -> None:
    raise error


def _is_searched(parent: str, name: str) -> bool:
    if name == "target":  # or it may be a package
        return not any(os.path.exists(os.path.join(parent, it)) for it in _SIGNS_OF_A_BUILD)
    return not name.startswith(".") and name != "node_modules"


def read(path: str) -> str | Unreadable:
    try:
        with open(path, "rb") as file:
            data = file.read(_MOST_BYTES + 1)
    except OSError as error:
        return Unreadable(f"cannot read the file: {(error.strerror or str(error)).lower()}")
    if len(data) > _MOST_BYTES:
        return Unreadable(f"the file is longer than the limit of {MAX_FILE_LENGTH:,} characters")
    try:
        return decode(data)
    except DecodingError as error:
        # Without its zero bytes, the ASCII in a wide encoding can still be read.
        guess = data.replace(b"\0", b"").decode("utf-8-sig", "replace")
        offset = LineIndex(guess).offset(error.line - 1, error.column - 1)
        return Unreadable(error.message, guess, offset)


class Documents:
    """Keeps a `Project` in step. `revision` grows with every change."""

    def __init__(self) -> None:
        self.project = Project()
        self.revision = 0
        self._contents: dict[str, str | Unreadable] = {}
        self._open: set[str] = set()
        self._named: set[str] = set()  # read from disk because they were asked for
        self._folders: dict[str, bool] = {}  # whether each is searched recursively

    @property
    def folders(self) -> list[str]:
        return list(self._folders)

    def contents(self, path: str) -> str | Unreadable | None:
        return self._contents.get(path)

    def is_spec(self, path: str) -> bool:
        contents = self._contents.get(path)
        if isinstance(contents, Unreadable):
            # One that cannot even be guessed at must not be passed over in silence.
            return not contents.text or is_spec_file(path, contents.text)
        return contents is not None and is_spec_file(path, contents)

    def set_text(self, path: str, text: str) -> None:
        self._open.add(path)
        self._store(path, text)

    def close_text(self, path: str) -> None:
        self._open.discard(path)
        self.reload(path)

    def add_file(self, path: str) -> None:
        if path not in self._contents:
            self._named.add(path)
            self._store(path, read(path))

    def add_folder(self, folder: str, *, recursive: bool) -> None:
        self._folders[folder] = recursive or self._folders.get(folder, False)
        for path in scala_files(folder, recursive=recursive):
            if path not in self._contents:
                self._store(path, read(path))

    def remove_folder(self, folder: str) -> None:
        self._folders.pop(folder, None)
        self.reload(folder)

    def reload(self, path: str) -> None:
        """Reads a file again, or all that is in a folder."""
        inside = os.path.join(path, "")
        known = [other for other in self._contents if other.startswith(inside)]
        found = scala_files(path) if os.path.isdir(path) else [path]
        for file in dict.fromkeys([*found, *known]):
            if file in self._open:
                continue
            wanted = file in self._named or (self._in_folders(file) and os.path.isfile(file))
            self._store(file, read(file) if wanted else None)

    def _in_folders(self, path: str) -> bool:
        for folder, recursive in self._folders.items():
            if path.startswith(os.path.join(folder, "")) and is_scala(path):
                steps = os.path.relpath(path, folder).split(os.sep)
                parents = accumulate(steps, os.path.join, initial=folder)
                if (recursive or len(steps) == 1) and all(map(_is_searched, parents, steps)):
                    return True
        return False

    def _store(self, path: str, contents: str | Unreadable | None) -> None:
        if contents == self._contents.get(path):
            return
        self.revision += 1
        if contents is None:
            del self._contents[path]
            self.project.remove(path)
        else:
            self._contents[path] = contents
            self.project.set_text(path, contents if isinstance(contents, str) else "")
