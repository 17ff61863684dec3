"""No false claim is proved, even if every guess passes its tests.

The claims and the programs are mutated, and running them on all small inputs says which are false.
"""

import random
import re
from itertools import product

import pytest

from consequent.interpreter.testing import Tester
from consequent.ir.budget import Budget
from consequent.ir.values import ListValue
from consequent.prover.discovery.testing import Screen
from tests.discovery.programs import CLAIMS, PROGRAMS, lemma
from tests.discovery.searching import postconditions, search

SLIPS = {
    r"\bx\b(?!:)": ("y", "(x + 1)"),
    r"\by\b(?!:)": ("x", "(y - 1)"),
    r"\bxs\b(?!:)": ("xs.reverse", "(x :: xs)", "ys"),
    r"\bys\b(?!:)": ("xs", "ys.reverse"),
    r" < ": (" <= ", " > "),
    r" <= ": (" < ",),
    r" > ": (" >= ",),
    r" \+ ": (" - ",),
    r"\b[012]\b": ("BigInt(1)", "BigInt(3)"),
    r"\|\|": ("&&",),
    r"\bsort\(": ("insert(x, ",),
}
# These keep the programs well typed and terminating.
PROGRAM_SLIPS = (
    ("h < x", "h > x"),
    ("a <= b", "a < b"),
    ("Cons(x, xs)", "Cons(x, Nil())"),
    ("xs.head :: acc", "acc :+ xs.head"),
    ("count(x, t) + 1", "BigInt(1)"),
    ("n <= 0", "n < 0"),
    ("n < 2", "n < 1"),
    ("if (xs.isEmpty) ys", "if (xs.isEmpty) xs"),
)

NUMBERS = (-1, 0, 1, 3)
LISTS = [ListValue(it) for size in range(4) for it in product((0, 1), repeat=size)]
ROWS = list(product(NUMBERS, NUMBERS, LISTS, LISTS[:7]))


def mutant(claim, generator):
    places = [(it, new) for old, new in SLIPS.items() for it in re.finditer(old, claim)]
    place, options = generator.choice(places)
    return claim[: place.start()] + generator.choice(options) + claim[place.end() :]


def false_claims(programs, claims):
    source = programs + "".join(lemma(f"claim{at}", it) for at, it in enumerate(claims))
    for name, obligation in postconditions(source).items():
        function, tester = (
            obligation.program.functions[obligation.target.function],
            Tester(obligation.program),
        )
        values = (tester.values(function.body, function.params, [row], Budget()) for row in ROWS)
        if (False,) in values:
            yield claims[int(name.removeprefix("claim"))], obligation


@pytest.fixture
def untested(monkeypatch):
    """Tests would stop a false claim before any proof of it is tried."""
    monkeypatch.setattr(Screen, "passes", lambda *_, **__: True)


def test_the_true_claims_are_proved():
    source = PROGRAMS + "".join(lemma(f"claim{at}", it) for at, it in enumerate(CLAIMS))
    pairs = zip(CLAIMS, postconditions(source).values(), strict=True)
    assert [claim for claim, obligation in pairs if not search(obligation, 800_000)] == []


def test_no_false_mutant_of_a_claim_is_proved(untested):
    generator = random.Random(1)
    false = list(false_claims(PROGRAMS, [mutant(it, generator) for it in CLAIMS * 3]))
    assert len(false) >= 12
    assert [claim for claim, obligation in false if search(obligation, 45_000)] == []


@pytest.mark.parametrize(("old", "new"), PROGRAM_SLIPS)
def test_no_claim_about_a_broken_program_is_proved(untested, old, new):
    false = list(false_claims(PROGRAMS.replace(old, new, 1), CLAIMS))
    assert false
    assert [claim for claim, obligation in false if search(obligation, 45_000)] == []
