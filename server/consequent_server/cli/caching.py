"""`consequent cache`: fills the cache for one shard of a run, and merges the caches of several."""

from __future__ import annotations

import sqlite3
import sys
from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from consequent.workspace.cache import FILE_NAME, Cache, cache_folder
from consequent.workspace.messages import counted
from consequent.workspace.pool import Pool
from consequent.workspace.settings import Overrides
from consequent.workspace.workspace import Workspace
from consequent_server.cli.arguments import UsageError
from consequent_server.cli.check import run_settings, spec_files
from consequent_server.cli.selection import parts
from consequent_server.cli.terminal import Terminal


def fill(paths: Sequence[str], overrides: Overrides, pool: Pool) -> int:
    """Solves the obligations of a shard's declarations, but not those that they rest on."""
    settings = run_settings(paths[0], overrides, pool)
    with Workspace(overrides, runner=pool) as workspace:
        files = spec_files(workspace, paths)
        if not all(workspace.settings(path).cache for path in files):
            raise UsageError("the cache is switched off, so there is none to fill")
        chosen = parts(map(workspace.analysis, files), settings.only, settings.shard)
        workspace.fill_cache(dict(zip(files, chosen, strict=True)))
        progress = workspace.progress
    solved = counted(progress.solved, "obligation")
    Terminal(sys.stdout).write([[f"{solved} solved, {progress.cached} in the cache already"]])
    return 0


def merge(folders: Sequence[str]) -> int:
    """Adds the outcomes of every cache in or under these folders to this user's cache."""
    own = cache_folder() / FILE_NAME
    found = [file for folder in folders for file in _caches_in(folder)]
    added = 0
    with closing(Cache(cache_folder(), b"")) as cache:  # the keys are copied as they are
        for file in found:
            try:
                added += 0 if file.resolve() == own.resolve() else cache.merge(file)
            except sqlite3.Error as error:
                raise UsageError(f"cannot merge {file} into {own}: {error}") from None
    summary = f"{counted(added, 'outcome')} added from {counted(len(found), 'cache')}"
    Terminal(sys.stdout).write([[summary]])
    return 0


def _caches_in(folder: str) -> list[Path]:
    found = sorted(Path(folder).rglob(FILE_NAME))
    if not found:
        raise UsageError(f"found no cache in {folder}: it would be a file named {FILE_NAME}")
    return found
