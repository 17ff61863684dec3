"""Symbolic evaluation: from an expression to the term for its value.

`guard` says when a run comes to the expression. Such a run is taken to pass every check on the
way, since an obligation is about the first check that fails. Each check that is so assumed is named
in `Evaluator.assumed`, and `vcgen/checks.py` says who answers for it.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from typing import assert_never

from consequent.ir.expressions import (
    Apply,
    Block,
    Call,
    Check,
    CheckKind,
    Cond,
    Construct,
    Define,
    Expr,
    Fail,
    Forall,
    Is,
    Lambda,
    Let,
    Literal,
    Op,
    Primitive,
    Select,
    Step,
    Unfold,
    Var,
)
from consequent.ir.program import Role
from consequent.ir.references import invariant_of
from consequent.ir.runs import Target
from consequent.ir.sorts import BIG_INT, BOOLEAN
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs import primitives
from consequent.smt.theories.programs.calls import Calls, Policy
from consequent.smt.theories.programs.closures import Closures
from consequent.smt.theories.programs.comprehensions import filter_set
from consequent.smt.theories.programs.fragment import Fragment
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.theories.programs.recursions import Recursions
from consequent.smt.theories.programs.set_claims import SetClaims
from consequent.smt.theories.programs.slicing import Slice, slice_of
from consequent.smt.theories.programs.unfoldings import Need, Unfoldings
from consequent.smt.theories.programs.validity import Validity
from consequent.vcgen.checks import has_checks

_READS = frozenset({Op.HEAD, Op.TAIL, Op.LOOKUP, Op.ELEMENT})


class Evaluator:
    """Evaluates expressions for one query, and owns the theories of calls and function values."""

    def __init__(
        self, context: Context, policy: Policy, recursions: Recursions | None = None
    ) -> None:
        self.context = context
        self.terms = context.terms
        self.policy = policy
        self.unfoldings = Unfoldings()
        self.set_claims = SetClaims(context, self.unfoldings)
        self.calls = Calls(self, policy, recursions or Recursions(context.program), self.set_claims)
        self.closures = Closures(self)
        self.validity = Validity(
            self.calls, self.closures, self.unfoldings, is_assumed=policy.assumes_invariants
        )
        self._fragment = Fragment(context, self.validity)
        self.assumed: dict[Target, None] = {}
        # The values whose case the function under proof tests itself, each after its guard.
        self.matched: dict[tuple[Term, Term], None] = {}
        self._slices: dict[int, Slice] = {}  # by the id of the block, which each keeps alive

    def evaluate(self, expr: Expr, frame: Frame, guard: Term) -> Term:
        if isinstance(expr, Var):
            return frame.variables[expr.index]
        self.context.budget.spend(12)
        term = self._compound(expr, frame, guard)
        if frame.origin.essential and term not in self.context.classification.places:
            self.context.classification.places[term] = frame.place(expr.site)
        return term

    def evaluate_all(self, exprs: tuple[Expr, ...], frame: Frame, guard: Term) -> tuple[Term, ...]:
        return tuple([self.evaluate(expr, frame, guard) for expr in exprs])

    def require(self, check: Target, condition: Term, frame: Frame, guard: Term) -> None:
        """Takes the run to pass a check. This is the only way in which a check is assumed."""
        if frame.observer is not None:
            frame.observer.check(check, condition, frame, guard)
        passed = self.terms.implies(guard, condition)
        definedness = frame.origin.definedness
        if passed is self.terms.true:
            return
        if definedness is None:
            self.assumed[check] = None
            self.context.assume(passed)
        else:
            definedness.defined = self.terms.and_(definedness.defined, passed)

    def live(self, frame: Frame, guard: Term) -> Term:
        """When a run really gets here. Checks that are gathered, not assumed, must have passed."""
        definedness = frame.origin.definedness
        return guard if definedness is None else self.terms.and_(guard, definedness.defined)

    def perform(self, step: Step, frame: Frame, guard: Term, *, lasts: bool = True) -> None:
        match step:
            case Let():
                frame.variables[step.variable.index] = self.evaluate(step.value, frame, guard)
            case Check():
                is_local = not (lasts or step.outlives) and step.kind is CheckKind.ASSERTION
                unseen = self.terms.and_(guard, self.context.hidden)
                condition = self.evaluate(step.condition, frame, unseen if step.isolated else guard)
                check = frame.check(step.condition.site, step.kind)
                if is_local and frame.scopes:
                    unseen = self.terms.and_(guard, frame.scopes[-1])
                self.require(check, condition, frame, unseen if is_local else guard)
            case Unfold():
                args = self.evaluate_all(step.call.args, frame, guard)
                self.calls.call(step.call, args, frame, guard, unfold=True)
            case Define():
                pass
            case _:
                assert_never(step)

    def invariant(self, node: Construct, args: tuple[Term, ...], frame: Frame, guard: Term) -> Term:
        """Whether these fields meet the constructor's invariant."""
        name = invariant_of(self.context.program, node)
        if name is None:
            return self.terms.true
        types = frame.narrowed(node.sort).args
        return self.calls.invoke(name, types, args, frame, node.site, guard)

    def _compound(self, expr: Expr, frame: Frame, guard: Term) -> Term:
        terms = self.terms
        match expr:
            case Primitive():
                return self._primitive(expr, frame, guard)
            case Literal(value=bool() as truth):
                return terms.boolean(truth)
            case Literal(value=value):
                return terms.string(value) if isinstance(value, str) else terms.integer(value)
            case Call():
                args = self.evaluate_all(expr.args, frame, guard)
                return self._valid(self.calls.call(expr, args, frame, guard), expr, frame, guard)
            case Select():
                target = self.evaluate(expr.target, frame, guard)
                field = terms.select(expr.constructor, expr.field, target)
                return self._valid(field, expr, frame, guard)
            case Is():
                target = self.evaluate(expr.target, frame, guard)
                if not frame.origin.callers:
                    self.matched[guard, target] = None
                return terms.is_(expr.constructor, target)
            case Block():
                return self._block(expr, frame, guard)
            case Cond():
                return self._cond(expr, frame, guard)
            case Construct():
                args = self.evaluate_all(expr.args, frame, guard)
                holds = self.invariant(expr, args, frame, guard)
                self.require(frame.check(expr.site, CheckKind.INVARIANT), holds, frame, guard)
                built = terms.construct(expr.constructor, args, frame.sort(expr.sort))
                return self._valid(built, expr, frame, guard)
            case Fail():
                self.require(frame.check(expr.site, expr.kind), terms.false, frame, guard)
                return terms.fresh(frame.sort(expr.sort))
            case Lambda() | Forall():
                if frame.observer is not None:
                    frame.observer.binder(expr, frame, guard)
                self._require_total(expr, frame, guard)
                return self.closures.close(expr, frame, guard)
            case Apply():
                function = self.evaluate(expr.function, frame, guard)
                args = self.evaluate_all(expr.args, frame, guard)
                result = self.closures.apply(function, args, frame, guard)
                return self._valid(result, expr, frame, guard)
            case Var():
                return frame.variables[expr.index]
            case _:
                assert_never(expr)

    def _require_total(self, node: Lambda | Forall, frame: Frame, guard: Term) -> None:
        """Makes an axiom depend on the checks in its lambdas, which have no obligations.

        Fresh arguments stand for some at which a check fails, if there are any.
        """
        program = self.context.program
        if frame.origin.definedness is None or not has_checks(program, node.body):
            return
        if program.functions[frame.function].role is not Role.AXIOM:
            return
        inside = replace(frame, variables=dict(frame.variables))
        for param in node.params:
            arg = inside.variables[param.index] = self.terms.fresh(frame.sort(param.sort))
            guard = self.terms.and_(guard, self.validity.holds(arg, frame.narrowed(param.sort)))
        self.evaluate(node.body, inside, guard)

    def _block(self, block: Block, frame: Frame, guard: Term) -> Term:
        steps = block.steps
        if frame.defers_proof_steps:
            if id(block) not in self._slices:
                self._slices[id(block)] = slice_of(block)
            steps, proof_steps = self._slices[id(block)].needed, self._slices[id(block)].proof_steps
            if proof_steps:
                depth = frame.origin.depth + 1
                origin = replace(frame.origin, depth=depth, essential=False)
                later = replace(frame, origin=origin, defers_proof_steps=False)
                expand = partial(self._perform_all, proof_steps, later, guard)
                self.unfoldings.defer(guard, depth, Need.HINT, expand)
        lasts = frame.lasting_blocks is None or id(block) in frame.lasting_blocks
        if frame.observer is not None and not lasts and any(isinstance(s, Check) for s in steps):
            frame = replace(frame, scopes=(*frame.scopes, self.terms.fresh(BOOLEAN)))
        self._perform_all(steps, frame, guard, lasts=lasts)
        return self.evaluate(block.result, frame, guard)

    def _perform_all(
        self, steps: tuple[Step, ...], frame: Frame, guard: Term, *, lasts: bool = True
    ) -> None:
        for step in steps:
            self.perform(step, frame, guard, lasts=lasts)

    def _valid(self, term: Term, expr: Expr, frame: Frame, guard: Term) -> Term:
        sort = frame.narrowed(expr.sort)
        if guard is not self.terms.false and self.validity.constrains(sort):
            place = frame.place(expr.site)
            self.validity.assume(term, sort, self.live(frame, guard), frame.origin, place)
        return term

    def _cond(self, expr: Cond, frame: Frame, guard: Term) -> Term:
        terms = self.terms
        cases: list[tuple[Term, Term]] = []
        last = expr.otherwise
        for branch in expr.branches:
            test = self.evaluate(branch.test, frame, guard)
            if test is terms.true:
                if isinstance(last, Fail):  # so that an observer learns that it cannot be reached
                    self.require(frame.check(last.site, last.kind), terms.false, frame, terms.false)
                last = branch.body
                break
            taken = terms.and_(guard, test)
            if taken is not terms.false:
                cases.append((test, self.evaluate(branch.body, frame, taken)))
                guard = terms.and_(guard, terms.not_(test))
        if isinstance(last, Fail) and cases:
            self.require(frame.check(last.site, last.kind), terms.false, frame, guard)
            result = cases.pop()[1]
        elif guard is terms.false and cases:
            result = cases.pop()[1]
        else:
            result = self.evaluate(last, frame, guard)
        for test, value in reversed(cases):
            result = terms.ite(test, value, result)
        return result

    def _primitive(self, expr: Primitive, frame: Frame, guard: Term) -> Term:
        terms, op = self.terms, expr.op
        if op in (Op.AND, Op.OR, Op.IMPLIES):
            return self._short_circuit(expr, frame, guard)
        args = list(self.evaluate_all(expr.args, frame, guard))
        if op is Op.IS_EMPTY and not frame.origin.callers:
            self.matched[guard, args[0]] = None
        if op is Op.RETYPE:
            return self._retyped(expr, args[0], frame, guard)
        if op is Op.FILTER:
            result = filter_set(self.closures, args[0], args[1], frame, guard)
        else:
            sort = frame.sort(expr.sort)
            if frame.observer is not None:
                self.classify(expr, args, frame)  # its own check is labelled before it has a result
            if expr.site >= 0 and not expr.is_safe:
                for kind, condition in primitives.needs(terms, op, args, sort):
                    if kind is not CheckKind.OVERFLOW or self.policy.overflow_checks:
                        self.require(frame.check(expr.site, kind), condition, frame, guard)
                    elif not self.policy.wraps:
                        sort = BIG_INT
            result = primitives.result(terms, op, args, sort)
        self.classify(expr, args, frame, result)
        return self._valid(result, expr, frame, guard) if op in _READS else result

    def _retyped(self, expr: Primitive, value: Term, frame: Frame, guard: Term) -> Term:
        """Between sorts that differ in this query, it is an unknown function with an inverse."""
        terms, source, target = self.terms, frame.sort(expr.args[0].sort), frame.sort(expr.sort)
        if source == target:
            return value
        if value.head is Operator.AUXILIARY and value.data == (Op.RETYPE, target, source):
            return value.args[0]
        result = terms.auxiliary((Op.RETYPE, source, target), (value,), target)
        back = terms.auxiliary((Op.RETYPE, target, source), (result,), source)
        self.context.assume_if(self.live(frame, guard), terms.equal(back, value))
        if frame.origin.essential:
            reason = "a value whose class fixes a type argument that is not known here"
            self.context.leave_fragment(frame.place(expr.site), reason)
        return self._valid(result, expr, frame, guard)

    def classify(
        self, expr: Primitive, args: list[Term], frame: Frame, result: Term | None = None
    ) -> None:
        if frame.origin.essential and self.context.is_decidable:
            self._fragment.classify(expr, args, frame, result)

    def _short_circuit(self, expr: Primitive, frame: Frame, guard: Term) -> Term:
        terms = self.terms
        passed: list[Term] = []  # what lets evaluation go on to the next operand
        for position, arg in enumerate(expr.args):
            value = self.evaluate(arg, frame, guard)
            passed.append(value if continues_if_true(expr, position) else terms.not_(value))
            if passed[-1] is terms.false:
                break
            guard = terms.and_(guard, passed[-1])
        to_the_end = terms.and_(*passed)
        return to_the_end if expr.op is Op.AND else terms.not_(to_the_end)


def continues_if_true(expr: Primitive, position: int) -> bool:
    """`a ==> b` is `!(a && !b)`, and `a || b` is `!(!a && !b)`."""
    return expr.op is Op.AND or (expr.op is Op.IMPLIES and position == 0)
