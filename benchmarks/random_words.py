"""Solves random simple systems of word equations, and compares with brute force.

python -m benchmarks.random_words [--count N] [--start SEED] [--clauses N]
"""

from __future__ import annotations

import argparse
import statistics
import sys
from collections import Counter

from tests.words.comparison import compare_system, one_in_three, timed_solve
from tests.words.random_systems import random_system


def run_systems(seeds: range) -> int:
    verdicts: Counter[str] = Counter()
    seconds, families, faulty = [], 0, 0
    for seed in seeds:
        result = compare_system(seed)
        verdicts[result.verdict] += 1
        seconds.append(result.seconds)
        families += result.families
        if result.faults:
            faulty += 1
            print(
                f"seed {seed}: {'; '.join(result.faults)}\n{random_system(seed).source()}",
                flush=True,
            )
    print(f"{len(seeds)} systems: {dict(verdicts)}, {families} families, {faulty} with a fault")
    print(_timings(seconds))
    return faulty


def run_reduction(seeds: range, clauses: int) -> int:
    verdicts: Counter[str] = Counter()
    seconds, faulty = [], 0
    for seed in seeds:
        source, assignments = one_in_three(seed, clauses)
        report, taken = timed_solve(source)
        verdicts[str(report.verdict)] += 1
        seconds.append(taken)
        is_listed = report.outcome.solutions is not None and report.outcome.solutions.complete
        if str(report.verdict) != ("solvable" if assignments else "unsolvable") or (
            is_listed and len(report.families) != assignments
        ):
            faulty += 1
            print(f"seed {seed}: {report.verdict}, with {assignments} assignments", flush=True)
    print(f"{len(seeds)} instances of {clauses} clauses: {dict(verdicts)}, {faulty} with a fault")
    print(_timings(seconds))
    return faulty


def _timings(seconds: list[float]) -> str:
    median, longest = statistics.median(seconds), max(seconds)
    return f"CPU time: median {median * 1000:.0f} ms, longest {longest * 1000:.0f} ms"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--start", type=int, default=0, help="the first seed")
    parser.add_argument(
        "--clauses", type=int, help="solve 1-in-3-SAT instances of this size instead"
    )
    options = parser.parse_args()
    if options.count < 1 or (options.clauses is not None and options.clauses < 3):
        parser.error("--count must be at least 1, and --clauses at least 3")
    seeds = range(options.start, options.start + options.count)
    faulty = (
        run_systems(seeds) if options.clauses is None else run_reduction(seeds, options.clauses)
    )
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
