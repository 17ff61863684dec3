"""Decides random problems about words, and compares with brute force.

python -m benchmarks.random_words [systems|lemmas|mixtures|one-in-three] [--count N] [--start SEED]
"""

from __future__ import annotations

import argparse
import statistics
import sys
from collections import Counter
from functools import partial

from tests.words.comparison import compare_lemma, compare_reduction, compare_system

PROBLEMS = {
    "systems": compare_system,
    "lemmas": partial(compare_lemma, mixed=False),
    "mixtures": partial(compare_lemma, mixed=True),
    "one-in-three": compare_reduction,
}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="?", choices=PROBLEMS, default="systems")
    parser.add_argument("--count", type=int, default=5000)
    parser.add_argument("--start", type=int, default=0, help="the first seed")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be at least 1")

    results = []
    for seed in range(options.start, options.start + options.count):
        result = PROBLEMS[options.problems](seed)
        results.append(result)
        if result.faults:
            print(f"seed {seed}: {'; '.join(result.faults)}\n{result.source}", flush=True)

    verdicts = Counter(result.verdict for result in results)
    faulty = sum(bool(result.faults) for result in results)
    times = [1000 * result.seconds for result in results]
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.most_common()))
    print(f"{sum(result.families for result in results)} families, {faulty} problems with a fault")
    print(f"CPU time: median {statistics.median(times):.0f} ms, longest {max(times):.0f} ms")
    return 1 if faulty else 0


if __name__ == "__main__":
    sys.exit(main())
