"""The work of a proof is the same wherever its terms lie in memory."""

from pathlib import Path

import pytest

from consequent.smt.terms import Term
from tests.checking import check

SPECS = Path(__file__).parents[1] / "specs"


def outcomes(name):
    report = check((SPECS / name).read_text(encoding="utf-8"))
    return [it.outcome for each in report.declarations for it in each.obligations]


@pytest.mark.parametrize("name", ["sets.scala"])
def test_outcomes_do_not_depend_on_the_hashes_of_terms(name, monkeypatch):
    usual = outcomes(name)
    monkeypatch.setattr(Term, "__hash__", lambda term: -term.id)
    assert any(it.work for it in usual)
    assert outcomes(name) == usual
