"""Scores the checker on files of a Stainless checkout.

    python -m benchmarks.stainless CHECKOUT [TABLE] [--match TEXT] [--jobs N] [--verbose]

TABLE has a header and tab-separated columns `path`, `expect` and `tier`. Each file is checked
alone, without overflow checks, as Stainless's own suites do. See docs/stainless.md.
"""

from __future__ import annotations

import argparse
import csv
import json
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Any

RIGHT, OPEN, WRONG = "right", "open", "WRONG"


@dataclass(frozen=True)
class Score:
    row: dict[str, str]
    mark: str
    seconds: float
    notes: list[str]


def mark(expect: str, exit_code: int, file: dict[str, Any]) -> str:
    declarations = file["declarations"]
    obligations = [each for declaration in declarations for each in declaration["obligations"]]
    verdicts = {each["verdict"] for each in (*declarations, *obligations)}
    termination = {each["verdict"] for each in obligations if each["kind"] == "termination"}
    is_right, is_wrong = {
        "valid": (exit_code == 0, "refuted" in verdicts),
        "invalid": (bool(verdicts & {"refuted", "weak"}), exit_code == 0),
        "terminating": (exit_code != 2 and termination <= {"proved"}, "refuted" in termination),
        "looping": (bool(termination - {"proved"}), exit_code == 0),
    }[expect]
    return WRONG if is_wrong else RIGHT if is_right else OPEN


def score(checkout: Path, row: dict[str, str]) -> Score:
    flags = ["--format", "json", "--no-cache", "--jobs", "1", "--no-overflow-checks"]
    flags += ["--no-termination-checks"] if row["expect"] in ("valid", "invalid") else []
    command = [sys.executable, "-m", "consequent_server", "check", str(checkout / row["path"])]
    start = time.monotonic()
    run = subprocess.run([*command, *flags], capture_output=True, encoding="utf-8", check=False)
    seconds = time.monotonic() - start
    if not run.stdout:
        return Score(row, OPEN, seconds, [run.stderr.strip()])
    (file,) = json.loads(run.stdout)["files"]
    notes = [f"line {error['line']}: {error['message']}" for error in file["errors"]]
    notes += [
        f"{declaration['name']}, line {each['line']}: {each['verdict']}: {each['message']}"
        for declaration in file["declarations"]
        for each in declaration["obligations"]
        if each["verdict"] not in ("proved", "trusted", "conditional")
    ]
    return Score(row, mark(row["expect"], run.returncode, file), seconds, notes)


def main() -> int:
    parser = argparse.ArgumentParser(description="Scores the checker on Stainless's benchmarks.")
    parser.add_argument("checkout", type=Path)
    table = Path(__file__).parent / "tables" / "stainless.tsv"
    parser.add_argument("table", type=Path, nargs="?", default=table)
    parser.add_argument("--match", default="", help="only the rows that contain this text")
    parser.add_argument("--jobs", type=int, default=2)
    parser.add_argument("--verbose", action="store_true", help="say why each file is not right")
    options = parser.parse_args()
    with options.table.open(encoding="utf-8", newline="") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    rows = [row for row in rows if options.match in "\t".join(row.values())]

    tally: dict[str, Counter[str]] = {}
    seconds = []
    with ThreadPoolExecutor(options.jobs) as pool:
        for each in pool.map(lambda row: score(options.checkout, row), rows):
            seconds.append(each.seconds)
            for group in (f"tier {each.row['tier']}", each.row["expect"]):
                tally.setdefault(group, Counter())[each.mark] += 1
            if each.mark != RIGHT:
                print(
                    f"{each.mark} ({each.row['expect']}, {each.seconds:.0f} s) {each.row['path']}"
                )
                for note in each.notes[:6] if options.verbose else ():
                    print(f"    {note}")
                sys.stdout.flush()
    for group, marks in sorted(tally.items(), key=lambda pair: ("tier" not in pair[0], pair[0])):
        share = f"{marks[RIGHT]} of {marks.total()} right ({marks[RIGHT] / marks.total():.1%})"
        print(f"{group}: {share}, {marks[WRONG]} wrong")
    if seconds:
        print(f"seconds a file: median {median(seconds):.1f}, most {max(seconds):.0f}")
    return int(any(marks[WRONG] for marks in tally.values()))


if __name__ == "__main__":
    sys.exit(main())
