"""The texts that the checker sees: what is open in an editor, over what is on disk."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator, Mapping
from itertools import accumulate

from consequent.frontend.project import Project
from consequent.records import record
from consequent.syntax.decoding import DecodingError, decode
from consequent.syntax.limits import MAX_FILE_LENGTH
from consequent.syntax.lines import LineIndex
from consequent.syntax.spec_files import is_spec_file

_MOST_BYTES = 4 * MAX_FILE_LENGTH + 4
_SIGNS_OF_A_BUILD = ("src", "build.sbt", "build.properties", "pom.xml")


@record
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


def searched_folders(
    folder: str, *, recursive: bool = True, strict: bool = False
) -> Iterator[tuple[str, list[str]]]:
    """Each folder with the Scala paths in it, leaving out what is hidden and build output.

    The order is stable. A path may be a link that leads nowhere. Links to folders are not followed.
    If `strict`, a folder that cannot be listed raises `OSError`.
    """
    for parent, subfolders, names in os.walk(folder, onerror=_raise if strict else None):
        subfolders[:] = sorted(it for it in subfolders if recursive and _is_searched(parent, it))
        wanted = (name for name in sorted(names) if is_scala(name) and _is_searched(parent, name))
        yield parent, [os.path.join(parent, name) for name in wanted]


def scala_files(folder: str, *, recursive: bool = True, strict: bool = False) -> Iterator[str]:
    """The files of `searched_folders`."""
    for _, paths in searched_folders(folder, recursive=recursive, strict=strict):
        yield from filter(os.path.isfile, paths)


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
    """The known files, with a `Project` that is kept in step. `revision` grows with every change.

    Links can give one file several paths. The project gets it under only one of them, or all that
    it defines would clash with itself. The other paths have no contents.
    """

    def __init__(self) -> None:
        self.project = Project()
        self.revision = 0
        self._contents: dict[str, str | Unreadable] = {}  # what the project has
        self._open: set[str] = set()
        self._named: set[str] = set()  # read from disk because they were asked for
        self._folders: dict[str, bool] = {}  # whether each is searched recursively
        self._admits: Callable[[str], bool] | None = None
        self._real_paths: dict[str, str] = {}  # of all known paths, with or without contents
        self._paths_of_file: dict[str, set[str]] = {}  # the same, by real path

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
        self._store(path, text)
        if path not in self._open:
            self._open.add(path)
            self._look_at(path)

    def close_text(self, path: str) -> None:
        self._open.discard(path)
        self._look_at(path)

    def add_file(self, path: str) -> None:
        if path not in self._contents:
            self._named.add(path)
            self._look_at(path)

    def add_folder(self, folder: str, *, recursive: bool) -> None:
        self._folders[folder] = recursive or self._folders.get(folder, False)
        for path in scala_files(folder, recursive=recursive):
            if path not in self._real_paths:
                self._look_at(path)

    def remove_folder(self, folder: str) -> None:
        self._folders.pop(folder, None)
        self._drop_unwanted(folder)

    def set_folders(
        self, folders: Mapping[str, bool], admits: Callable[[str], bool] | None
    ) -> None:
        before, self._folders = self._folders, dict(folders)
        is_filtered = admits is not None or self._admits is not None
        self._admits = admits
        for folder, recursive in folders.items():
            if is_filtered or before.get(folder) != recursive:
                self.add_folder(folder, recursive=recursive)
        for folder, recursive in before.items():
            if is_filtered or folders.get(folder) != recursive:
                self._drop_unwanted(folder)

    def reload(self, path: str) -> None:
        """Reads a file again, or all that is in a folder."""
        if os.path.isfile(path):
            self._look_at(path)
        else:
            for file in dict.fromkeys([path, *scala_files(path), *self._known_under(path)]):
                self._look_at(file)

    def _drop_unwanted(self, folder: str) -> None:
        for path in self._known_under(folder):
            if not self._is_wanted(path):
                self._look_at(path)

    def _known_under(self, folder: str) -> list[str]:
        inside = os.path.join(folder, "")
        return [path for path in self._real_paths if path.startswith(inside)]

    def _is_wanted(self, path: str) -> bool:
        if path in self._open or path in self._named:
            return True
        is_admitted = self._admits is None or self._admits(path)
        return is_admitted and self._in_folders(path) and os.path.isfile(path)

    def _in_folders(self, path: str) -> bool:
        for folder, recursive in self._folders.items():
            if path.startswith(os.path.join(folder, "")) and is_scala(path):
                steps = os.path.relpath(path, folder).split(os.sep)
                parents = list(accumulate(steps[:-1], os.path.join, initial=folder))
                if (
                    (recursive or len(steps) == 1)
                    and all(map(_is_searched, parents, steps))
                    and not any(map(os.path.islink, parents[1:]))
                ):
                    return True
        return False

    def _look_at(self, path: str) -> None:
        """Finds out which file the path stands for, if any, and reads that file again."""
        before = self._real_paths.pop(path, None)
        if before is not None:
            self._paths_of_file[before].remove(path)
        if self._is_wanted(path):
            real = self._real_paths[path] = _real_path(path)
            self._paths_of_file.setdefault(real, set()).add(path)
            self._read_once(real)
        else:
            self._store(path, None)
        if before is not None and before != self._real_paths.get(path):
            self._read_once(before)

    def _read_once(self, real: str) -> None:
        """Gives the file's text to the paths that the user asked for, or else to one of them."""
        paths = self._paths_of_file[real]
        if not paths:
            del self._paths_of_file[real]
            return
        chosen = (paths & self._open) | (paths & self._named)
        if not chosen and os.path.isfile(real):
            chosen = {real if real in paths else min(paths)}
        for path in paths - self._open:
            self._store(path, read(path) if path in chosen else None)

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


def _real_path(path: str) -> str:
    try:
        return normal_path(os.path.realpath(path)) if os.path.isabs(path) else path
    except ValueError:  # no file can have this name
        return path
