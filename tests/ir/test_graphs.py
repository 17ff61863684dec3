from random import Random

from consequent.ir.graphs import reachable, strong_components


def test_components_are_the_classes_of_mutual_reach_lowest_first():
    random, nodes = Random(2), range(7)
    for _ in range(200):
        edges = [random.sample(nodes, random.randint(0, 2)) for _ in nodes]
        below = [set(reachable([node], edges.__getitem__)) for node in nodes]
        finished = set()
        for component in strong_components(nodes, edges.__getitem__):
            first = component[0]
            assert set(component) == {node for node in below[first] if first in below[node]}
            finished.update(component)
            assert below[first] <= finished
        assert finished == set(nodes)


def test_a_long_chain_needs_no_recursion():
    components = strong_components([20_000], lambda n: [n - 1] if n else [])
    assert list(components) == [[n] for n in range(20_001)]
