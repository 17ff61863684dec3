"""The algorithm alone, against brute force: every fact that it derives is valid, and it derives
enough of them. No Z3 here."""

import random
from itertools import combinations, product

import pytest

from consequent.ir.budget import Budget
from consequent.smt.theories.words.case_splits import follow_lengths
from consequent.smt.theories.words.collisions import Solution
from consequent.smt.theories.words.lengths import Condition
from consequent.smt.theories.words.symbols import Letter, Unknown, cycled, mirror
from consequent.smt.theories.words.system import Equation, System

LETTERS = [Letter(name) for name in (10, 11, 12)]
FIRST_FREE_NAME = 20


def random_word(rng, general):
    def letters():
        return tuple(rng.choices(LETTERS, k=rng.choice((0, 0, 1, 1, 2, 3))))

    def unknown():
        return (Unknown(rng.randrange(2), rng.random() < 0.3),)

    middle = unknown() + letters()[:1] + unknown() if general and rng.random() < 0.5 else unknown()
    return letters() + (middle if rng.random() < 0.9 else ()) + letters()


def size(word, lengths):
    return sum(1 if isinstance(symbol, Letter) else lengths[symbol.name] for symbol in word)


def cells(word, lengths):
    for symbol in word:
        if isinstance(symbol, Letter):
            yield symbol
        else:
            own = [("cell", symbol.name, index) for index in range(lengths[symbol.name])]
            yield from own[::-1] if symbol.mirrored else own


class Positions:
    """What equations force at fixed lengths, by merging positions: the reference."""

    def __init__(self, pairs, lengths):
        self.lengths, self.parent = lengths, {}
        for left, right in pairs:
            for one, other in zip(cells(left, lengths), cells(right, lengths), strict=True):
                if self.find(one) != self.find(other):
                    self.parent[self.find(one)] = self.find(other)

    def find(self, cell):
        while cell in self.parent:
            cell = self.parent[cell]
        return cell

    def spell(self, word):
        return [self.find(cell) for cell in cells(word, self.lengths)]


def fits(pairs, lengths):
    return all(size(left, lengths) == size(right, lengths) for left, right in pairs)


def random_case(rng, general):
    while True:
        lengths = [rng.choice((0, 1, 2, 3, 4, 5, 9, 14)) for _ in range(2)]
        words = [random_word(rng, general) for _ in range(14)]
        pairs = [pair for pair in combinations(words, 2) if fits([pair], lengths)]
        if len(pairs) >= 3:
            return rng.sample(pairs, rng.randint(1, 3)), words, lengths


def assert_follows(reasons, pairs, extra, left, right):
    """At every length up to 12, not only those of the run."""
    used = [pairs[reason] for reason in reasons if isinstance(reason, int)] + extra
    conditions = [reason for reason in reasons if isinstance(reason, Condition)]
    for lengths in product(range(13), repeat=2):
        if fits(used, lengths) and all(c.holds(lengths.__getitem__) for c in conditions):
            forced = Positions(used, lengths)
            assert forced.spell(left) == forced.spell(right), (pairs, reasons, lengths)


@pytest.mark.parametrize("general", [False, True], ids=["simple", "general"])
def test_facts_are_valid_and_complete(general):
    rng = random.Random(general)
    collisions = 0
    for _ in range(120):
        pairs, words, lengths = random_case(rng, general)
        equations = [Equation(*pair, frozenset({index})) for index, pair in enumerate(pairs)]
        system = System(equations, FIRST_FREE_NAME, Budget())
        assert follow_lengths(system, lengths.__getitem__, patience=1000) == 0 or general
        assert system.clash is None
        for left, right, reasons in set(system.identities):
            assert_follows(reasons, pairs, [], (left,), (right,))

        forced = Positions(pairs, lengths)
        derived = Positions([((a,), (b,)) for a, b, _ in system.identities], lengths)
        for one, other in combinations(LETTERS, 2):
            equal = forced.find(one) == forced.find(other)
            assert (derived.find(one) == derived.find(other)) == equal, (pairs, lengths)

        solution = Solution(system, lengths.__getitem__, forced.find)
        for left, right in combinations(words, 2):
            if fits([(left, right)], lengths):
                found = solution.collision(left, right)
                assert (found is not None) == (forced.spell(left) == forced.spell(right))
                if found is not None and rng.random() < 0.2:
                    collisions += 1
                    letters = [((a,), (b,)) for a, b in found.equal_letters]
                    assert_follows(found.reasons, pairs, letters, left, right)
    assert collisions > 50


def test_work_does_not_grow_with_the_lengths():
    a, b, x = LETTERS[0], LETTERS[1], Unknown(0)
    system = System([Equation((a, b, x), (x, b, a))], FIRST_FREE_NAME, Budget())
    system.budget.work_left = 1000
    follow_lengths(system, lambda _: 10**15 + 1, patience=0)
    assert cycled(system.periods[0].root, 3) == (a, b, a)
    solution = Solution(system, lambda _: 10**15 + 1, lambda letter: letter)
    assert solution.collision((x,), mirror((x,))) is not None
    assert solution.collision((a, x), (x, a)) is None


def test_a_dependency_cycle_clashes_for_its_own_reasons():
    a, x, y, z = LETTERS[0], Unknown(0), Unknown(1), Unknown(2)
    pairs = [((z,), (a,)), ((x,), (a, y)), ((y,), (*mirror((x,)), a))]
    equations = [Equation(*pair, frozenset({index})) for index, pair in enumerate(pairs)]
    assert System(equations, FIRST_FREE_NAME, Budget()).clash == {1, 2}
