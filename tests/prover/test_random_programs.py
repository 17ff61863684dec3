"""A seeded part of `benchmarks/random_programs.py`."""

from collections import Counter
from dataclasses import replace

import pytest

from benchmarks.program_generator import random_program
from benchmarks.random_programs import try_program


@pytest.mark.parametrize("start", [0, 10])
def test_verdicts_agree_with_plain_python(start):
    trials = {seed: try_program(random_program(seed), 100) for seed in range(start, start + 10)}
    assert {seed: trial.faults for seed, trial in trials.items() if trial.faults} == {}
    verdicts = sum((trial.verdicts for trial in trials.values()), Counter())
    assert verdicts["proved"] and verdicts["refuted"]


def test_a_checker_that_misreads_the_source_is_caught():
    programs = (random_program(seed) for seed in range(20))
    misread = (replace(it, text=it.text.replace(" != ", " == ")) for it in programs)
    assert any(try_program(program, 100).faults for program in misread)
