from pathlib import Path

import pytest

from consequent.ide.projections.project import project, projections
from consequent.ir.budget import Budget
from consequent.prover.entailment import Entailment
from consequent.smt.terms import Operator
from tests.checking import IMPORTS
from tests.ide.explaining import obligations_of

SPECS = Path(__file__).parent.parent / "specs"
PROGRAMS = (SPECS / "suffix_programs.scala").read_text(encoding="utf-8")
LEMMAS = (SPECS / "suffix_lemmas.scala").read_text(encoding="utf-8")


def postcondition(source, name, position=-1):
    """The arguments for `project`."""
    obligations, vocabulary = obligations_of(source, name, "postcondition")
    return obligations[position], vocabulary, Budget(60)


def test_the_list_side_of_drop_is_equivalent_to_the_papers():
    obligation, names, budget = postcondition(PROGRAMS, "drop")
    found = project(obligation, names, budget)
    terms, sets = found.sides.terms, {name: term for term, name in found.sides.names.items()}
    xs, ys, zs = sets["σ(xs)"], sets["σ(ys)"], sets["σ(zs)"]
    figure_3 = terms.and_(
        terms.subset(zs, ys),
        terms.subset(ys, xs),
        terms.less(terms.one, terms.size(xs)),
        terms.equal(terms.size(xs), terms.offset(terms.size(ys), 1)),
    )
    differ = terms.differ(figure_3, terms.and_(*found.list_side))
    not_empty = [terms.not_(terms.is_empty(each)) for each in (xs, ys, zs)]
    with Entailment(obligation.program, terms, budget, []) as sets_alone:
        assert sets_alone.model([differ, *not_empty]) is None
        assert sets_alone.model([differ]) is not None


def test_drop_reads_as_the_paper_does():
    found = projections(*postcondition(PROGRAMS, "drop"))
    assert found.case == "n > 0 && xs.nonEmpty"
    assert found.list_side == "σ(zs) ⊆ σ(ys) ∧\nσ(ys) ⊆ σ(xs) ∧\n|σ(xs)| = |σ(ys)| + 1"
    assert found.set_side == "|σ(xs)| ≠ |σ(ys)| + 1"
    assert (found.list_side_exact, found.set_side_exact) == (True, False)


@pytest.mark.parametrize(
    ("source", "name"),
    [
        *((PROGRAMS, name) for name in ("gcs", "skipTo", "dedup")),
        *((LEMMAS, name) for name in ("shorterIsSuffix", "distinctIsInherited", "threeWayFork")),
    ],
    ids=lambda value: value if value.isidentifier() else "",
)
def test_each_projection_follows_from_its_side_and_they_conflict(source, name):
    obligation, names, budget = postcondition(source, name)
    found = project(obligation, names, budget)
    sides, terms = found.sides, found.sides.terms
    views = {free: view for view, free in sides.stand_ins.items()}

    def about_lists(term):
        args = tuple(map(about_lists, term.args))
        if term.head is Operator.AUXILIARY:
            return terms.heads(*args)
        if term.head is Operator.MEMBER:
            return terms.member(*args)
        return views.get(term) or terms.make(term.head, args, term.sort, term.data)

    def is_satisfiable(formulas):
        with Entailment(obligation.program, terms, Budget(60), formulas) as query:
            return query.model([]) is not None

    assert is_satisfiable(sides.list_side)
    for part in found.list_side:
        assert not is_satisfiable([*sides.list_side, terms.not_(about_lists(part))])
    meets = [it for it in sides.list_side if any(arg.head is Operator.SUFFIX_AT for arg in it.args)]
    for part in found.set_side:
        assert not is_satisfiable([*sides.set_side, *meets, terms.not_(about_lists(part))])
    not_empty = [terms.not_(terms.is_empty(sides.sigma(whole))) for whole in sides.lists]
    assert not is_satisfiable([*found.list_side, *found.set_side, *not_empty])


def test_a_projection_that_forgets_the_tree_is_not_called_exact():
    found = projections(*postcondition(LEMMAS, "listsAreTerms"))
    assert not found.list_side_exact


def test_there_are_none_without_lists():
    source = IMPORTS + "def next(n: BigInt): BigInt = { n + 1 }.ensuring(_ > n)"
    assert projections(*postcondition(source, "next")) is None
