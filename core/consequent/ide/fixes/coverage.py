"""Which shapes of value no case of a `match` is sure to take, read off its tests."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from consequent.ir.expressions import (
    Block,
    Cond,
    Construct,
    Expr,
    Is,
    Let,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
)
from consequent.ir.formulas import NOWHERE
from consequent.ir.inlining import Substitution
from consequent.ir.program import Constructor, Program
from consequent.ir.sorts import CONS, NIL, Kind, Sort
from consequent.records import record

_MOST_STEPS = 2_000

Path = tuple[int, ...]  # the fields that lead from the subject to a part of it
Shape = Mapping[Path, str]  # the constructor of each part that has been looked at


@record
class _Question:
    """A test that depends on a part that has not been looked at."""

    path: Path
    sort: Sort


def cases_of(program: Program, sort: Sort) -> tuple[Constructor, ...]:
    match sort.kind:
        case Kind.BOOLEAN:
            return tuple(Constructor(it, (), it, is_object=True) for it in ("true", "false"))
        case Kind.LIST:
            fields = (sort.args[0], sort._replace(cases=()))
            both = Constructor(NIL, (), NIL), Constructor(CONS, fields, CONS)
            return tuple(case for case in both if not sort.cases or case.name in sort.cases)
        case Kind.DATA | Kind.TUPLE:
            return program.constructors(sort)
    return ()


def uncovered(program: Program, match: Cond, subject: Var) -> Iterator[Shape]:
    """A guard or a literal other than `true` and `false` is not sure to hold."""
    # The tests of `(a, b) match` speak of `a` and `b`. Only its failure builds the tuple.
    steps = match.otherwise.steps if isinstance(match.otherwise, Block) else ()
    built = next((it.value for it in steps if isinstance(it, Let)), subject)
    scope = Substitution(dict(_variables(built, subject)))
    pending: list[Shape] = [{}]
    for _ in range(_MOST_STEPS):
        if not pending:
            return
        shape = pending.pop()
        answers = [_evaluate(branch.test, scope, shape) for branch in match.branches]
        if True in answers:
            continue
        question = next((answer for answer in answers if isinstance(answer, _Question)), None)
        if question is None:
            yield shape
        else:
            cases = reversed(cases_of(program, question.sort))
            pending += ({**shape, question.path: case.name} for case in cases)


def _variables(built: Expr, part: Expr) -> Iterator[tuple[int, Expr]]:
    """Each variable in a tuple, with the part of the subject that it is."""
    if isinstance(built, Var):
        yield built.index, part
    elif isinstance(built, Construct):
        for field, arg in enumerate(built.args):
            yield from _variables(arg, Select(built.constructor, field, part, arg.sort, NOWHERE))


def _evaluate(test: Expr, scope: Substitution, shape: Shape) -> bool | _Question | None:
    """None for a test that the shape cannot decide, however much is looked at."""
    match test:
        case Literal():
            return bool(test.value)
        case Block():
            for step in test.steps:
                if isinstance(step, Let):
                    scope = scope.bind(step.variable, scope.inline(step.value))
            return _evaluate(test.result, scope, shape)
        case Primitive(op=Op.AND):
            answers = [_evaluate(arg, scope, shape) for arg in test.args]
            return False if False in answers else next((a for a in answers if a is not True), True)
        case Primitive(op=Op.OR):
            answers = [_evaluate(arg, scope, shape) for arg in test.args]
            return True if True in answers else next((a for a in answers if a), False)
        case Primitive(op=Op.NOT):
            answer = _evaluate(test.args[0], scope, shape)
            return not answer if isinstance(answer, bool) else answer
        case Is():
            return _is(test.target, test.constructor, scope, shape)
        case Primitive(op=Op.IS_EMPTY, args=(part,)) if part.sort.kind is Kind.LIST:
            return _is(part, NIL, scope, shape)
        case Primitive(op=Op.EQUALS, args=(part, Literal(value=bool(value)))):
            return _is(part, str(value).lower(), scope, shape)
    return _is(test, "true", scope, shape)


def _is(part: Expr, constructor: str, scope: Substitution, shape: Shape) -> bool | _Question | None:
    path = _path(scope.inline(part))
    if path is None:
        return None
    return shape[path] == constructor if path in shape else _Question(path, part.sort)


def _path(part: Expr | None) -> Path | None:
    match part:
        case Var():
            return ()
        case Select():
            above, field = _path(part.target), part.field
        case Primitive(op=Op.HEAD | Op.TAIL):
            above, field = _path(part.args[0]), int(part.op is Op.TAIL)
        case _:
            return None
    return None if above is None else (*above, field)
