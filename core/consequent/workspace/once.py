"""Checking from start to finish, for callers that follow no edits."""

from __future__ import annotations

import os
from collections.abc import Iterable

from consequent.workspace.documents import normal_path, scala_files
from consequent.workspace.pool import Runner
from consequent.workspace.report import FileReport
from consequent.workspace.settings import NO_OVERRIDES, Overrides, find_configuration
from consequent.workspace.workspace import Workspace


def gather(workspace: Workspace, paths: Iterable[str | os.PathLike[str]]) -> list[str]:
    """The files that these paths stand for: a file itself, and the spec files in a folder.

    What they may import is loaded too: the files beside them, and all that are under their
    `consequent.toml`.
    """
    found: set[str] = set()
    searched: set[tuple[str, bool]] = set()

    def search(folder: str, *, recursive: bool) -> None:
        if (folder, recursive) not in searched:
            searched.add((folder, recursive))
            workspace.add_folder(folder, recursive=recursive)

    for path in map(normal_path, paths):
        is_folder = os.path.isdir(path)
        folder = path if is_folder else os.path.dirname(path)
        search(folder, recursive=is_folder)
        if configuration := find_configuration(folder):
            search(os.path.dirname(configuration), recursive=True)
        if is_folder:
            found.update(filter(workspace.is_spec, scala_files(path)))
        else:
            workspace.add_file(path)
            found.add(path)
    return sorted(found, key=lambda path: path.split(os.sep))


def check_files(
    paths: Iterable[str | os.PathLike[str]],
    overrides: Overrides = NO_OVERRIDES,
    runner: Runner | None = None,
) -> list[FileReport]:
    """A report for each file, and for each spec file in each folder."""
    with Workspace(overrides, runner=runner) as workspace:
        files = gather(workspace, paths)
        for path in files:
            workspace.track(path)
        workspace.finish()
        return [workspace.report(path) for path in files]


def check_text(
    text: str, overrides: Overrides = NO_OVERRIDES, runner: Runner | None = None
) -> FileReport:
    path = "untitled.spec.scala"
    with Workspace(overrides, runner=runner) as workspace:
        workspace.set_text(path, text)
        workspace.track(path)
        workspace.finish()
        return workspace.report(path)
