"""Prints a Markdown table of the figures: python -m benchmarks.speed [PART…] [--against COMMIT]"""

from __future__ import annotations

import argparse
import os
import platform
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from itertools import zip_longest
from pathlib import Path

from benchmarks.speed import editing, peers, scaling, solving
from benchmarks.speed.measuring import Row
from benchmarks.versions import THIS_VERSION, Version, other_version

# These start the checker as a process, so they can measure any version of it.
_WHOLE_PROCESS: dict[str, Callable[[Version, Path], Iterator[Row]]] = {
    "editing": editing.measure,
    "cold-start": peers.measure_cold_start,
    "tasks": peers.measure_tasks,
    "scaling": scaling.measure,
    "large-programs": scaling.measure_large_programs,
}
# These call the solver's own functions, so another version runs its own copy of them.
_IN_PROCESS: dict[str, Callable[[], Iterator[Row]]] = {
    "formulas": solving.measure_formulas,
    "obligations": solving.measure_obligations,
}
_PEERS: dict[str, Callable[[Path], Iterator[Row]]] = {
    "cold-start": peers.measure_their_cold_start,
    "tasks": peers.measure_their_tasks,
}
_PARTS = [*_WHOLE_PROCESS, *_IN_PROCESS]


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures Consequent and its peers.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(_PARTS))
    parser.add_argument("--against", metavar="COMMIT", help="or a folder: measure that version too")
    options = parser.parse_args()
    if unknown := [part for part in options.parts if part not in _PARTS]:
        parser.error(f"there is no part {unknown[0]}: choose from {', '.join(_PARTS)}")
    with tempfile.TemporaryDirectory() as scratch:
        versions = [THIS_VERSION]
        try:
            versions += [other_version(options.against, Path(scratch))] if options.against else []
        except subprocess.CalledProcessError:
            parser.error(f"{options.against} is neither a folder nor a commit")
        python = platform.python_version()
        print(f"{platform.platform()}, {os.cpu_count()} cores, Python {python}\n")
        _print(["Work", *(it.name for it in versions)])
        _print(["---"] * (1 + len(versions)))
        for part in options.parts or _PARTS:
            _measure(part, versions, scratch)


def _measure(part: str, versions: Sequence[Version], scratch: str) -> None:
    """The versions take turns row by row, so that a change in load hits them alike."""
    columns = [_rows(part, it, Path(tempfile.mkdtemp(dir=scratch))) for it in versions]
    for rows in zip_longest(*columns, fillvalue=Row("", "")):
        work = rows[0].work
        _print([work, *(it.result if it.work == work else ": ".join(it) for it in rows)])
    for row in _PEERS[part](Path(tempfile.mkdtemp(dir=scratch))) if part in _PEERS else ():
        _print([*row, *[""] * (len(versions) - 1)])


def _rows(part: str, version: Version, folder: Path) -> Iterator[Row]:
    if part in _WHOLE_PROCESS:
        yield from _WHOLE_PROCESS[part](version, folder)
    elif version is THIS_VERSION:
        yield from _IN_PROCESS[part]()
    else:
        command = [sys.executable, "-m", "benchmarks.speed", part]
        table = subprocess.check_output(
            command, cwd=version.root, env=version.environment, encoding="utf-8"
        )
        for line in [it for it in table.splitlines() if it.startswith("|")][2:]:
            yield Row(*(cell.strip() for cell in line.split("|")[1:3]))


def _print(cells: Sequence[str]) -> None:
    print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
