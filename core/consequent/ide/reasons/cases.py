"""An obligation as conjunctions, one for each way through the function's body."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from consequent import tuning
from consequent.ide.reasons.terms import TermPrinter, run_names
from consequent.ide.vocabulary import Vocabulary
from consequent.ir.budget import Budget
from consequent.ir.expressions import Block, Check, CheckKind, Cond, Expr, Fail, Op, Primitive
from consequent.ir.program import Function
from consequent.ir.sorts import BOOLEAN
from consequent.prover.goals.base import Goal
from consequent.prover.prove import Session
from consequent.prover.symbolic_run import SymbolicRun
from consequent.records import record
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.obligation import Obligation


@record
class Case:
    """The formulas that hold of a run that goes one way and fails. No run meets them all."""

    context: Context
    printer: TermPrinter
    tests: list[Term]  # that choose this way
    facts: list[Term]  # the tests among them
    denial: list[Term]  # of the obligation

    @property
    def terms(self) -> Terms:
        return self.context.terms

    @property
    def condition(self) -> str:
        return self.printer.show(self.terms.and_(*self.tests)) if self.tests else ""


@record
class _Way:
    function: Function  # with only the branches that this way takes
    claim: Expr
    tests: list[Expr]


def cases(obligation: Obligation, vocabulary: Vocabulary, budget: Budget) -> Iterator[Case]:
    function, target = obligation.program.functions[obligation.target.function], obligation.target
    if target.kind in (CheckKind.TERMINATION, CheckKind.SOLVE, CheckKind.CONSISTENCY):
        return
    claim = next((c for c in function.postconditions if c.site == target.site), None)
    if claim is None or function.body is None or target.kind is not CheckKind.POSTCONDITION:
        yield _case(obligation, vocabulary, budget, None)
        return
    for body, tests in islice(_ways(function.body), tuning.MOST_GOAL_CASES):
        yield _case(
            obligation, vocabulary, budget, _Way(replace(function, body=body), claim, tests)
        )


def conjuncts(terms: Terms, formula: Term) -> list[Term]:
    if formula.head is Operator.AND:
        return [part for arg in formula.args for part in conjuncts(terms, arg)]
    if formula.head is Operator.NOT and formula.args[0].head is Operator.OR:
        return [part for arg in formula.args[0].args for part in conjuncts(terms, terms.not_(arg))]
    return [] if formula is terms.true else [formula]


def _ways(body: Expr) -> Iterator[tuple[Expr, list[Expr]]]:
    """The body with one branch of each choice that it ends in, and the tests as checks."""
    if isinstance(body, Block):
        yield from ((replace(body, result=rest), tests) for rest, tests in _ways(body.result))
    elif isinstance(body, Cond):
        failed: list[Expr] = []
        for test, branch in (*((b.test, b.body) for b in body.branches), (None, body.otherwise)):
            taken = failed if test is None else [*failed, test]
            steps = tuple(Check(CheckKind.ASSERTION, each, outlives=True) for each in taken)
            for rest, tests in _ways(branch):
                yield Block(steps, rest, body.sort, body.site), [*taken, *tests]
            if test is not None:
                failed = [*failed, Primitive(Op.NOT, (test,), BOOLEAN, test.site)]
    elif not isinstance(body, Fail):
        yield body, []


def _case(obligation: Obligation, vocabulary: Vocabulary, budget: Budget, way: _Way | None) -> Case:
    goal = _Stated(obligation, way)
    with Session(goal, (), budget) as session:
        budget.spend(0)  # it raises if the budget ran out before the goal was stated
        context, terms = session.query.context, session.query.terms
        facts = [part for lemma in context.agenda.lemmas for part in conjuncts(terms, lemma)]
    printer = TermPrinter(terms, run_names(goal.run, vocabulary), vocabulary)
    denial = conjuncts(terms, terms.not_(goal.claim))
    return Case(context, printer, goal.tests, list(dict.fromkeys(facts)), denial)


class _Stated(Goal[None]):
    """A run has come to the check, by one way or by any. The claim is kept apart from the facts."""

    run: SymbolicRun
    claim: Term

    def __init__(self, obligation: Obligation, way: _Way | None) -> None:
        super().__init__("one case", obligation.program, Policy("", obligation.overflow_checks))
        self._target = obligation.target
        self._way = way
        self.tests: list[Term] = []

    def state(self, query: Query) -> None:
        self.run = run = SymbolicRun(query, is_modular=True)
        terms, evaluator, way = query.terms, query.evaluator, self._way
        if way is None:
            self.claim = run.check_at(self._target)
        else:
            frame = run.follow(way.function, run.enter(way.function.name), [way.claim]).frame
            self.claim = evaluator.evaluate(way.claim, frame, terms.true)
            tests = evaluator.evaluate_all(tuple(way.tests), frame, terms.true)
            self.tests = conjuncts(terms, terms.and_(*tests))
        evaluator.set_claims.release()
