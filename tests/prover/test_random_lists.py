"""A seeded part of `benchmarks/random_lists.py`."""

import pytest

from benchmarks.list_formulas import random_formula
from benchmarks.random_lists import ask_cvc5, try_formula
from consequent.vcgen.outcome import Verdict


@pytest.mark.parametrize("start", range(0, 200, 50))
def test_the_whole_grammar_agrees_with_brute_force(start):
    trials = {seed: try_formula(random_formula(seed), 400) for seed in range(start, start + 50)}
    assert {seed: trial.fault for seed, trial in trials.items() if trial.fault} == {}
    assert {trial.verdict for trial in trials.values()} == {Verdict.PROVED, Verdict.REFUTED}


@pytest.mark.parametrize("grammar", ["suffixes", "sets"])
def test_cvc5_agrees(grammar):
    answers = []
    for seed in range(30):
        formula = random_formula(seed, grammar)
        trial, is_satisfiable = try_formula(formula, 400), ask_cvc5(formula.smt(), 2)
        assert not trial.fault
        assert is_satisfiable in (None, trial.verdict is Verdict.REFUTED), formula.lemma("lemma")
        answers.append(is_satisfiable)
    assert {True, False} <= set(answers)
