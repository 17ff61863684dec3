"""Proving all the checks of one function in a single query.

The function is evaluated once. At each check the query holds only what a run has evaluated before
it, so the check is tried there and then assumed. What was stated for another branch is guarded by
that branch's condition, and cannot be used.

This only finds proofs. A check that it leaves gets a query of its own, with tests, induction and
the whole budget. Every check is tried whichever are wanted, so no outcome depends on the cache.
"""

from __future__ import annotations

from contextlib import closing, suppress
from dataclasses import replace

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Expr,
    Forall,
    Lambda,
    Op,
    Primitive,
    walk,
)
from consequent.ir.paths import tail_blocks
from consequent.ir.program import Function, Role
from consequent.ir.runs import Target
from consequent.ir.sorts import BOOLEAN
from consequent.prover.goals.hypotheses import Hypotheses
from consequent.prover.goals.runs import RunGoal
from consequent.prover.premises import premises_of
from consequent.prover.prove import Session
from consequent.prover.quick_proof import quick_proof
from consequent.smt.backend import Unsatisfiable
from consequent.smt.query import Interrupted
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.window import Window
from consequent.vcgen.checks import has_checks, requirements
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict


def prove_checks(obligation: Obligation, budget: Budget) -> dict[Target, Outcome]:
    """The outcomes of the checks that one query proves in the obligation's function."""
    functions = obligation.program.functions
    if all(functions[name].law for name in obligation.axioms):
        # Most checks need no law but those that the code calls, and the others would swamp them.
        obligation = replace(obligation, axioms=())
    if shareable_checks(obligation) < tuning.MANY_CHECKS:
        return {}
    return try_checks(Checker, obligation, budget)


def shareable_checks(obligation: Obligation) -> int:
    """The number of checks in its function, or 0 if they cannot share a query.

    Axioms are instantiated for one goal, and a step in a chain of equations is proved alone.
    """
    function = obligation.program.functions[obligation.target.function]
    if obligation.axioms or function.body is None or function.role in (Role.AXIOM, Role.SOLVE):
        return 0
    steps = (s for it in walk(*function.expressions()) if isinstance(it, Block) for s in it.steps)
    if any(isinstance(step, Check) and step.isolated for step in steps):
        return 0
    ignored = {CheckKind.TERMINATION} | (
        {CheckKind.OVERFLOW} if not obligation.overflow_checks else set()
    )
    checks = requirements(obligation.program, function, obligation.cycle)
    return sum(it.target.kind not in ignored for it in checks)


def try_checks(
    checker: type[Checker], obligation: Obligation, budget: Budget
) -> dict[Target, Outcome]:
    """The outcomes that a checker finds. A query that grows too large is followed by a new one."""
    function = obligation.program.functions[obligation.target.function]
    tried: dict[Target, Outcome | None] = {}
    with suppress(OutOfBudget):
        while True:
            goal = Entered(obligation)
            goal.finds_result_invariants = checker.finds_result_invariants
            with suppress(_Cluttered), Session(goal, (), budget) as session:
                session.require_stated()
                with closing(Window(goal.query)) as window:
                    checker(goal, window, tried).run(function)
                break
    return {target: outcome for target, outcome in tried.items() if outcome is not None}


class _Cluttered(Exception):
    """The query holds more from the proofs of earlier checks than from the function itself."""


class Entered(RunGoal[None]):
    """A run has come to the start of the function. Nothing is denied yet."""

    def __init__(self, obligation: Obligation) -> None:
        name = obligation.target.function
        whole = Target(name, obligation.program.functions[name].result.site, CheckKind.ASSERTION)
        super().__init__("the checks of the function", replace(obligation, target=whole))

    def conclusion(self) -> Term:
        self.run.enter(self.obligation.target.function)
        return self.query.terms.false


class Checker:
    """Evaluates the function, and tries each check as the evaluator reports it."""

    finds_result_invariants = True
    seeks_only_proof = True

    def __init__(self, goal: Entered, window: Window, tried: dict[Target, Outcome | None]) -> None:
        self._goal = goal
        self._window = window
        self._budget = goal.query.context.budget
        self._tried = tried
        self._earlier = frozenset(tried)
        self._clutter = 0  # the terms that proofs have made
        self._work_left = self._budget.work_left  # when the last check had been tried

    def run(self, function: Function) -> None:
        assert function.body is not None
        goal, query = self._goal, self._goal.query
        evaluator, always = query.evaluator, query.terms.true
        frame = replace(
            goal.run.starts[function.name],
            observer=self,
            lasting_blocks=frozenset(map(id, tail_blocks(function.body))),
        )
        query.context.seeks_only_proof = self.seeks_only_proof
        goal.run.pass_preconditions(function, frame)
        query.context.wants_exact_values = False
        if function.preconditions and not self._earlier and self._is_contradictory():
            self._tried.clear()  # each has a short proof alone, and one of those gives a warning
            return
        Hypotheses(goal.obligation, goal.run, query).assume_annotated()
        if function.role in (Role.LEMMA, Role.FACT):
            self._claims(function.body, frame)
            return
        frame.variables[function.result.index] = evaluator.evaluate(function.body, frame, always)
        for claim in function.postconditions:
            self._claim(claim, frame)

    def check(self, target: Target, condition: Term, frame: Frame, guard: Term) -> None:
        terms = self._goal.query.terms
        if guard is terms.false and target.kind is not CheckKind.EXHAUSTIVENESS:
            return  # it may be a part of a lambda, which is evaluated ahead of the run
        if target in self._earlier:
            return
        if self._clutter > max(tuning.MOST_CLUTTER, len(terms) - self._clutter):
            raise _Cluttered
        before = len(terms)
        if guard is terms.false:
            outcome: Outcome | None = Outcome(Verdict.PROVED)  # by the tests alone
        else:
            outcome = self._attempt(target, condition, terms.and_(guard, *frame.scopes))
        self._clutter += len(terms) - before
        work, self._work_left = self._work_left - self._budget.work_left, self._budget.work_left
        if target in self._tried:  # it is proved only if it is so each time that it is reported
            earlier = self._tried[target]
            if earlier is None or earlier.verdict is not Verdict.PROVED or guard is terms.false:
                return
        self._tried[target] = outcome and replace(outcome, work=work)

    def call(self, node: Call, args: tuple[Term, ...], frame: Frame, guard: Term) -> None:
        evaluator = self._goal.query.evaluator
        calls, callee = evaluator.calls, self._goal.program.functions[node.function]
        if not callee.preconditions:
            return
        types = tuple(map(frame.narrowed, node.type_args))
        inside = calls.frame(callee, types, args, calls.entering(callee, frame, node.site))
        for part, condition in enumerate(callee.preconditions):
            check = frame.check(node.site, CheckKind.PRECONDITION, part)
            evaluator.require(check, evaluator.evaluate(condition, inside, guard), frame, guard)

    def binder(self, node: Lambda | Forall, frame: Frame, guard: Term) -> None:
        """Tries the checks in its body for all arguments."""
        evaluator, terms = self._goal.query.evaluator, self._goal.query.terms
        if guard is terms.false or not has_checks(self._goal.program, node.body):
            return
        # No run need apply it, so nothing says that this guard holds.
        guard = terms.and_(guard, terms.fresh(BOOLEAN))
        inside = replace(frame, variables=dict(frame.variables))
        for param in node.params:
            arg = inside.variables[param.index] = terms.fresh(frame.sort(param.sort))
            sort, place = frame.narrowed(param.sort), frame.place(param.site)
            evaluator.validity.assume(arg, sort, guard, frame.origin, place)
        evaluator.evaluate(node.body, inside, guard)

    def _claims(self, expr: Expr, frame: Frame) -> None:
        """Evaluates the body of a lemma, and tries the conjuncts that end it."""
        query = self._goal.query
        if isinstance(expr, Block):
            # The assertions of a block inside a conjunct end with that conjunct.
            if id(expr) not in (frame.lasting_blocks or ()):
                frame = replace(frame, scopes=(*frame.scopes, query.terms.fresh(BOOLEAN)))
            for step in expr.steps:
                query.evaluator.perform(step, frame, query.terms.true, lasts=not frame.scopes)
            self._claims(expr.result, frame)
        elif isinstance(expr, Primitive) and expr.op is Op.AND:
            for conjunct in expr.args:
                self._claims(conjunct, frame)
        else:
            self._claim(expr, frame)

    def _claim(self, claim: Expr, frame: Frame) -> None:
        evaluator, always = self._goal.query.evaluator, self._goal.query.terms.true
        holds = evaluator.evaluate(claim, frame, always)
        evaluator.require(frame.check(claim.site, CheckKind.POSTCONDITION), holds, frame, always)

    def _is_contradictory(self) -> bool:
        with suppress(Interrupted):
            pause_at = self._budget.work_left - tuning.VACUITY_WORK
            result = self._goal.query.settle((), tuning.VACUITY_ROUNDS, pause_at)
            return isinstance(result, Unsatisfiable)
        return False

    def _attempt(self, target: Target, condition: Term, guard: Term) -> Outcome | None:
        """The outcome of a check, if one is soon found."""
        query, terms, context = self._goal.query, self._goal.query.terms, self._goal.query.context
        failure = terms.and_(guard, terms.not_(condition))
        is_asked = terms.fresh(BOOLEAN)
        context.goal = condition
        context.assume_if(is_asked, failure)
        query.classify()
        if failure is terms.false or context.is_assumed(terms.implies(guard, condition)):
            return self._proved([])
        result = self._window.refute(is_asked) or self._search(target, condition, is_asked)
        context.assume(terms.not_(is_asked))
        if isinstance(result, Unsatisfiable):
            return self._proved([it for it in result.core if it is not is_asked])
        return result

    def _search(
        self, target: Target, condition: Term, is_asked: Term
    ) -> Unsatisfiable | Outcome | None:
        """Looks at the runs in which the check fails, which are those in which it `is_asked`."""
        work = tuning.SHARED_WORK_PER_TERM * (len(self._goal.query.terms) - self._clutter)
        work = min(max(work, tuning.LEAST_SHARED_WORK), tuning.MOST_SHARED_WORK)
        return quick_proof(self._goal.query, condition, is_asked, work)

    def _proved(self, core: list[Term]) -> Outcome:
        query = self._goal.query
        premises = tuple(sorted(premises_of(query, core)))
        return Outcome(Verdict.PROVED, query.context.classification.outside, premises=premises)
