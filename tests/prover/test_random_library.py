"""Random claims about the library's lists, against brute force.

Most random claims fail on almost any input, and would test nothing. So only those are kept that
hold on a few random inputs: they are true, or nearly so.
"""

import os
import random
from itertools import product

import pytest

from tests.checking import check, declaration

SEEDS = int(os.environ.get("RANDOM_LIBRARY_SEEDS", "1"))
LISTS = [list(it) for size in range(4) for it in product((0, 1, 2), repeat=size)]
INPUTS = list(product(LISTS, range(-1, 4), range(-1, 4)))


def updated(xs, i, x):
    return [*xs[:i], x, *xs[i + 1 :]] if 0 <= i < len(xs) else xs


# Each has its Scala, the kinds of its operands, and its meaning. All are total.
READS = {
    "list": [
        ("{}.take({})", ("list", "int"), lambda xs, n: xs[: max(n, 0)]),
        ("{}.drop({})", ("list", "int"), lambda xs, n: xs[max(n, 0) :]),
        ("put({}, {}, {})", ("list", "int", "int"), updated),
    ],
    "int": [
        ("{}.size", ("list",), len),
        ("get({}, {})", ("list", "int"), lambda xs, i: xs[i] if 0 <= i < len(xs) else 0),
        ("({} + 1)", ("int",), lambda n: n + 1),
    ],
    "claim": [
        ("({} == {})", ("int", "int"), lambda a, b: a == b),
        ("({} <= {})", ("int", "int"), lambda a, b: a <= b),
    ],
}
ALL = {
    "list": [
        *READS["list"],
        ("({} ++ {})", ("list", "list"), lambda a, b: a + b),
        ("{}.reverse", ("list",), lambda xs: xs[::-1]),
        ("{}.filter(_ > {})", ("list", "int"), lambda xs, n: [x for x in xs if x > n]),
        ("{}.map(_ + 1)", ("list",), lambda xs: [x + 1 for x in xs]),
    ],
    "int": READS["int"],
    "claim": [
        ("({} == {})", ("list", "list"), lambda a, b: a == b),
        ("{}.contains({})", ("list", "int"), lambda xs, x: x in xs),
        ("{}.forall(_ > {})", ("list", "int"), lambda xs, n: all(x > n for x in xs)),
        ("{}.exists(_ <= {})", ("list", "int"), lambda xs, n: any(x <= n for x in xs)),
    ],
}
LEAVES = {"list": [("xs", 0)], "int": [("i", 1), ("j", 2)]}
HELPERS = """\
def get(l: List[BigInt], k: BigInt): BigInt = if (0 <= k && k < l.size) l(k) else BigInt(0)
def put(l: List[BigInt], k: BigInt, v: BigInt) = if (0 <= k && k < l.size) l.updated(k, v) else l
"""


def expression(rng, forms, kind, depth):
    if kind in LEAVES and (depth <= 0 or rng.random() < 0.3):
        name, position = rng.choice(LEAVES[kind])
        return name, lambda given: given[position]
    text, kinds, meaning = rng.choice(forms[kind])
    parts = [expression(rng, forms, operand, depth - 1) for operand in kinds]
    source = text.format(*(part for part, _ in parts))
    return source, lambda given: meaning(*(value(given) for _, value in parts))


def plausible_claim(rng, forms):
    """An implication that holds on some inputs, without being idle on them."""
    while True:
        (premise, given), (conclusion, holds) = (expression(rng, forms, "claim", 3) for _ in "ab")
        sample = rng.sample(INPUTS, 12)
        relevant = [it for it in sample if given(it)]
        if len(relevant) > 2 and all(map(holds, relevant)) and not all(map(holds, sample)):
            return f"!{premise} || {conclusion}", all(holds(it) for it in INPUTS if given(it))


@pytest.mark.parametrize("seed", range(SEEDS))
@pytest.mark.parametrize("forms", [READS, ALL], ids=["reads", "all"])
def test_no_false_claim_is_proved_and_reads_are_decided(forms, seed):
    rng = random.Random(seed)
    claims = [plausible_claim(rng, forms) for _ in range(8)]
    lemmas = [
        f"def c{n}(xs: List[BigInt], i: BigInt, j: BigInt) = {{ {claim} }}.holds"
        for n, (claim, _) in enumerate(claims)
    ]
    report = check(HELPERS + "\n".join(lemmas), timeout=10 if forms is READS else 1)
    for n, (claim, holds_on_small_inputs) in enumerate(claims):
        found = declaration(report, f"c{n}")
        assert found.verdict in ("proved", "refuted", "unknown"), claim
        assert holds_on_small_inputs or found.verdict == "refuted", claim
        if forms is READS:
            assert found.verdict != "unknown", claim
            assert all(obligation.decidable for obligation in found.obligations), claim
