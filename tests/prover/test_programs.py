"""Bit operations against Python's own, and what a `weak` verdict blames."""

from random import Random

import pytest

from consequent.frontend.project import analyze_text
from consequent.ir.budget import Budget
from consequent.ir.program import bare_name
from consequent.prover.decide import decide
from consequent.vcgen.collect import Collector
from consequent.vcgen.outcome import Verdict

OPERATORS = {
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "&": lambda a, b: a & b,
    "|": lambda a, b: a | b,
    "^": lambda a, b: a ^ b,
    "<<": lambda a, b: a << b % 32,
    ">>": lambda a, b: a >> b % 32,
    ">>>": lambda a, b: a % 2**32 >> b % 32,
}
EDGES = (0, 1, -1, 5, -77, 2**31 - 1, -(2**31), 0x5A5A5A5A)


def last_outcome(source):
    analysis = analyze_text(source)
    collector = Collector(overflow_checks=False, termination_checks=False)
    collector.update(analysis.program, analysis.axioms)
    (obligation,) = collector.obligations(analysis.declarations[-1].functions[0])
    return decide(obligation, Budget()).outcome


def expression(random, inputs, depth):
    """Its source and its value."""
    if depth == 0:
        return random.choice(list(inputs.items()))
    text, value = expression(random, inputs, depth - 1)
    if random.random() < 0.3:
        divisor = random.choice((3, 8, 1000))
        quotient = abs(value) // divisor * (-1 if value < 0 else 1)
        rest = value - quotient * divisor
        return random.choice([(f"({text} / {divisor})", quotient), (f"({text} % {divisor})", rest)])
    symbol = random.choice(list(OPERATORS))
    other_text, other = expression(random, inputs, random.randrange(depth))
    return f"({text} {symbol} {other_text})", (
        OPERATORS[symbol](value, other) + 2**31
    ) % 2**32 - 2**31


@pytest.mark.parametrize("seed", range(20))
def test_bit_vectors_compute_what_scala_does(seed):
    random = Random(seed)
    x, y = random.choice(EDGES), random.choice(EDGES)
    text, value = expression(random, {"x": x, "y": y, "(x ^ y)": x ^ y}, 3)
    start = f"def f(x: Int, y: Int) = {{ require(x == {x} && y == {y} && (x | y) == {x | y}); "
    assert last_outcome(f"{start}{text} == {value} }}.holds").verdict is Verdict.PROVED
    assert last_outcome(f"{start}{text} != {value} }}.holds").verdict is Verdict.REFUTED


def test_weak_names_only_the_contract_that_allows_a_wrong_result():
    outcome = last_outcome(
        """
        @opaque def exact(n: BigInt): BigInt = { n + 1 }.ensuring(_ == n + 1)
        @opaque def vague(n: BigInt): BigInt = { n + 1 }.ensuring(_ > n)
        def both(n: BigInt): Boolean = { vague(exact(n)) == n + 2 }.holds
        """
    )
    assert outcome.verdict is Verdict.WEAK
    assert [bare_name(name) for name in outcome.too_weak] == ["vague"]
    assert [bare_name(call.function) for call in outcome.counterexample.calls] == ["vague"]
