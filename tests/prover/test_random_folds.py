"""Random folds and claims about them, against brute force."""

import random
from itertools import product

import pytest

from tests.checking import check, declaration

# Each constructor's number of children. All have one Boolean field.
ARITIES = {"A": 0, "B": 0, "C": 1, "D": 2}
LIMIT = 12


def random_fold(rng):
    """For each constructor, the weights when its field is false and true."""
    names = ["A", *rng.sample("BCD", rng.randint(2, 3))]
    return {name: (rng.choice([0, 3, 4, 7]), rng.choice([3, 5, 6])) for name in names}


def source(fold):
    lines, cases = ["sealed abstract class T"], []
    for name, (if_false, if_true) in fold.items():
        children = [f"c{i}" for i in range(ARITIES[name])]
        fields = ", ".join(["b: Boolean", *(f"{child}: T" for child in children)])
        lines.append(f"case class {name}({fields}) extends T")
        own = f"(if (b) BigInt({if_true}) else BigInt({if_false}))"
        total = " + ".join([own, *(f"f({child})" for child in children)])
        cases.append(f"case {name}({', '.join(['b', *children])}) => {total}")
    return "\n".join([*lines, f"def f(t: T): BigInt = t match {{ {'; '.join(cases)} }}\n"])


def preimage_counts(fold):
    """For each result up to the limit, how many values have it: 0, 1, or 2 for more."""
    counts = [0] * (LIMIT + 1)
    while True:
        more = [0] * (LIMIT + 1)
        for name, weights in fold.items():
            for weight, *parts in product(weights, *[range(LIMIT + 1)] * ARITIES[name]):
                if (total := weight + sum(parts)) <= LIMIT:
                    ways = 1
                    for part in parts:
                        ways *= counts[part]
                    more[total] = min(more[total] + ways, 2)
        if more == counts:
            return counts
        counts = more


@pytest.mark.parametrize("seed", range(3))
def test_a_weighted_count_is_decided_and_right(seed):
    rng = random.Random(seed)
    fold = random_fold(rng)
    counts, claims = preimage_counts(fold), {}
    for n in rng.sample(range(LIMIT + 1), 3):
        claims[f"never{n}"] = (f"f(s) != {n}", counts[n] == 0)
        claims[f"once{n}"] = (f"f(s) != {n} || f(t) != {n} || s == t", counts[n] <= 1)
    lemmas = [f"def {name}(s: T, t: T) = {{ {it} }}.holds" for name, (it, _) in claims.items()]
    report = check(source(fold) + "\n".join(lemmas))
    for name, (_, is_true) in claims.items():
        found = declaration(report, name)
        assert found.verdict == ("proved" if is_true else "refuted"), name
        assert all(obligation.decidable for obligation in found.obligations), name
