"""Matching pays for its work."""

import pytest

from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.conjectures import Matcher
from consequent.prover.discovery.meter import Meter
from consequent.prover.discovery.terms import CALL


def test_a_pattern_that_shares_its_parts_cannot_outlast_the_budget():
    terms = Algebra(Program({}, {}), Meter(Budget(0.1)))
    pair = terms.symbol(CALL, ("pair", ()), BIG_INT)
    pattern, term = terms.fresh(BIG_INT), terms.integer(0)
    for _ in range(22):
        pattern, term = terms.make(pair, (pattern, pattern)), terms.make(pair, (term, term))
    with pytest.raises(OutOfBudget) as end:
        Matcher(terms, ()).match(pattern, term, {})
    assert not end.value.by_clock
