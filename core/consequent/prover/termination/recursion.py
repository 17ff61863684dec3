"""The recursive calls of a cycle, and a symbolic run up to one of them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, takewhile

from consequent.ir.budget import Budget
from consequent.ir.expressions import Call, Expr, Lambda, children, walk
from consequent.ir.graphs import reachable
from consequent.ir.paths import Path, paths
from consequent.ir.program import Function
from consequent.ir.references import callee_of, callees
from consequent.ir.runs import Input, Place
from consequent.ir.sorts import Kind
from consequent.prover.answers import Proved
from consequent.prover.goals.checks import CheckGoal
from consequent.prover.houdini import houdini
from consequent.prover.lambda_arguments import restrict_lambdas
from consequent.prover.prove import Session, Shallow
from consequent.prover.termination.elements import element_sources
from consequent.prover.termination.sizes import Sizes
from consequent.records import record
from consequent.smt.query import Query
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Definedness, Frame
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Premise
from consequent.vcgen.refutation import Refutation, interpreter_for


@record(eq=False)
class RecursiveCall:
    """A `Call`, or a `Construct` whose invariant is on the cycle."""

    caller: Function
    callee: Function
    path: Path

    @property
    def place(self) -> Place:
        return Place(self.caller.name, self.path[-1].site)


def recursive_calls(obligation: Obligation, name: str) -> Iterator[RecursiveCall]:
    functions = obligation.program.functions
    for path in paths(functions[name]):
        callee = callee_of(obligation.program, path[-1])
        if callee is not None and callee in obligation.cycle:
            yield RecursiveCall(functions[name], functions[callee], list(path))


def recurses(obligation: Obligation, *roots: Expr) -> bool:
    return any(callee_of(obligation.program, node) in obligation.cycle for node in walk(*roots))


def usable_axioms(obligation: Obligation) -> tuple[str, ...]:
    """An axiom that calls into the cycle would assume that its calls there return."""
    program = obligation.program

    def called(name: str) -> list[str]:
        return callees(program, program.functions[name])

    cycle = set(obligation.cycle)
    return tuple(name for name in obligation.axioms if cycle.isdisjoint(reachable([name], called)))


def may_break_axioms(obligation: Obligation, given: Input) -> bool:
    is_bound = interpreter_for(obligation).is_bound
    return any(is_bound(call.function) for call in given.interpretation)


class SizedGoal(CheckGoal):
    """A goal about any function, as part of a termination obligation. It can speak of sizes."""

    sizes: Sizes

    def __init__(
        self,
        title: str,
        obligation: Obligation,
        function: str,
        conclude: Callable[[SizedGoal], Term],
    ) -> None:
        target = replace(obligation.target, function=function)
        moved = replace(obligation, target=target, axioms=usable_axioms(obligation))
        super().__init__(moved, title=title)
        self._conclude = conclude

    def state(self, query: Query) -> None:
        self.sizes = Sizes(query.context)
        super().state(query)

    def conclusion(self) -> Term:
        self.query.theories.append(self.sizes)
        return self._conclude(self)

    def induct(self) -> None:
        """A function's own hypotheses would assume that it terminates."""


def proved_together(
    session: Session[Refutation], claims: Sequence[Term], effort: Shallow, budget: Budget
) -> tuple[list[Term], tuple[Premise, ...]]:
    """The claims that follow from what the session has stated, and what their proof rests on."""
    terms = session.query.terms
    held = houdini(session, claims, lambda claim: claim, effort)
    if not held:
        return [], ()
    session.query.context.assume(terms.not_(terms.and_(*held)))
    proof = session.prove(Shallow(None, validates=False))
    budget.spend(0)
    return (held, proof.premises) if isinstance(proof, Proved) else ([], ())


class Arrival:
    """A run that is about to make a recursive call. Nothing is known of that call's result."""

    def __init__(self, goal: SizedGoal, call: RecursiveCall) -> None:
        self.goal, self.sizes, self.call = goal, goal.sizes, call
        self.terms = goal.query.terms
        self._evaluator = evaluator = goal.query.evaluator
        node, run = call.path[-1], goal.run
        self.before = run.follow(call.caller, run.enter(call.caller.name), call.path).frame
        self._place_elements()
        args = evaluator.evaluate_all(children(node), self.before, self.terms.true)
        declared = node.type_args if isinstance(node, Call) else node.sort.args
        types = tuple(map(self.before.narrowed, declared))
        origin = evaluator.calls.entering(call.callee, self.before, node.site)
        self.after = evaluator.calls.frame(call.callee, types, args, origin)
        # A precondition that recurses may be the very thing that never returns.
        preconditions = call.callee.preconditions
        passed = list(takewhile(lambda c: not recurses(goal.obligation, c), preconditions))
        for condition in passed:
            goal.query.context.assume(self.evaluate(condition, self.after))
        self.is_past_preconditions = len(passed) == len(preconditions) and not any(
            condition is call.path[0] for condition in call.caller.preconditions
        )

    def evaluate(self, expr: Expr, frame: Frame) -> Term:
        """What the run evaluates, and so passes the checks of."""
        return self._evaluator.evaluate(expr, frame, self.terms.true)

    def follow_lambdas(self) -> None:
        """Restricts the lambdas around the call to the arguments that they can receive."""
        restrict_lambdas(self.goal.query, self.goal.run)

    def entered(self, call: Call, frame: Frame) -> tuple[Frame, Term]:
        """The frame of a call on parameters, and whether they are of the types that it takes."""
        evaluator, callee = self._evaluator, self.goal.program.functions[call.function]
        args = evaluator.evaluate_all(call.args, frame, self.terms.true)
        types = tuple(map(frame.narrowed, call.type_args))
        inside = evaluator.calls.frame(callee, types, args, frame.origin)
        pairs = zip(args, callee.params, strict=True)
        fits = (evaluator.validity.holds(arg, inside.narrowed(param.sort)) for arg, param in pairs)
        return inside, self.terms.and_(*fits)

    def try_out(
        self, exprs: Sequence[Expr], frame: Frame, guard: Term | None = None
    ) -> tuple[tuple[Term, ...], Term]:
        """What the run need not evaluate: the values, and whether their checks pass."""
        definedness = Definedness(self.terms.true if guard is None else guard)
        apart = Frame(
            frame.function,
            frame.types,
            dict(frame.variables),
            replace(frame.origin, definedness=definedness),
        )
        return self._evaluator.evaluate_all(
            tuple(exprs), apart, self.terms.true
        ), definedness.defined

    def _place_elements(self) -> None:
        obligation, terms = self.goal.obligation, self.terms
        assume = self.goal.query.context.assume
        for outer, inner in pairwise(self.call.path):
            if not (isinstance(outer, Call) and isinstance(inner, Lambda)):
                continue
            if outer.function in obligation.cycle:
                continue
            for param, source in element_sources(obligation.program, outer, inner):
                element = self.before.variables[param.index]
                whole = self.evaluate(source, self.before)
                if whole.sort.kind is not Kind.SET:
                    assume(terms.less(self.sizes.of(element), self.sizes.of(whole)))
                if whole.sort.kind is not Kind.DATA:
                    members = terms.content(whole) if whole.sort.kind is Kind.LIST else whole
                    assume(terms.member(element, members))
