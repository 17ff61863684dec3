"""How `check` grows with the declarations, checks and workers, and what large programs cost."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from benchmarks.large_programs import SHAPES
from benchmarks.speed import workload
from benchmarks.speed.measuring import Row, Run, check, verdicts
from benchmarks.versions import THIS_VERSION, Version


def measure(version: Version, folder: Path) -> Iterator[Row]:
    def run(functions: int, jobs: int, runs: int = 1, cache: Path | None = None) -> Run:
        path = _write(folder, workload.source(functions))
        done = check(version, path, f"--jobs={jobs}", runs=runs, cache=cache)
        assert done.status == 0, done.output
        return done

    yield Row("`check` of 100 functions", run(100, 2, runs=3).cost)
    yield Row("`check` of 1,000 functions", run(1000, 2, cache=folder / "cache").cost)
    yield Row("The same, from the cache", run(1000, 2, cache=folder / "cache").cost)
    yield Row("The same, with no cache and one worker", run(1000, 1).cost)
    for checks in (10, 100, 1000):
        done = check(version, _write(folder, workload.long_function(checks)), "--jobs=1")
        assert done.status == 0 or version is not THIS_VERSION, done.output
        yield Row(f"One function with {checks:,} checks", done.cost)


def measure_large_programs(version: Version, folder: Path) -> Iterator[Row]:
    sizes = [(name, shape.size) for name, shape in SHAPES.items()]
    for name, size in (*sizes, ("long counterexample", 10)):
        run = check(version, _write(folder, SHAPES[name].source(size)))
        found = verdicts(run)[-2:]
        is_right = found == [("good", "proved"), ("bad", "refuted")]
        assert is_right or version is not THIS_VERSION, name
        yield Row(f"{name.capitalize()}, {size:,}", run.cost if is_right else "not answered")


def _write(folder: Path, text: str) -> Path:
    path = folder / "program.scala"
    path.write_text(text, encoding="utf-8")
    return path
