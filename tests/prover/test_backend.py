"""The bridge to Z3: its limits on work and on time, and when it is started."""

from itertools import combinations

import pytest

from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, BOOLEAN
from consequent.smt import z3_api
from consequent.smt.backend import Backend, GaveUp, Unsatisfiable
from consequent.smt.terms import Terms


@pytest.fixture
def backend():
    opened = Backend()
    yield opened
    opened.close()


@pytest.fixture
def terms():
    return Terms(Program({}, {}))


def add_pigeons(backend, terms, holes):
    """One more pigeon than holes, which takes Z3 exponentially long to refute."""
    pigeons = [[terms.fresh(BOOLEAN) for _ in range(holes)] for _ in range(holes + 1)]
    for places in pigeons:
        backend.add(terms.or_(*places))
    for one, other in combinations(pigeons, 2):
        for both in zip(one, other, strict=True):
            backend.add(terms.not_(terms.and_(*both)))


def test_each_question_has_a_limit_of_its_own(backend, terms):
    add_pigeons(backend, terms, 6)
    budget = Budget()
    before = budget.work_left
    assert isinstance(backend.check((), budget, 500), GaveUp)
    assert before - budget.work_left < 2_000
    assert backend.check((), budget, budget.work_left) == Unsatisfiable(())


def test_the_clock_ends_a_question_that_has_work_left(backend, terms):
    add_pigeons(backend, terms, 14)
    budget = Budget(0.05)
    budget.work_left = 10**12
    with pytest.raises(OutOfBudget) as end:
        backend.check((), budget, budget.work_left)
    assert end.value.by_clock


def test_a_false_formula_needs_no_context(backend, terms, monkeypatch):
    monkeypatch.delattr(z3_api, "new_context")
    backend.add(terms.fresh(BOOLEAN))
    backend.add(terms.false)
    assert backend.check((), Budget(), 1_000) == Unsatisfiable(())


def test_numbers_of_any_length_come_back(backend, terms):
    unknown, number = terms.fresh(BIG_INT), -(10**5000)
    backend.add(terms.equal(unknown, terms.integer(number)))
    assert backend.check((), Budget(), 10**6).integer(unknown) == number


def test_a_refused_call_raises():
    context = z3_api.new_context()
    with pytest.raises(z3_api.Z3Error):
        z3_api.mk_numeral(context, b"no number", z3_api.mk_int_sort(context))
    z3_api.del_context(context)


def test_a_closed_backend_never_reaches_freed_memory(backend, terms):
    backend.add(terms.fresh(BOOLEAN))
    backend.check((), Budget(), 1_000)
    backend.close()
    backend.close()
    backend.restart()
    with pytest.raises(AssertionError, match="has ended"):
        backend.check((), Budget(), 1_000)
