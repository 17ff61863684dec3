"""Random axioms and lemmas about two functions on integers.

Each atom is text that Scala, Python and Z3's Python interface all read alike.
"""

import re
from dataclasses import dataclass
from itertools import product

CONCRETE = [
    lambda x: x,
    lambda x: -x,
    lambda x: 2,
    lambda x: 2 * x + 1,
    lambda x: x + 3,
    lambda x: x % 2,
    abs,
    lambda x: max(x, 0),
    lambda x: min(x, 1),
    lambda x: x if x < 0 else 5,
    lambda x: -x if x <= 1 else x - 2,
]

_BETWEEN_ARGUMENTS = ["x <= y", "x < y", "x != y", "parity(x) == parity(y)", "y == x + 1"]
_BETWEEN_RESULTS = ["F(x) <= F(y)", "F(x) >= F(y)", "F(x) != F(y)", "F(x) == F(y)", "F(x) < F(y)"]
_REGIONS = ["x <= 0", "x >= 0", "x < 0", "x >= 1", "x <= 1", "parity(x) == 0"]
_CONTRACTS = ["F(x) >= 0", "F(x) > x", "F(x) <= 2", "F(x) == x", "F(x) >= G(x)", "F(x) != G(x + 1)"]


@dataclass(frozen=True)
class Statement:
    premises: tuple[str, ...]
    conclusion: str

    @property
    def variables(self):
        return sorted(set(re.findall(r"\b[xy]\b", " ".join((*self.premises, self.conclusion)))))

    def scala(self, random):
        """In one of several spellings."""
        negated = [f"!({premise})" for premise in self.premises]
        given = " && ".join(self.premises) or "true"
        return random.choice(
            [
                f"({given}) ==> ({self.conclusion})",
                f"require({given}); {self.conclusion}",
                " || ".join([self.conclusion, *negated]),
                f"(!({self.conclusion})) ==> (!({given}))",
                f"if ({given}) {self.conclusion} else true",
            ]
        )

    def instances(self, functions, window):
        """The conclusion at each choice of values that meets the premises."""
        premises = compile(" and ".join(self.premises) or "True", "premises", "eval")
        conclusion = compile(self.conclusion, "conclusion", "eval")
        for row in product(window, repeat=len(self.variables)):
            scope = {**functions, "parity": _parity, **dict(zip(self.variables, row, strict=True))}
            if eval(premises, scope):
                yield eval(conclusion, scope)


def _parity(number):
    return number % 2


def random_axiom(random):
    own, other = random.choice([("f", "g"), ("f", "g"), ("g", "f")])
    regions = [random.choice(_REGIONS)] if random.random() < 0.5 else []
    if random.random() < 0.65:
        regions += [region.replace("x", "y") for region in regions]
        premises = [random.choice(_BETWEEN_ARGUMENTS), *regions]
        conclusion = random.choice(_BETWEEN_RESULTS)
    elif random.random() < 0.2:
        premises, conclusion = [], f"F({random.randint(-2, 2)}) == {random.randint(0, 3)}"
    else:
        premises, conclusion = regions, random.choice(_CONTRACTS)
    return Statement(tuple(premises), conclusion.replace("F", own).replace("G", other))


def random_lemma(random):
    def term(depth):
        if depth and random.random() < 0.8:
            return f"{random.choice('ffg')}({term(depth - 1 if random.random() < 0.2 else 0)})"
        return random.choice(["x", "x", "y", "x + 1", "x + 2", "0", "1", "-1", "2", "-2"])

    def atom():
        left = f"{random.choice('ffg')}({term(0)})"
        return f"{left} {random.choice(['<=', '>=', '!=', '!=', '==', '<'])} {term(2)}"

    return Statement(tuple(atom() for _ in range(random.choice([0, 0, 1]))), atom())


def source(axioms, lemmas, random):
    lines = [
        "def f(x: BigInt): BigInt = ???",
        "def g(x: BigInt): BigInt = ???",
        "def parity(x: BigInt): BigInt = x mod 2",
    ]
    for number, axiom in enumerate(axioms):
        lines.append(f"@axiom def axiom{number}{_signature(axiom)} = {{ {axiom.scala(random)} }}")
    for number, lemma in enumerate(lemmas):
        lines.append(f"def lemma{number}{_signature(lemma)} = {{ {lemma.scala(random)} }}.holds")
    return "\n".join(lines)


def _signature(statement):
    return f"({', '.join(f'{name}: BigInt' for name in statement.variables)}): Boolean"
