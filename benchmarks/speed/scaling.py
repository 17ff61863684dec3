"""How `check` grows with the declarations and the workers, and what large programs cost."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from benchmarks.large_programs import SHAPES
from benchmarks.speed import workload
from benchmarks.speed.measuring import Row, check, duration, verdicts


def measure(folder: Path) -> Iterator[Row]:
    def seconds(functions: int, jobs: int, runs: int) -> float:
        run = check(_write(folder, workload.source(functions)), f"--jobs={jobs}", runs=runs)
        assert run.status == 0, run.output
        return run.seconds

    small, large, alone = seconds(100, 2, 3), seconds(1000, 2, 1), seconds(1000, 1, 1)
    result = f"{duration(small)} and {duration(large)}: {large / small:.1f} times"
    yield Row("`check` of 100 and of 1,000 functions", result, "12 times", large <= 12 * small)
    result = f"{duration(alone)} and {duration(large)}: {alone / large:.2f} times"
    yield Row("1,000 functions, one worker and two", result, "1.7 times", alone >= 1.7 * large)


def measure_large_programs(folder: Path) -> Iterator[Row]:
    sizes = [(name, shape.size) for name, shape in SHAPES.items()]
    for name, size in (*sizes, ("long counterexample", 10)):
        run = check(_write(folder, SHAPES[name].source(size)))
        assert verdicts(run)[-2:] == [("good", "proved"), ("bad", "refuted")], name
        yield Row(f"{name.capitalize()}, {size:,}", duration(run.seconds))


def _write(folder: Path, text: str) -> Path:
    path = folder / "program.scala"
    path.write_text(text, encoding="utf-8")
    return path
