"""Random simple systems, as Scala source and as Python, and their solutions by brute force."""

import random
from dataclasses import dataclass
from itertools import product

CONSTANTS = "ab"


@dataclass(frozen=True)
class Side:
    """`before ++ variable ++ after`. A letter is a constant or an element variable."""

    before: str
    variable: str  # may be empty
    mirrored: bool
    after: str

    def scala(self, rng):
        if rng.random() < 0.15:
            opposite = Side(self.after[::-1], self.variable, not self.mirrored, self.before[::-1])
            return f"{opposite.scala(rng)}.reverse"
        text = self.variable + ".reverse" * self.mirrored if self.variable else "Nil[Char]()"
        for letter in self.after:
            text = f"({text} :+ {quoted(letter)})"
        for letter in self.before[::-1]:
            text = f"({quoted(letter)} :: {text})"
        return text

    def python(self):
        middle = [self.variable + "[::-1]" * self.mirrored] if self.variable else []
        parts = [*map(quoted, self.before), *middle, *map(quoted, self.after)]
        return " + ".join(parts) or "''"

    def cells(self, lengths):
        middle = [(self.variable, index) for index in range(lengths.get(self.variable, 0))]
        return [*self.before, *(middle[::-1] if self.mirrored else middle), *self.after]


@dataclass(frozen=True)
class Formula:
    scala: str
    python: str


@dataclass(frozen=True)
class RandomSystem:
    lists: str
    elements: str
    formula: Formula
    # The formula implies one equation of each group. They link all the lists.
    links: tuple[tuple[tuple[Side, Side], ...], ...]

    @property
    def names(self):
        return [*self.lists, *self.elements]

    def source(self):
        params = [f"{n}: {'List[Char]' if n in self.lists else 'Char'}" for n in self.names]
        return (
            "import stainless.collection._\nimport consequent._\n"
            f"@solve def problem({', '.join(params)}): Boolean =\n  {self.formula.scala}\n"
        )

    def test(self):
        """The formula as a function of strings."""
        return eval(f"lambda {', '.join(self.names)}: {self.formula.python}")

    def solutions(self, alphabet, longest):
        """Tries every value, but gives one letter to the positions that the links make equal."""
        holds, found = self.test(), set()
        for sizes, links in product(
            product(range(longest + 1), repeat=len(self.lists)), product(*self.links)
        ):
            lengths = dict(zip(self.lists, sizes, strict=True))
            merged = _merge([(left.cells(lengths), right.cells(lengths)) for left, right in links])
            if merged is None:
                continue
            rows = [[(name, index) for index in range(lengths[name])] for name in self.lists]
            rows = [[merged(cell) for cell in row] for row in (*rows, *self.elements)]
            free = list({cell for row in rows for cell in row} - set(CONSTANTS))
            for letters in product(alphabet, repeat=len(free)):
                letter_of = dict(zip(free, letters, strict=True))
                values = tuple("".join([letter_of.get(c, c) for c in row]) for row in rows)
                if holds(*values):
                    found.add(values)
        return found


def _merge(pairs):
    parent = {}

    def find(cell):
        while cell in parent:
            cell = parent[cell]
        return cell

    if any(len(left) != len(right) for left, right in pairs):
        return None
    for left, right in pairs:
        for pair in zip(left, right, strict=True):
            dropped, kept = sorted(map(find, pair), key=lambda cell: cell in tuple(CONSTANTS))
            if dropped != kept:
                parent[dropped] = kept
    return find


def quoted(letter):
    return f"'{letter}'" if letter in CONSTANTS else letter


def random_system(seed):
    return _Generator(random.Random(seed)).system()


class _Generator:
    def __init__(self, rng):
        self.rng = rng
        self.lists = "xyz"[: rng.choice((1, 1, 2, 2, 2, 3))]
        self.elements = "pq"[: rng.choice((0, 1, 2, 2))]

    def system(self):
        rng = self.rng
        links = tuple(
            tuple(
                self.sides(name, rng.choice(self.lists[:index]))
                for _ in range(rng.choice((1, 1, 1, 2)))
            )
            for index, name in enumerate(self.lists)
            if index
        )
        parts = [self.join("||", [self.compare(*pair, "==") for pair in group]) for group in links]
        parts += [self.equation("==") for _ in range(rng.choice((0, 1, 1, 1, 2)))]
        parts += [self.formula(2) for _ in range(rng.randint(0 if parts else 1, 2))]
        rng.shuffle(parts)
        return RandomSystem(self.lists, self.elements, self.join("&&", parts), links)

    def letters(self, count):
        return "".join(self.rng.choices("aab" + self.elements * 2, k=count))

    def sides(self, one, other):
        """Mostly `αX` and `Yβ`, since other shapes tend to fail at their first letter."""
        rng = self.rng
        before = self.letters(rng.choice((0, 1, 1, 2, 2, 3, 4)))
        cut = rng.randint(0, len(before))
        after = rng.choice(
            (
                before[cut:] + before[:cut],
                before[::-1],
                self.letters(len(before)),
                self.letters(len(before) if one == other else rng.randint(0, 3)),
            )
        )
        extra = [self.letters(1) for _ in range(2)] if rng.random() < 0.2 else ["", ""]
        pair = [
            Side(before, one, rng.random() < 0.25, extra[0]),
            Side(extra[1], other, rng.random() < 0.25, after),
        ]
        rng.shuffle(pair)
        return tuple(pair)

    def compare(self, left, right, sign):
        scala = f"({left.scala(self.rng)} {sign} {right.scala(self.rng)})"
        return Formula(scala, f"({left.python()} {sign} {right.python()})")

    def equation(self, sign):
        other = self.rng.choice(self.lists) if self.rng.random() < 0.85 else ""
        return self.compare(*self.sides(self.rng.choice(self.lists), other), sign)

    def join(self, connective, parts):
        word = " and " if connective == "&&" else " or "
        return Formula(
            f"({f' {connective} '.join(part.scala for part in parts)})",
            f"({word.join(part.python for part in parts)})",
        )

    def formula(self, depth):
        rng = self.rng
        roll = rng.random()
        if depth and roll < 0.25:
            return self.join(rng.choice(("&&", "||")), [self.formula(depth - 1) for _ in range(2)])
        if depth and roll < 0.3:
            inner = self.formula(depth - 1)
            return Formula(f"(!{inner.scala})", f"(not {inner.python})")
        if roll < 0.7:
            return self.equation(rng.choice(("==", "!=", "!=", "!=")))
        if roll < 0.8 and self.elements:
            pair = map(quoted, (rng.choice(self.elements), self.letters(1)))
            text = f"({rng.choice((' == ', ' != ', ' != ')).join(pair)})"
            return Formula(text, text)
        return self.length()

    def length(self):
        rng = self.rng
        sign = rng.choice(("==", "!=", "<", "<=", ">", ">="))
        template = rng.choice(
            (
                f"{{0}} {sign} {rng.randint(0, 7)}",
                f"{{0}} {sign} {rng.randint(0, 7)}",
                f"{{0}} % {rng.randint(2, 3)} {rng.choice(('==', '!='))} {rng.randint(0, 1)}",
                f"{{0}} + {rng.randint(0, 3)} {sign} {{1}} * {rng.randint(1, 2)}",
            )
        )
        names = rng.choices(self.lists, k=2)
        return Formula(
            f"({template.format(*(f'{name}.length' for name in names))})",
            f"({template.format(*(f'len({name})' for name in names))})",
        )
