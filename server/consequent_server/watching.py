"""Follows the Scala files and the `consequent.toml` files of some folders, on a thread.

The system's events only say when to look. What has changed is then found by comparing the files'
stamps with those from before, because events leave out the files in a folder that has moved, and
the links to a file that has changed.
"""

from __future__ import annotations

import logging
import os
import sys
import threading
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from dataclasses import field
from pathlib import PurePath
from typing import NamedTuple

import watchfiles

from consequent import tuning
from consequent.records import record
from consequent.workspace.documents import is_scala, searched_folders
from consequent.workspace.settings import CONFIGURATION_NAME, find_configuration

_log = logging.getLogger(__name__)

# Linux watches each folder by itself anyway, so naming them spares those that are not searched.
# Other systems watch a tree at once, and Windows cannot move a folder with a watched one inside.
_WATCHES_TREES = sys.platform != "linux"


class _Stamp(NamedTuple):
    inode: int
    size: int
    changed_at: int
    link_target: str | None


@record(frozen=False)
class _Survey:
    """What is on disk at one moment."""

    files: dict[str, _Stamp] = field(default_factory=dict)
    searched: set[str] = field(default_factory=set)  # folders
    # The paths outside those that matter: their parents, settings, and where links lead.
    outside: set[str] = field(default_factory=set)
    watched: dict[str, int] = field(default_factory=dict)  # folders, each with its inode

    def concerns(self, path: str) -> bool:
        if path in self.outside or path in self.searched:
            return True
        folder, name = os.path.split(path)
        return folder in self.searched and (
            is_scala(name) or name == CONFIGURATION_NAME or os.path.isdir(path)
        )


class Watcher:
    """Calls `on_change`, on its own thread, with the files that may have changed."""

    def __init__(self, on_change: Callable[[set[str]], None], folders: Mapping[str, bool]) -> None:
        """Each folder says whether its subfolders count. Only later changes in them are news."""
        self._on_change = on_change
        self._lock = threading.Lock()
        self._folders = folders
        self._unconfirmed: set[str] = set()
        self._survey = _take_survey(folders)
        self._restart = threading.Event()
        self._closed = False
        self._thread = threading.Thread(target=self._run, name="watcher", daemon=True)
        self._thread.start()

    def watch(self, folders: Mapping[str, bool], known: Iterable[str] = ()) -> None:
        """Replaces the folders. All files in a new one are reported, since they may have changed.

        `known` are the files that have been read, and may have gone before watching starts.
        """
        with self._lock:
            self._folders = dict(folders)
            self._unconfirmed.update(known)
            self._restart.set()

    def close(self) -> None:
        self._closed = True
        self._restart.set()
        # Python cannot shut down safely while a thread is inside watchfiles.
        self._thread.join(tuning.WATCHER_RETRY_SECONDS)

    def _run(self) -> None:
        while True:
            with self._lock:
                self._restart.clear()
                folders, known, self._unconfirmed = self._folders, self._unconfirmed, set()
            if self._closed:
                return
            self._compare(folders, (), known)
            try:
                self._follow(folders)
            except FileNotFoundError:
                self._restart.wait(tuning.WATCHER_STEP_MILLISECONDS / 1000)
            except (OSError, RuntimeError, UnicodeError) as error:
                # Such as the limit on watches. Starting again and again amounts to polling.
                _log.info("cannot watch for changes: %s", error)
                self._restart.wait(tuning.WATCHER_RETRY_SECONDS)

    def _follow(self, folders: Mapping[str, bool]) -> None:
        """Returns when other folders must be watched."""
        watched = self._survey.watched
        if not watched:
            self._restart.wait(tuning.WATCHER_RETRY_SECONDS)
            return
        batches = watchfiles.watch(
            *watched,
            watch_filter=None,
            debounce=tuning.WATCHER_GATHER_MILLISECONDS,
            step=tuning.WATCHER_STEP_MILLISECONDS,
            stop_event=self._restart,
            rust_timeout=tuning.WATCHER_GATHER_MILLISECONDS,
            yield_on_timeout=True,
            recursive=_WATCHES_TREES,
            ignore_permission_denied=True,
        )
        for number, batch in enumerate(batches):
            touched = {path for _, path in batch if self._survey.concerns(path)}
            # The first look finds what happened before the system began to watch.
            if touched or number == 0:
                self._compare(folders, touched)
                # A folder that is deleted and made again can have its old inode, but no watch.
                gone = (path for change, path in batch if change is watchfiles.Change.deleted)
                if self._survey.watched != watched or any(path in watched for path in gone):
                    return

    def _compare(
        self, folders: Mapping[str, bool], touched: Collection[str], known: Iterable[str] = ()
    ) -> None:
        before, self._survey = self._survey, _take_survey(folders)
        files = self._survey.files
        changed = {path for path, _ in before.files.items() ^ files.items()}
        changed.update(path for path in known if path not in files)
        # Two writes within one tick of the clock can leave the same stamp.
        changed.update(p for p, it in files.items() if p in touched or it.link_target in touched)
        if changed:
            self._on_change(changed)


def _take_survey(folders: Mapping[str, bool]) -> _Survey:
    survey = _Survey()
    paths: set[str] = set()
    for root, recursive in folders.items():
        for folder, scala_paths in searched_folders(root, recursive=recursive):
            survey.searched.add(folder)
            paths.update(scala_paths, [os.path.join(folder, CONFIGURATION_NAME)])
        paths.update(filter(None, [find_configuration(root)]))
        above = list(map(str, PurePath(root).parents))
        survey.outside.update([root], above, (os.path.join(it, CONFIGURATION_NAME) for it in above))
    targets = set()
    for path in paths:
        target = os.path.realpath(path) if os.path.islink(path) else None
        if target is not None:
            targets.add(os.path.dirname(target))
            survey.outside.update([target], map(str, PurePath(target).parents))
        with suppress(OSError):
            status = os.stat(path)
            changed_at = max(status.st_mtime_ns, status.st_ctime_ns)
            survey.files[path] = _Stamp(status.st_ino, status.st_size, changed_at, target)
    if _WATCHES_TREES:
        wanted = {*folders, *(targets - survey.searched)}
    else:
        wanted = survey.searched | set(map(os.path.dirname, survey.outside))
    for folder in wanted:
        if os.access(folder, os.R_OK):
            with suppress(OSError):
                survey.watched[folder] = os.stat(folder).st_ino
    return survey
