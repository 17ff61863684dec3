"""The safeguard: results that break an instance are never a counterexample."""

import pytest

from consequent.ir.budget import Budget
from consequent.ir.runs import UninterpretedCall
from consequent.prover.axioms.certificate import Certifier
from consequent.prover.axioms.groups import Grouping
from consequent.prover.axioms.locality import locality_of
from tests.checking import check, declaration

SOURCE = """
def low(x: BigInt): BigInt = ???
def high(x: BigInt): BigInt = ???
@axiom def left(x: BigInt, y: BigInt): Boolean = (x <= y && y <= 0) ==> (low(x) <= low(y))
@axiom def right(x: BigInt, y: BigInt): Boolean = (0 <= x && x <= y) ==> (low(x) <= low(y))
@axiom def above(x: BigInt): Boolean = high(x) > low(x)
def lemma(): Boolean = { high(1) > low(-1) }.holds
"""


@pytest.fixture(scope="module")
def group():
    obligation = declaration(check(SOURCE), "lemma").obligations[0].obligation
    (found,) = Grouping(obligation, obligation.axioms).groups()
    return found


@pytest.mark.parametrize(
    ("used", "known", "is_certified"),
    [
        ({("high", 1): 5, ("low", -1): 0}, {("low", 0): 1, ("low", 1): 2}, True),
        ({("high", 1): 2, ("low", -1): 0}, {("low", 0): 1, ("low", 1): 2}, False),
        # Only the call where the pieces meet shows the fault.
        ({("low", 1): 0, ("low", -1): 1}, {("low", 0): 1}, False),
        ({("low", 1): 1, ("low", -1): 0}, {}, False),
        ({("high", 1): 5}, {("low", 0): 1}, False),
        # A result that no instance needs is of no account.
        ({("low", 1): 1}, {("low", 0): 0, ("low", 2): -7}, True),
    ],
)
def test_results_are_certified_only_if_all_their_instances_hold(group, used, known, is_certified):
    names = {name.rpartition(".")[2]: name for name in group.functions}

    def results(table):
        return {
            UninterpretedCall(names[name], (), (x,)): value for (name, x), value in table.items()
        }

    certifier = Certifier(group, locality_of(group), Budget())
    assert certifier.certifies(results(used), results(known)) is is_certified
