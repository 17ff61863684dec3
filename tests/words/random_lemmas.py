"""Random lemmas that go beyond the paper: heads and tails, small element types, and mixtures."""

import random
from dataclasses import dataclass
from itertools import product

from tests.words.random_systems import Formula

# The constants of each element type in Scala, and all the letters that brute force tries.
ELEMENTS = {
    "Char": (("'a'", "'b'"), "abc"),
    "Boolean": (("false", "true"), "ab"),
    "Unit": (("()",), "a"),
}


@dataclass(frozen=True)
class RandomLemma:
    element: str
    denied: Formula

    def source(self):
        params = f"x: List[{self.element}], y: List[{self.element}], p: {self.element}"
        return f"def lemma({params}): Boolean = {{ !{self.denied.scala} }}.holds"

    def counterexample(self):
        letters = ELEMENTS[self.element][1]
        sizes = range(4 if len(letters) > 2 else 5)
        words = ["".join(word) for size in sizes for word in product(letters, repeat=size)]
        holds = eval(f"lambda x, y, p: {self.denied.python}", {"meet": _common_suffix})
        return next((row for row in product(words, words, letters) if holds(*row)), None)


def _common_suffix(one, other):
    return next(one[cut:] for cut in range(len(one) + 1) if other.endswith(one[cut:]))


def random_lemma(seed, *, mixed):
    """Unless it is `mixed`, it lies in the decidable fragment."""
    rng = random.Random(seed)
    element = rng.choice(("Char", "Char", "Char", "Boolean", "Boolean", "Unit"))
    generator = _Generator(rng, element, mixed)
    literals = [generator.literal() for _ in range(rng.randint(2, 4))]
    return RandomLemma(element, _fill(" && ".join(["{}"] * len(literals)), None, *literals))


def _fill(scala, python, *parts):
    python = python or scala.replace("&&", "and").replace("||", "or")
    return Formula(
        f"({scala.format(*(part.scala for part in parts))})",
        f"({python.format(*(part.python for part in parts))})",
    )


class _Generator:
    def __init__(self, rng, element, mixed):
        self.rng, self.element, self.mixed = rng, element, mixed

    def letter(self):
        constants = zip(ELEMENTS[self.element][0], ("'a'", "'b'"), strict=False)
        return Formula(*self.rng.choice((*constants, ("p", "p"))))

    def list(self, depth=2):
        rng = self.rng
        if not depth or rng.random() < 0.2:
            return Formula(*[rng.choice("xxy")] * 2)
        inner = self.list(depth - 1)
        match rng.choice((0, 1, 2, 2, 3, 4, 4, 4, 5) if self.mixed else (0, 0, 1, 1, 2, 2, 3)):
            case 0:
                return _fill("{} :: {}", "{} + {}", self.letter(), inner)
            case 1:
                return _fill("{} :+ {}", "{} + {}", inner, self.letter())
            case 2:
                return _fill("{}.reverse", "{}[::-1]", inner)
            case 3:
                return _fill("if ({0}.isEmpty) {0} else {0}.tail", "{0}[1:]", inner)
            case 4:
                return _fill("{} ++ {}", "{} + {}", inner, self.list(depth - 1))
            case _:
                return _fill("{}.commonSuffix({})", "meet({}, {})", inner, self.list(depth - 1))

    def literal(self):
        atom = self.atom()
        if self.rng.random() < 0.15:
            atom = _fill("{} || {}", None, atom, self.atom())
        return atom if self.rng.random() < 0.6 else _fill("!{}", "not {}", atom)

    def atom(self):
        rng, one, other = self.rng, self.list(), self.list()
        match rng.choice((0, 0, 0, 1, 2, 3, 3, 4, 5) if self.mixed else (0, 0, 0, 0, 1, 2, 6)):
            case 0:
                return _fill("{} == {}", None, one, other)
            case 1:
                bound = f"{rng.choice(('==', '>', '<'))} {rng.randint(1, 4)}"
                return _fill(f"{{}}.length {bound}", f"len({{}}) {bound}", one)
            case 2:
                end, index = rng.choice((("head", ":1"), ("last", "-1:")))
                scala = f"{{0}}.nonEmpty && {{0}}.{end} == {{1}}"
                return _fill(scala, f"{{0}}[{index}] == {{1}}", one, self.letter())
            case 3:
                return _fill("{0}.isSuffixOf({1})", "{1}.endswith({0})", one, other)
            case 4:
                return _fill("{0}.contains({1})", "{1} in {0}", one, self.letter())
            case 5:
                return _fill("{}.content.subsetOf({}.content)", "set({}) <= set({})", one, other)
            case _:
                return _fill("{}.length == {}.length", "len({}) == len({})", one, other)
