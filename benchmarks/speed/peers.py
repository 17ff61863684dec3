"""The 15 tasks of benchmarks/peers, beside Dafny and Why3. A peer gets its best formulation."""

from __future__ import annotations

import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from benchmarks.speed.measuring import Row, Run, check, duration, median_run, timed, verdicts
from benchmarks.versions import ROOT, Version

_TASKS = ROOT / "benchmarks" / "peers"
_OURS = sorted((_TASKS / "consequent").glob("*.scala"))
_FALSE = {path.stem for path in _OURS if "// expect: refuted" in path.read_text(encoding="utf-8")}
_TRUE = [path.stem for path in _OURS if path.stem not in _FALSE]
_SECONDS_PER_GOAL = 2
_RUNS = 5
_DAFNY = ("dafny", "/compile:0", f"/timeLimit:{_SECONDS_PER_GOAL}")


class Score(NamedTuple):
    peer: str
    proved: list[str]
    seconds: float  # for one run on just those


def measure_cold_start(version: Version, _folder: Path) -> Iterator[Row]:
    run = check(version, _OURS[0], runs=2 * _RUNS + 1)
    assert verdicts(run) == [("task", "proved")]
    yield Row("Cold `check` of `drop`", run.cost)


def measure_their_cold_start(_folder: Path) -> Iterator[Row]:
    if shutil.which("dafny"):
        runs = [median_run(_RUNS, *_DAFNY, path) for path in _formulations("dafny", _TRUE[0])]
        yield Row("Dafny, on `drop`", duration(min(filter(_dafny_proves, runs)).seconds))
    else:
        yield Row("Dafny", "skipped: it is not installed")


def measure_tasks(version: Version, _folder: Path) -> Iterator[Row]:
    run = check(version, _TASKS / "consequent", runs=_RUNS)
    expected = ["refuted" if path.stem in _FALSE else "proved" for path in _OURS]
    found = [verdict for name, verdict in verdicts(run) if name == "task"]
    right = sum(a == b for a, b in zip(found, expected, strict=True))
    yield Row("The 15 tasks, in one run", f"{right} answered in {run.cost}")


def measure_their_tasks(folder: Path) -> Iterator[Row]:
    for name, scores in (("dafny", _dafny), ("why3", _why3)):
        if not shutil.which(name):
            yield Row(name.capitalize(), "skipped: it is not installed")
            continue
        for peer, proved, seconds in scores(folder):
            numbers = ", ".join(task[:2] for task in proved)
            result = f"proves {len(proved)} of {len(_TRUE)} ({numbers}) in {duration(seconds)}"
            yield Row(peer, result)


def _formulations(peer: str, task: str) -> list[Path]:
    return sorted((_TASKS / peer).glob(f"{task}.*"))


def _dafny_proves(run: Run) -> bool:
    return re.search(r"finished with [1-9]\d* verified, 0 errors$", run.output, re.M) is not None


def _dafny(folder: Path) -> Iterator[Score]:
    best: dict[str, str] = {}
    for task in _TRUE:
        runs = sorted((timed(*_DAFNY, path), path) for path in _formulations("dafny", task))
        if proofs := [path for run, path in runs if _dafny_proves(run)]:
            best[task] = f"module Task{task[:2]} {{\n{proofs[0].read_text(encoding='utf-8')}}}\n"
    together = folder / "proved.dfy"
    together.write_text("".join(best.values()), encoding="utf-8")
    run = median_run(_RUNS, *_DAFNY, together)
    assert _dafny_proves(run), run.output
    yield Score(run.output.splitlines()[0], list(best), run.seconds)


def _why3(folder: Path) -> Iterator[Score]:
    why3 = ("why3", f"--config={folder / 'why3.conf'}")
    timed(*why3, "config", "detect")
    version = timed("why3", "--version").output.split()[-1]
    provers = timed(*why3, "config", "list-provers").output.splitlines()
    for prover in (it for it in provers if "(" not in it):  # the others are variants of these
        choice = f"--prover={prover.split()[0].lower()}"
        prove = (*why3, "prove", choice, f"--timelimit={_SECONDS_PER_GOAL}", "-a", "split_vc")
        best: dict[str, Path] = {}
        for task in _TRUE:
            runs = sorted((timed(*prove, path), path) for path in _formulations("why3", task))
            if proofs := [path for run, path in runs if run.status == 0]:
                best[task] = proofs[0]
        run = median_run(_RUNS, *prove, *best.values())
        yield Score(f"Why3 {version} with {prover}", list(best), run.seconds)
