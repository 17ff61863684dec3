"""Checking from start to finish, for callers that follow no edits."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable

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


def gather(
    workspace: Workspace,
    paths: Iterable[str | os.PathLike[str]],
    admits: Callable[[str], bool] | None = None,
) -> list[str]:
    """Loads and lists what these paths stand for: a file itself, and a folder's spec files.

    A file that has several paths is listed once. In folders, only what `admits` accepts counts.
    """
    normal = [normal_path(path) for path in paths]
    workspace.set_folders(import_folders(normal), admits)
    folders = [path for path in normal if os.path.isdir(path)]
    found = _by_file(path for path in normal if path not in folders)
    for path in found.values():
        workspace.add_file(path)
    listed = {path for folder in folders for path in scala_files(folder, strict=True)}
    # The workspace may know a file by a path outside these folders.
    known = _by_file(filter(workspace.is_spec, workspace.project.paths()))
    for real, path in _by_file(filter(admits, sorted(listed))).items():
        if real in known and real not in found:
            found[real] = known[real] if known[real] in listed else path
            workspace.add_file(found[real])
    return sorted(found.values(), key=lambda path: path.split(os.sep))


def _by_file(paths: Iterable[str]) -> dict[str, str]:
    """One of these paths for each real path."""
    return {os.path.realpath(path): path for path in paths}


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
