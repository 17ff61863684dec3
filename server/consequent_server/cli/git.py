"""The files that Git tracks, for `check --tracked-only`."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Callable

from consequent_server.cli.arguments import UsageError


def tracked_files() -> Callable[[str], bool]:
    """A test for the paths in the index of the current folder's repository."""
    command = ["git", "ls-files", "-z", "--recurse-submodules", "--", ":/"]
    try:
        done = subprocess.run(command, capture_output=True, check=False)
    except OSError as error:
        raise UsageError(f"--tracked-only cannot run git: {error.strerror}") from None
    if done.returncode:
        reason = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise UsageError(f"--tracked-only needs a Git repository ({reason})")
    tracked = {os.path.abspath(os.fsdecode(name)) for name in done.stdout.split(b"\0") if name}

    def is_tracked(path: str) -> bool:
        # The folder may be reached through a link. A file that is a link is tracked as one.
        folder, name = os.path.split(path)
        return path in tracked or os.path.join(os.path.realpath(folder), name) in tracked

    return is_tracked
