"""What all the benchmarks share."""

from __future__ import annotations

import json
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).parents[2]
CONSEQUENT = (sys.executable, "-m", "consequent_server")


class Row(NamedTuple):
    work: str
    result: str
    target: str = ""
    is_met: bool | None = None  # None without a target, or without the peer that sets it


class Run(NamedTuple):
    seconds: float
    status: int
    output: str


def timed(*command: str | Path) -> Run:
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return Run(time.perf_counter() - start, done.returncode, done.stdout)


def median_run(count: int, *command: str | Path) -> Run:
    return sorted(timed(*command) for _ in range(count))[count // 2]


def check(path: Path, *flags: str, runs: int = 1) -> Run:
    return median_run(runs, *CONSEQUENT, "check", path, "--no-cache", "--format=json", *flags)


def verdicts(run: Run) -> list[tuple[str, str]]:
    """Each declaration's name and verdict."""
    files = json.loads(run.output)["files"]
    return [(it["name"], it["verdict"]) for file in files for it in file["declarations"]]


def percentile(values: Sequence[float], percent: int) -> float:
    return sorted(values)[min(len(values) * percent // 100, len(values) - 1)]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.0f} ms" if seconds < 1 else f"{seconds:.2f} s"
