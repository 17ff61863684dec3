"""What all the benchmarks share."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.versions import Version

CONSEQUENT = (sys.executable, "-P", "-m", "consequent_server")


class Row(NamedTuple):
    work: str
    result: str


class Run(NamedTuple):
    seconds: float
    cpu_seconds: float  # with those of its workers; Windows does not tell
    status: int
    output: str

    @property
    def cost(self) -> str:
        return f"{duration(self.seconds)} ({duration(self.cpu_seconds)} of CPU)"


def timed(*command: str | Path, environment: Mapping[str, str] | None = None) -> Run:
    start, before = time.perf_counter(), _cpu_seconds_of_children()
    done = subprocess.run(command, capture_output=True, text=True, check=False, env=environment)
    seconds = time.perf_counter() - start
    return Run(seconds, _cpu_seconds_of_children() - before, done.returncode, done.stdout)


def _cpu_seconds_of_children() -> float:
    times = os.times()
    return times.children_user + times.children_system


def median_run(
    count: int, *command: str | Path, environment: Mapping[str, str] | None = None
) -> Run:
    return sorted(timed(*command, environment=environment) for _ in range(count))[count // 2]


def check(
    version: Version, path: Path, *flags: str, runs: int = 1, cache: Path | None = None
) -> Run:
    """A whole `consequent check`. Unless it is given a `cache`, it uses none."""
    environment = version.environment
    if cache is None:
        flags += ("--no-cache",)
    else:
        environment["CONSEQUENT_CACHE_DIR"] = str(cache)
    command = (*CONSEQUENT, "check", path, "--format=json", *flags)
    return median_run(runs, *command, environment=environment)


def verdicts(run: Run) -> list[tuple[str, str]]:
    """Each declaration's name and verdict."""
    files = json.loads(run.output)["files"]
    return [(it["name"], it["verdict"]) for file in files for it in file["declarations"]]


def percentile(values: Sequence[float], percent: int) -> float:
    return sorted(values)[min(len(values) * percent // 100, len(values) - 1)]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"
