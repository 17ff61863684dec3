"""Prints a Markdown table of the figures: python -m benchmarks.speed [PART…]"""

from __future__ import annotations

import argparse
import os
import platform
import tempfile
from pathlib import Path

from benchmarks.speed import editing, peers, scaling, solving

_PARTS = {
    "editing": editing.measure,
    "cold-start": peers.measure_cold_start,
    "tasks": peers.measure_tasks,
    "formulas": solving.measure_formulas,
    "obligations": solving.measure_obligations,
    "scaling": scaling.measure,
    "large-programs": scaling.measure_large_programs,
}
_MET = {True: "yes", False: "**no**", None: ""}


def main() -> None:
    parser = argparse.ArgumentParser(description="Measures Consequent and its peers.")
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(_PARTS))
    parts = parser.parse_args().parts or list(_PARTS)
    if unknown := [part for part in parts if part not in _PARTS]:
        parser.error(f"there is no part {unknown[0]}: choose from {', '.join(_PARTS)}")
    print(f"{platform.platform()}, {os.cpu_count()} cores, Python {platform.python_version()}\n")
    print("| Work | Result | Target | Met |\n| --- | --- | --- | --- |")
    for part in parts:
        with tempfile.TemporaryDirectory() as folder:
            for row in _PARTS[part](Path(folder)):
                cells = (row.work, row.result, row.target, _MET[row.is_met])
                print(f"| {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
