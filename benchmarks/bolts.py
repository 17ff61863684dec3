"""Scores the checker on the projects of a checkout of Bolts, and compares its CPU time.

    python -m benchmarks.bolts CHECKOUT [TABLE] [--match TEXT]... [--against COMMIT] [--warm]

TABLE has a header and tab-separated columns `project`, `size`, `overflow_checks` and `files`.
Stainless verifies every project, so the right answer is exit status 0, and `refuted` is wrong.
The CPU time and memory of a run include its workers. This needs a Unix.
"""

from __future__ import annotations

import argparse
import csv
import json
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from benchmarks.versions import THIS_VERSION, Version, other_version

PASSING = ("proved", "trusted")


@dataclass(frozen=True)
class Project:
    name: str
    size: str
    arguments: tuple[str, ...]  # of `consequent check`


@dataclass(frozen=True)
class Measurement:
    status: int  # negative if the time limit ended the run
    seconds: float
    cpu_seconds: float
    megabytes: float  # of the largest process
    verdicts: Counter[str]  # of the obligations
    failures: tuple[str, ...]

    def __str__(self) -> str:
        ending = "out of time" if self.status < 0 else f"exit {self.status}"
        counts = "".join(f", {count} {name}" for name, count in self.verdicts.most_common())
        costs = f"{self.cpu_seconds:.1f} s of CPU in {self.seconds:.1f} s, {self.megabytes:.0f} MB"
        return f"{ending}{counts}; {costs}"


def read_projects(checkout: Path, table: Path) -> list[Project]:
    with table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    projects = []
    for row in rows:
        folder = checkout.resolve() / row["project"]
        listed = [folder / name for name in row["files"].split() if name.endswith(".scala")]
        files = map(str, listed or sorted(folder.rglob("*.scala")))
        flags = ["--no-overflow-checks"] if row["overflow_checks"] == "no" else []
        projects.append(Project(row["project"], row["size"], (*files, *flags)))
    return projects


def measure(version: Version, arguments: list[str], cache: str, limit: float) -> Measurement:
    command = [sys.executable, "-P", "-m", "consequent_server", "check", "--format", "json"]
    environment = {**version.environment, "CONSEQUENT_CACHE_DIR": cache}
    start = time.monotonic()
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([*command, *arguments], stdout=output, env=environment)
        # Interrupted, it waits for its workers, so that their time is counted.
        timer = threading.Timer(limit, os.kill, [process.pid, signal.SIGINT])
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        timer.cancel()
        seconds = time.monotonic() - start
        output.seek(0)
        verdicts, failures = read_report(output.read())
    return Measurement(
        -1 if seconds >= limit else process.returncode,
        seconds,
        usage.ru_utime + usage.ru_stime,
        usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10),
        verdicts,
        failures,
    )


def read_report(output: bytes) -> tuple[Counter[str], tuple[str, ...]]:
    verdicts: Counter[str] = Counter()
    failures = []
    for file in json.loads(output)["files"] if output.endswith(b"}\n") else ():
        obligations = [it for each in file["declarations"] for it in each["obligations"]]
        verdicts.update(it["verdict"] for it in obligations)
        failures += [
            f"{Path(file['path']).name}:{it['line']}: {it['verdict']}: {it['message']}"
            for it in (*file["errors"], *obligations)
            if it["verdict"] not in (*PASSING, "conditional")
        ]
    return verdicts, tuple(failures)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description="Scores the checker on the projects of Bolts.")
    parser.add_argument("checkout", type=Path)
    table = Path(__file__).parent / "tables" / "bolts.tsv"
    parser.add_argument("table", type=Path, nargs="?", default=table)
    parser.add_argument("--match", action="append", help="only projects with this in their name")
    parser.add_argument("--size", choices=("ordinary", "huge"), default="ordinary")
    parser.add_argument("--jobs", default="2", help="workers of each run (default: 2)")
    parser.add_argument("--limit", type=float, default=150, help="seconds a run (default: 150)")
    parser.add_argument("--against", metavar="COMMIT", help="or a folder: run that version too")
    parser.add_argument("--warm", action="store_true", help="run again, from the cache")
    parser.add_argument("--verbose", action="store_true", help="list what is not proved")
    return parser.parse_args()


def main() -> int:
    options = parse_options()
    projects = [
        it
        for it in read_projects(options.checkout, options.table)
        if it.size == options.size and any(text in it.name for text in options.match or [""])
    ]
    ours: list[Measurement] = []
    theirs: list[Measurement] = []
    with tempfile.TemporaryDirectory() as scratch:
        other = options.against and other_version(options.against, Path(scratch))
        for project in projects:
            arguments = [*project.arguments, "--jobs", options.jobs]
            cache = tempfile.mkdtemp(dir=scratch)
            ours.append(measure(THIS_VERSION, arguments, cache, options.limit))
            print(f"{project.name}: {ours[-1]}", flush=True)
            for failure in ours[-1].failures if options.verbose else ():
                print(f"    {failure}")
            if options.warm:
                warm = measure(THIS_VERSION, arguments, cache, options.limit)
                print(f"  from the cache: {warm}")
            if other:
                cache = tempfile.mkdtemp(dir=scratch)
                theirs.append(measure(other, arguments, cache, options.limit))
                print(f"  {options.against}: {theirs[-1]}", flush=True)
    verdicts = sum((it.verdicts for it in ours), Counter[str]())
    print(f"{sum(it.status == 0 for it in ours)} of {len(ours)} projects exit 0")
    passing = sum(verdicts[name] for name in PASSING)
    print(f"{passing} of {verdicts.total()} obligations pass, {verdicts['refuted']} are refuted")
    if theirs:
        new, old = (sum(it.cpu_seconds for it in runs) for runs in (ours, theirs))
        print(f"CPU time: {new:.1f} s against {old:.1f} s, or {new / old:.2f} times")
    return int(verdicts["refuted"] > 0)


if __name__ == "__main__":
    sys.exit(main())
