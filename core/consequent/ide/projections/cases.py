"""An obligation as conjunctions, one for each way through the function's body."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import islice

from consequent.ir.budget import Budget
from consequent.ir.expressions import Block, Check, CheckKind, Cond, Expr, Fail, Op, Primitive
from consequent.ir.program import Function
from consequent.ir.runs import Variable
from consequent.ir.sorts import BOOLEAN
from consequent.prover.symbolic_run import SymbolicRun
from consequent.smt.query import Query
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.programs.calls import Policy
from consequent.vcgen.obligation import Obligation

_MOST_CASES = 16


@dataclass(frozen=True, slots=True)
class Case:
    terms: Terms
    tests: list[Term]  # that choose this way
    facts: list[Term]  # the tests among them
    denial: list[Term]  # of the obligation
    names: dict[Term, str]


def cases(obligation: Obligation, names: Mapping[Variable, str], budget: Budget) -> Iterator[Case]:
    function, target = obligation.program.functions[obligation.target.function], obligation.target
    claim = next((c for c in function.postconditions if c.site == target.site), None)
    if claim is None or function.body is None or target.kind is not CheckKind.POSTCONDITION:
        yield _case(obligation, names, budget, None)
        return
    for body, tests in islice(_ways(function.body), _MOST_CASES):
        yield _case(obligation, names, budget, (replace(function, body=body), claim, tests))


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


def _case(
    obligation: Obligation,
    names: Mapping[Variable, str],
    budget: Budget,
    way: tuple[Function, Expr, list[Expr]] | None,
) -> Case:
    with Query(obligation.program, budget, Policy("", obligation.overflow_checks)) as query:
        run, terms, evaluate = SymbolicRun(query), query.terms, query.evaluator.evaluate
        tests: list[Term] = []
        if way is None:
            claim = run.check_at(obligation.target)
        else:
            function, node, choices = way
            frame = run.follow(function, run.enter(function.name), [node]).frame
            claim = evaluate(node, frame, terms.true)
            tests = conjuncts(
                terms, terms.and_(*query.evaluator.evaluate_all(tuple(choices), frame, terms.true))
            )
        query.evaluator.set_claims.release()
        facts = [part for lemma in query.context.agenda.lemmas for part in conjuncts(terms, lemma)]
    named: dict[Term, str] = {}
    for frame in run.starts.values():
        for index, term in frame.variables.items():
            name = names.get(Variable(frame.function, index))
            if name is not None and term.head not in (
                Operator.INTEGER,
                Operator.BOOLEAN,
                Operator.NIL,
            ):
                is_taken = name in named.values()
                named.setdefault(term, f"{name}'" if is_taken else name)
    return Case(
        terms, tests, list(dict.fromkeys(facts)), conjuncts(terms, terms.not_(claim)), named
    )
