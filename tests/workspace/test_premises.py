import random

from consequent.queries import Memos
from consequent.workspace.premises import (
    HOLDS,
    FunctionInFile,
    PremiseGraph,
    PremiseStatus,
    Support,
)


def settle(roots, support):
    graph = PremiseGraph(Memos(None), support)
    return {node: graph.status(Support(needs=[node])) for node in roots}


def named(node):
    return FunctionInFile(str(node), "file")


def test_what_holds_is_the_greatest_fixed_point():
    for seed in range(300):
        rng = random.Random(seed)
        nodes = range(rng.randint(1, 9))
        needs = {node: [other for other in nodes if rng.random() < 0.2] for node in nodes}
        failing = {node for node in nodes if rng.random() < 0.15}

        holding = set(nodes) - failing
        while lost := {node for node in holding if not holding.issuperset(needs[node])}:
            holding -= lost

        supports = {
            node: Support(PremiseStatus(culprits=frozenset([named(node)])))
            if node in failing
            else Support(HOLDS, needs[node])
            for node in nodes
        }
        settled = settle(nodes, supports.__getitem__)
        assert {node for node in nodes if not settled[node].culprits} == holding
        assert all(settled[node].culprits <= set(map(named, failing)) for node in nodes)


def test_a_cycle_through_a_fact_does_not_hold():
    supports = {
        "user": Support(HOLDS, ["fact"], [("fact", named("fact"))]),
        "fact": Support(HOLDS, ["contract"]),
        "contract": Support(HOLDS, ["contract"]),
    }
    assert settle(["user"], supports.__getitem__)["user"] == HOLDS
    supports["contract"] = Support(HOLDS, ["fact"], [("fact", named("fact"))])
    assert settle(["user"], supports.__getitem__)["user"].culprits == {named("fact")}
