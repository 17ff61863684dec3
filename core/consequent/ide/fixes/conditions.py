"""What a check needs, and when it is reached, in terms of a function's parameters."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from consequent.ir.expressions import (
    Block,
    Call,
    CheckKind,
    Cond,
    Construct,
    Define,
    Expr,
    Fail,
    Let,
    Literal,
    Op,
    Primitive,
    children,
    step_children,
)
from consequent.ir.formulas import (
    FALSE,
    apply,
    conjunction,
    negation,
    number,
    operands,
    test,
)
from consequent.ir.inlining import Substitution, parameters
from consequent.ir.program import Function, Program
from consequent.ir.runs import Target
from consequent.ir.sorts import BIG_INT, Sort, bounds
from consequent.records import record

_MOST_RETURNS = 12


@record
class Situation:
    path: tuple[Expr, ...]  # true whenever the check is reached this way
    need: Expr | None  # None if the parameters cannot express it


@record
class _Point:
    function: str
    scope: Substitution
    path: tuple[Expr, ...] = ()

    def assuming(self, condition: Expr, *, holds: bool) -> _Point:
        known = self.scope.inline(condition)
        if known is None:
            return self
        path = conjunction((*self.path, known if holds else negation(known)))
        return _Point(self.function, self.scope, operands(Op.AND, path))

    def within(self, scope: Substitution) -> _Point:
        return _Point(self.function, scope, self.path)


def situations(program: Program, outermost: Function, target: Target) -> list[Situation]:
    """One for the check; for a postcondition, one for each way to return."""
    start = _Point(outermost.name, Substitution.of_call(outermost, (), parameters(outermost)))
    claims = [claim for claim in outermost.postconditions if claim.site == target.site]
    if claims and outermost.body and target.function == outermost.name and _is_claim(target):
        returns = islice(_returns(outermost.body, start), _MOST_RETURNS)
        return [
            Situation(at.path, start.scope.bind(outermost.result, value).inline(claims[0]))
            for at, value in returns
        ]
    return [
        Situation(at.path, need_at(program, target, expr, at.scope))
        for root in outermost.expressions()
        for at, expr in _visit(program, root, start)
        if (at.function, expr.site) == (target.function, target.site)
    ]


def _is_claim(target: Target) -> bool:
    return target.kind is CheckKind.POSTCONDITION


def _branches(cond: Cond, at: _Point) -> Iterator[tuple[_Point, Expr | None, _Point, Expr]]:
    """Each test and each body, with the point at which it is evaluated."""
    for branch in cond.branches:
        yield at, branch.test, at.assuming(branch.test, holds=True), branch.body
        at = at.assuming(branch.test, holds=False)
    yield at, None, at, cond.otherwise


def _after(step: object, at: _Point) -> _Point:
    if isinstance(step, Let):
        return at.within(at.scope.bind(step.variable, at.scope.inline(step.value)))
    return at


def _returns(expr: Expr, at: _Point) -> Iterator[tuple[_Point, Expr | None]]:
    match expr:
        case Cond():
            for _, _, inside, body in _branches(expr, at):
                yield from _returns(body, inside)
        case Block():
            for step in expr.steps:
                at = _after(step, at)
            yield from _returns(expr.result, at)
        case Fail():
            pass
        case _:
            yield at, at.scope.inline(expr)


def _visit(program: Program, expr: Expr, at: _Point) -> Iterator[tuple[_Point, Expr]]:
    yield at, expr
    match expr:
        case Cond():
            for before, condition, inside, body in _branches(expr, at):
                if condition is not None:
                    yield from _visit(program, condition, before)
                yield from _visit(program, body, inside)
        case Block():
            for step in expr.steps:
                if isinstance(step, Define):
                    yield from _visit_local(program, step, at)
                for part in step_children(step):
                    yield from _visit(program, part, at)
                at = _after(step, at)
            yield from _visit(program, expr.result, at)
        case Primitive(op=Op.AND | Op.OR | Op.IMPLIES):
            for arg in expr.args:
                yield from _visit(program, arg, at)
                at = at.assuming(arg, holds=expr.op is not Op.OR)
        case _:
            for child in children(expr):
                yield from _visit(program, child, at)


def _visit_local(program: Program, step: Define, at: _Point) -> Iterator[tuple[_Point, Expr]]:
    local = program.functions[step.function]
    scope = Substitution.of_call(
        local, (), [at.scope.inline(variable) for variable in step.captured]
    )
    for root in local.expressions():
        yield from _visit(program, root, _Point(local.name, scope, at.path))


def need_at(program: Program, target: Target, expr: Expr, scope: Substitution) -> Expr | None:
    """What the target requires of its node, if the scope can express that."""
    match target.kind, expr:
        case _, Fail():
            return FALSE
        case CheckKind.PRECONDITION, Call():
            callee = program.functions[expr.function]
            inside = Substitution.of_call(
                callee, expr.type_args, [scope.inline(it) for it in expr.args]
            )
            return inside.inline(callee.preconditions[target.part])
        case CheckKind.PRECONDITION, Primitive(op=Op.LOOKUP):
            return scope.inline(test(Op.CONTAINS, *expr.args))
        case CheckKind.PRECONDITION, Primitive(op=Op.BAG):
            counts = (test(Op.GREATER, count, number(0)) for count in expr.args[1::2])
            return scope.inline(conjunction(counts))
        case CheckKind.PRECONDITION, Primitive(op=Op.FILL, args=(length, _)):
            return scope.inline(test(Op.AT_LEAST, length, number(0, length.sort)))
        case CheckKind.PRECONDITION, Primitive(op=Op.ELEMENT | Op.UPDATED, args=(array, index, *_)):
            below = test(Op.LESS, index, apply(Op.ARRAY_LENGTH, index.sort, array))
            return scope.inline(
                conjunction((test(Op.AT_MOST, number(0, index.sort), index), below))
            )
        case CheckKind.PRECONDITION, Primitive(op=Op.HEAD | Op.TAIL):
            return scope.inline(negation(test(Op.IS_EMPTY, expr.args[0])))
        case CheckKind.DIVISION, Primitive(op=Op.MODULO, args=(_, divisor)):
            return scope.inline(test(Op.GREATER, divisor, number(0, divisor.sort)))
        case CheckKind.DIVISION, Primitive(args=(_, divisor)):
            return scope.inline(negation(test(Op.EQUALS, divisor, number(0, divisor.sort))))
        case CheckKind.OVERFLOW, Primitive():
            return scope.inline(_in_range(expr))
        case CheckKind.INVARIANT, Construct():
            return _invariant(program, expr, scope)
        case CheckKind.ASSERTION | CheckKind.CAST | CheckKind.POSTCONDITION, _:
            return scope.inline(expr)
    return None


def _invariant(program: Program, built: Construct, scope: Substitution) -> Expr | None:
    for case in program.constructors(built.sort):
        if case.name == built.constructor and case.invariant is not None:
            function = program.functions[case.invariant]
            inside = Substitution.of_call(
                function, built.sort.args, [*map(scope.inline, built.args)]
            )
            return function.body and inside.inline(function.body)
    return None


def _in_range(operation: Primitive) -> Expr:
    sort: Sort = operation.sort
    least, most = (number(bound, sort) for bound in bounds(sort) or (0, 0))
    match operation.op, operation.args:
        case Op.NEGATE, (operand,):
            return negation(test(Op.EQUALS, operand, least))
        case Op.DIVIDE, (dividend, divisor):
            both = test(Op.EQUALS, dividend, least), test(Op.EQUALS, divisor, number(-1, sort))
            return negation(conjunction(both))
        case Op.ADD | Op.SUBTRACT, (operand, Literal(value=int(step)) as constant) if step > 0:
            adds = operation.op is Op.ADD
            limit = most if adds else least
            if step == 1:
                return test(Op.LESS if adds else Op.GREATER, operand, limit)
            room = apply(Op.SUBTRACT if adds else Op.ADD, sort, limit, constant)
            return test(Op.AT_MOST if adds else Op.AT_LEAST, operand, room)
        case Op.ADD, (Literal() as constant, operand) if not isinstance(operand, Literal):
            return _in_range(Primitive(Op.ADD, (operand, constant), sort, operation.site))
    exact = apply(operation.op, BIG_INT, *map(_widened, operation.args))
    return conjunction(
        (test(Op.AT_LEAST, exact, _widened(least)), test(Op.AT_MOST, exact, _widened(most)))
    )


def _widened(operand: Expr) -> Expr:
    return apply(Op.CONVERT, BIG_INT, operand)
