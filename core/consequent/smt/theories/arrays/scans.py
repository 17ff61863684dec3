"""Functions that go through an array an index at a time, and stop with their answer.

    def sorted(a, i) = i >= a.length - 1 || (a(i) <= a(i + 1) && sorted(a, i + 1))

A call that returns has stopped at some index. Its result is what the body gives there, and at every
index on the way the body went on. That is a `forall`, which is instantiated at the indices that the
query reads, so no induction is needed to use such a claim or to prove one. It decides nothing.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from consequent.ir.expressions import (
    Block,
    Branch,
    Call,
    Cond,
    Expr,
    Forall,
    Literal,
    Op,
    Primitive,
    Var,
    is_variable,
    walk,
)
from consequent.ir.formulas import FALSE, NOWHERE, TRUE, test
from consequent.ir.program import Function
from consequent.ir.rewriting import bottom_up
from consequent.ir.sorts import BOOLEAN, bounds, type_variable
from consequent.records import record
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator, continues_if_true
from consequent.smt.theories.programs.frames import Frame, Origin
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.theory import Theory, sees

# Variables that no function has: an index on the way, the last one, and the next call's result.
_ON_THE_WAY, _LAST, _LATER = -1, -2, -3


@record
class _Scan:
    counter: Var
    is_rising: bool
    goes_on: Expr  # whether the body comes to its recursive call
    answer: Expr  # the body, with a variable for the result of that call


class Scans(Theory):
    """Says of each call of such a function where it stops."""

    def __init__(self, evaluator: Evaluator) -> None:
        super().__init__(evaluator.context)
        self._evaluator = evaluator
        self._scans: dict[str, _Scan | None] = {}

    @sees(Operator.CALL)
    def notice(self, term: Term) -> None:
        calls = self._evaluator.calls
        if (call := calls.instance(term)) is None:
            return
        name = call.function.name
        if name not in self._scans:
            is_usable = calls.cycle(name) == (name,) and not self._evaluator.policy.labels_callees
            self._scans[name] = _scan_of(call.function) if is_usable else None
        scan = self._scans[name]
        is_own_step = call.written_at.function == name and call.origin.depth > 0
        if scan is not None and not is_own_step:
            state = partial(self._state, scan, call)
            self._evaluator.unfoldings.defer(call.reached, call.origin.depth, Need.HINT, state)

    def _state(self, scan: _Scan, call: Instance) -> None:
        evaluator, terms, counter = self._evaluator, self.terms, scan.counter
        last = terms.fresh(counter.sort)
        later = terms.fresh(call.result.sort)

        def value(expr: Expr, at: Term | None = None) -> Term:
            origin = Origin(call.origin.depth, essential=False, blame=call.origin.blame)
            frame: Frame = evaluator.calls.frame(call.function, call.type_args, call.args, origin)
            frame.variables |= {_LAST: last, _LATER: later} | ({counter.index: at} if at else {})
            return evaluator.evaluate(expr, frame, call.reached)

        first, end = counter, Var(_LAST, counter.sort, NOWHERE)
        index = Var(_ON_THE_WAY, counter.sort, NOWHERE)
        at_most, less = (Op.AT_MOST, Op.LESS) if scan.is_rising else (Op.AT_LEAST, Op.GREATER)
        between = test(Op.AND, test(at_most, first, index), test(less, index, end))
        went_on = bottom_up(scan.goes_on, lambda it: index if is_variable(it, counter) else it)
        # Without overflow checks a counter can go round, and nothing is said of the rest.
        limits, stops = bounds(counter.sort), terms.not_(value(scan.goes_on, last))
        wraps = terms.equal(last, terms.integer(limits[scan.is_rising])) if limits else terms.false
        self.context.assume_if(
            call.reached,
            terms.and_(
                value(test(at_most, first, end)),
                terms.or_(stops, wraps),
                terms.implies(stops, terms.equal(call.result, value(scan.answer, last))),
                value(Forall((index,), test(Op.IMPLIES, between, went_on), BOOLEAN, -1)),
            ),
        )


def _scan_of(function: Function) -> _Scan | None:
    """None unless its one recursive call is its last step, and only moves an index by one."""
    nodes = list(walk(*function.expressions()))
    own = [it for it in nodes if isinstance(it, Call) and it.function == function.name]
    if function.body is None or function.opaque or function.postconditions or len(own) != 1:
        return None
    (call,) = own
    moved = [
        pair
        for pair in zip(function.params, call.args, strict=True)
        if not is_variable(*pair[::-1])
    ]
    is_same_types = call.type_args == tuple(map(type_variable, function.type_params))
    if len(moved) != 1 or not is_same_types or (goes_on := _reaches(function.body, call)) is None:
        return None
    ((counter, step),) = moved
    reads = (it.args[1] for it in nodes if isinstance(it, Primitive) and it.op is Op.ELEMENT)
    if not any(is_variable(it, counter) for it in walk(*reads)):
        return None
    match step:
        case Primitive(op=Op.ADD | Op.SUBTRACT, args=(start, Literal(value=1))) if step.site >= 0:
            later = Var(_LATER, call.sort, NOWHERE)
            answer = bottom_up(function.body, partial(_without_call, function.name, later))
            return (
                _Scan(counter, step.op is Op.ADD, goes_on, answer)
                if is_variable(start, counter)
                else None
            )
    return None


def _without_call(name: str, instead: Var, node: Expr) -> Expr:
    return instead if isinstance(node, Call) and node.function == name else node


def _reaches(expr: Expr, call: Call) -> Expr | None:
    """Whether evaluation comes to the call. None unless the call then gives `expr` its value."""
    match expr:
        case Call() if expr is call:
            return TRUE
        case Block() if (inner := _reaches(expr.result, call)) is not None:
            return replace(expr, result=inner, sort=BOOLEAN)
        case Primitive(op=Op.AND | Op.OR | Op.IMPLIES):
            if (inner := _reaches(expr.args[-1], call)) is None:
                return None
            before = enumerate(expr.args[:-1])
            passed = (it if continues_if_true(expr, at) else test(Op.NOT, it) for at, it in before)
            return test(Op.AND, *passed, inner)
        case Cond():
            arms = [_reaches(it, call) for it in (*(b.body for b in expr.branches), expr.otherwise)]
            if not any(arms):
                return None
            *bodies, otherwise = (arm or FALSE for arm in arms)
            branches = (Branch(b.test, it) for b, it in zip(expr.branches, bodies, strict=True))
            return Cond(tuple(branches), otherwise, BOOLEAN, expr.site)
    return None
