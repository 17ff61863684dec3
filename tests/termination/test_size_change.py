"""Against the principle as it is stated: every idempotent graph has a descent with a floor."""

from itertools import product
from random import Random

from consequent.ir.budget import Budget
from consequent.ir.runs import Place
from consequent.prover.termination.size_change import Arc, Change, Relation, endless_call

FLOOR = "floor"


def threads(change):
    """Each way through the call: (from, to, is strict). The floor is a quantity that stays."""
    return frozenset({(FLOOR, FLOOR, False)}) | {
        (before, FLOOR if relation is Relation.HAS_FLOOR else after, relation is Relation.BELOW)
        for before, relation, after in change.arcs
    }


def compose(first, second):
    pairs = product(first, second)
    return frozenset((a, d, one or other) for (a, b, one), (c, d, other) in pairs if b == c)


def terminates(changes):
    steps = {(change.place.function, change.callee, threads(change)) for change in changes}
    chains, seen = list(steps), set(steps)
    for start, middle, first in chains:
        longer = {(start, end, compose(first, last)) for at, end, last in steps if at == middle}
        chains += longer - seen
        seen |= longer
    return all(
        any((a, a, True) in graph for a, b, _ in graph if b == FLOOR)
        for start, end, graph in chains
        if start == end and compose(graph, graph) == graph
    )


def random_changes(random):
    names, width = "fgh"[: random.randint(1, 3)], random.randint(1, 3)
    for site in range(random.randint(1, 4)):
        arcs = {Arc(n, Relation.HAS_FLOOR) for n in range(width) if random.random() < 0.7}
        for after in range(width):
            if random.random() < 0.85:
                relation = random.choice([Relation.AT_MOST, Relation.BELOW])
                arcs.add(Arc(random.randrange(width), relation, after))
        yield Change(Place(random.choice(names), site), random.choice(names), frozenset(arcs))


def test_it_agrees_with_the_definition():
    random, answers = Random(5), []
    for _ in range(1500):
        changes = list(random_changes(random))
        answers.append(terminates(changes))
        assert (endless_call(changes, Budget()) is None) == answers[-1], changes
    assert 300 < sum(answers) < 1200


def test_a_long_ring_takes_little_work():
    def link(n):
        relation = Relation.BELOW if n == 0 else Relation.AT_MOST
        arcs = frozenset({Arc(0, relation), Arc(0, Relation.HAS_FLOOR)})
        return Change(Place(f"f{n}", 0), f"f{(n + 1) % 2000}", arcs)

    assert endless_call([link(n) for n in range(2000)], Budget(60).portion(20_000)) is None
