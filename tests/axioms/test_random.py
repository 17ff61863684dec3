"""Verdicts on random axioms, against concrete functions and against all instances in a window."""

from itertools import islice, product
from random import Random

import z3

from consequent.ir.program import bare_name
from tests.axioms.random_axioms import CONCRETE, random_axiom, random_lemma, source
from tests.checking import check, declaration

WIDE, NARROW, INPUTS = range(-9, 10), range(-5, 6), range(-3, 4)


def holds(statement, functions, window):
    return all(statement.instances(functions, window))


def true_axioms(random, functions):
    candidates = dict.fromkeys(random_axiom(random) for _ in range(200))
    return [it for it in candidates if holds(it, functions, WIDE)][: random.randint(1, 4)]


def outcome_of(report, name):
    (obligation,) = declaration(report, name).obligations
    return obligation.outcome


def extends_to_the_window(axioms, calls):
    """What any functions that satisfy the axioms must allow."""
    functions = {name: z3.Function(name, z3.IntSort(), z3.IntSort()) for name in "fg"}
    solver = z3.SimpleSolver()
    for call in calls:
        solver.add(functions[bare_name(call.function)](int(call.args[0])) == int(call.value))
    window = sorted({*NARROW, *(int(call.args[0]) + step for call in calls for step in (-1, 0, 1))})
    for axiom in axioms:
        solver.add(*axiom.instances(functions, window))
    return solver.check() == z3.sat


def compare(seed):
    """Returns the lemmas' verdicts."""
    random = Random(seed)
    functions = {"f": random.choice(CONCRETE), "g": random.choice(CONCRETE)}
    axioms = true_axioms(random, functions)
    # Few random lemmas follow from the axioms, so most are drawn from those that might.
    pairs = ({"f": f, "g": g} for f, g in product(CONCRETE, repeat=2))
    models = [pair for pair in pairs if all(holds(axiom, pair, WIDE) for axiom in axioms)]
    drawn = (random_lemma(random) for _ in range(300))
    likely = (it for it in drawn if all(holds(it, model, INPUTS) for model in models[::2]))
    lemmas = [*islice(likely, 5), *(random_lemma(random) for _ in range(3))]
    text = source(axioms, lemmas, random)
    report = check(text)

    own = [outcome_of(report, f"axiom{number}") for number in range(len(axioms))]
    assert all(outcome.verdict == "trusted" for outcome in own), text
    verdicts = []
    for number, lemma in enumerate(lemmas):
        outcome, where = outcome_of(report, f"lemma{number}"), f"lemma{number} of\n{text}"
        verdicts.append(outcome.verdict)
        if outcome.verdict == "proved":
            assert all(holds(lemma, model, INPUTS) for model in models), where
        elif outcome.verdict == "refuted":
            assert extends_to_the_window(axioms, outcome.counterexample.calls), where
        else:
            assert outcome.verdict == "unknown" and outcome.outside is not None, where
            assert not all(it.axiom.complete for it in own), where
    return verdicts


def test_proofs_hold_of_concrete_functions_and_counterexamples_fit_the_axioms():
    verdicts = [verdict for seed in range(8) for verdict in compare(seed)]
    assert {"proved", "refuted"} <= set(verdicts)


def compare_consistency(seed):
    """Returns whether some axiom was refuted."""
    random = Random(seed)
    axioms = [random_axiom(random) for _ in range(random.randint(1, 3))]
    text = source(axioms, [], random)
    report = check(text)
    outcomes = [outcome_of(report, f"axiom{number}") for number in range(len(axioms))]
    is_refuted = any(outcome.verdict == "refuted" for outcome in outcomes)
    is_vouched_for = all(it.verdict == "trusted" and not it.detail for it in outcomes)
    if is_vouched_for:
        assert extends_to_the_window(axioms, []), text
    if is_refuted:
        pairs = ({"f": f, "g": g} for f, g in product(CONCRETE, repeat=2))
        assert not any(all(holds(it, pair, WIDE) for it in axioms) for pair in pairs), text
    return is_refuted


def test_an_axiom_is_refuted_only_without_a_model_and_vouched_for_only_with_one():
    assert {compare_consistency(seed) for seed in range(12)} == {True, False}
