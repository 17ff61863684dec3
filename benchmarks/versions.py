"""Versions of the checker, so that a benchmark can measure another commit in the same run."""

from __future__ import annotations

import io
import os
import subprocess
import sys
import tarfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Version:
    """A checkout of this repository."""

    name: str
    root: Path

    @property
    def environment(self) -> dict[str, str]:
        """That of a Python process which imports this version."""
        path = os.pathsep.join(str(self.root / part) for part in ("core", "server"))
        return {**os.environ, "PYTHONPATH": path}


THIS_VERSION = Version("This checkout", ROOT)


def other_version(name: str, scratch: Path) -> Version:
    """A folder, or else a commit, which is written out and compiled under `scratch`."""
    if Path(name).is_dir():
        return Version(name, Path(name).resolve())
    folder = scratch / "other"
    archive = subprocess.check_output(["git", "archive", name], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    compiler = [sys.executable, "-m", "compileall", "-q", "core", "server"]
    subprocess.run(compiler, cwd=folder, check=True)
    return Version(name, folder)
