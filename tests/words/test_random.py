"""A quick part of benchmarks/random_words.py."""

from collections import Counter

import pytest

from tests.words.comparison import compare_lemma, compare_reduction, compare_system


def verdicts_without_faults(compare, seeds):
    results = {seed: compare(seed) for seed in seeds}
    assert {seed: result.faults for seed, result in results.items() if result.faults} == {}
    return Counter(result.verdict for result in results.values())


def test_families_hold_exactly_the_brute_force_solutions():
    verdicts = verdicts_without_faults(compare_system, range(100))
    assert min(verdicts["solvable"], verdicts["unsolvable"]) > 30


@pytest.mark.parametrize("mixed", [False, True], ids=["decidable", "mixed"])
def test_no_proof_that_brute_force_refutes(mixed):
    verdicts = verdicts_without_faults(lambda seed: compare_lemma(seed, mixed=mixed), range(40))
    assert min(verdicts["proved"], verdicts["refuted"]) >= 8


def test_one_in_three_with_twenty_clauses():
    assert verdicts_without_faults(compare_reduction, range(4)).keys() == {"solvable", "unsolvable"}
