"""Random claims about strings and bit vectors, against Python's own on all small values."""

import ast
from itertools import product
from random import Random

import pytest
import z3

from tests.checking import check, counterexample, verdicts

WORDS = ["".join(letters) for n in range(4) for letters in product("ab", repeat=n)]
# Each operation in Scala, and in Python.
STRINGS = [
    ("({} + {})", "({} + {})"),
    ('s"${{{}}}a${{{}}}"', '({} + "a" + {})'),
    ("({}.take(1) + {})", "({}[:1] + {})"),
    ("({}.drop(2) + {})", "({}[2:] + {})"),
]
TESTS = [
    ("{} == {}", "{} == {}"),
    ("{} != {}", "{} != {}"),
    ("{}.startsWith({})", "{}.startswith({})"),
    ("{}.endsWith({})", "{}.endswith({})"),
    ("{}.bigLength() <= {}.bigLength()", "len({}) <= len({})"),
]


def applied(random, forms, depth):
    operands = [string(random, random.randint(0, depth)) for _ in range(2)]
    sides = zip(random.choice(forms), zip(*operands, strict=True), strict=True)
    return tuple(form.format(*parts) for form, parts in sides)


def string(random, depth):
    if depth:
        return applied(random, STRINGS, depth - 1)
    return (random.choice(["x", "x", "y", '"a"', '"ba"', '""']),) * 2


def test_verdicts_on_strings_agree_with_brute_force():
    random = Random(15)
    claims = [(applied(random, TESTS, 1), applied(random, TESTS, 1)) for _ in range(24)]
    lemmas = (
        f"def f{n}(x: String, y: String): Boolean = {{ !({given[0]}) || {goal[0]} }}.holds"
        for n, (given, goal) in enumerate(claims)
    )
    report = check("\n".join(lemmas), timeout=1)
    found = verdicts(report)
    for n, (given, goal) in enumerate(claims):
        holds = eval(f"lambda x, y: not ({given[1]}) or {goal[1]}")
        if found[f"f{n}"] == "refuted":
            values = counterexample(report, f"f{n}")
            assert not holds(**{name: ast.literal_eval(text) for name, text in values.items()})
        else:
            assert found[f"f{n}"] in ("proved", "unknown")
            assert all(holds(x, y) for x, y in product(WORDS, repeat=2))
    assert {"proved", "refuted"} <= set(found.values())


@pytest.mark.parametrize("name", ["Int1", "UInt1", "Int3", "UInt3", "UInt70"])
def test_bit_vectors_compute_as_in_smt_lib(name):
    random, bits, is_signed = Random(name), int(name.lstrip("UInt")), name[0] == "I"
    operations = {
        "&": lambda a, b: a & b,
        "|": lambda a, b: a | b,
        "^": lambda a, b: a ^ b,
        "<<": lambda a, b: a << b,
        ">>": lambda a, b: a >> b,
        ">>>": z3.LShR,
        "-": lambda a, b: a - b,
        "*": lambda a, b: a * b,
    }

    def literal(vector):
        value = z3.simplify(vector)
        return f'(BigInt("{value.as_signed_long() if is_signed else value.as_long()}"): {name})'

    claims = []
    for sign, compute in [*operations.items()] * 4:
        a, b = (z3.BitVecVal(random.getrandbits(n), bits) for n in (bits, min(bits, 7)))
        claims.append(f"wrapping({literal(a)} {sign} {literal(b)}) == {literal(compute(a, b))}")
    imports = "import stainless.math.{wrapping, BitVectors}\nimport BitVectors._\n"
    report = check(f"{imports}def all: Boolean = {{ {' && '.join(claims)} }}.holds")
    assert verdicts(report) == {"all": "proved"}
