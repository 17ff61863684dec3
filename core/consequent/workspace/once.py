"""Checking from start to finish, for callers that follow no edits."""

from __future__ import annotations

import os
from collections.abc import Iterable

from consequent.workspace.documents import normal_path, scala_files
from consequent.workspace.pool import Runner
from consequent.workspace.report import FileReport
from consequent.workspace.settings import NO_OVERRIDES, Overrides, find_configuration
from consequent.workspace.workspace import Workspace


def folder_of(path: str) -> str:
    return path if os.path.isdir(path) else os.path.dirname(path)


def import_folders(paths: Iterable[str]) -> dict[str, bool]:
    """Where the files at these paths can import from, and whether subfolders count.

    That is the files beside them, and all that are under their `consequent.toml`.
    """
    folders: dict[str, bool] = {}
    for path in paths:
        folder = folder_of(path)
        folders[folder] = folder == path or folders.get(folder, False)
    for configuration in filter(None, map(find_configuration, list(folders))):
        folders[os.path.dirname(configuration)] = True
    return folders


def gather(workspace: Workspace, paths: Iterable[str | os.PathLike[str]]) -> list[str]:
    """Loads and lists what these paths stand for: a file itself, and a folder's spec files."""
    normal = [normal_path(path) for path in paths]
    for folder, recursive in import_folders(normal).items():
        workspace.add_folder(folder, recursive=recursive)
    found: set[str] = set()
    for path in normal:
        if os.path.isdir(path):
            found.update(filter(workspace.is_spec, scala_files(path, strict=True)))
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
