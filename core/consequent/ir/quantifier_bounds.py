"""The range of integers outside of which a `forall` says nothing, as its text shows."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir.expressions import Branch, Cond, Expr, Forall, Literal, Op, Primitive, Var, walk
from consequent.ir.graphs import reachable
from consequent.ir.sorts import Kind
from consequent.records import record


@record
class Bounds:
    """A variable can falsify the body only from `low` to `high`, both included."""

    low: Expr
    high: Expr


def bounds_of(node: Forall) -> list[Bounds] | None:
    """For each variable, in terms of the surroundings alone. None unless all have bounds."""
    if any(param.sort.kind not in (Kind.BIG_INT, Kind.MACHINE_INT) for param in node.params):
        return None
    rising = list(_orderings(node.body, truth=False))
    falling = [(high, low) for low, high in rising]
    own = {param.index for param in node.params}
    found = []
    for param in node.params:
        low, high = _limit(param.index, falling, own), _limit(param.index, rising, own)
        if low is None or high is None:
            return None
        found.append(Bounds(low, high))
    return found


def _limit(variable: int, steps: list[tuple[Expr, Expr]], own: set[int]) -> Expr | None:
    """An expression without the quantifier's variables, to which some steps lead from this one."""

    def beyond(index: int) -> list[Expr]:
        return [end for start, end in steps if isinstance(start, Var) and start.index == index]

    def variables_beyond(index: int) -> list[int]:
        return [it.index for it in beyond(index) if isinstance(it, Var) and it.index in own]

    for index in reachable([variable], variables_beyond):
        for end in beyond(index):
            if not any(isinstance(it, Var) and it.index in own for it in walk(end)):
                return end
    return None


def _orderings(formula: Expr, *, truth: bool) -> Iterator[tuple[Expr, Expr]]:
    """Pairs whose first is at most the second, whenever the formula has this value."""
    match formula:
        case Primitive(op=Op.NOT, args=(inner,)):
            yield from _orderings(inner, truth=not truth)
        case Primitive(op=Op.AND | Op.OR) if truth == (formula.op is Op.AND):
            for operand in formula.args:
                yield from _orderings(operand, truth=truth)
        case Primitive(op=Op.IMPLIES, args=(premise, conclusion)) if not truth:
            yield from _orderings(premise, truth=True)
            yield from _orderings(conclusion, truth=False)
        case Primitive(op=Op.LESS | Op.AT_MOST | Op.GREATER | Op.AT_LEAST, args=(left, right)):
            is_rising = truth == (formula.op in (Op.LESS, Op.AT_MOST))
            yield (left, right) if is_rising else (right, left)
        case Cond(branches=(Branch(test, body),), otherwise=Literal(value)) if value != truth:
            yield from _orderings(test, truth=True)
            yield from _orderings(body, truth=truth)
        case Cond(branches=(Branch(test, Literal(value)),)) if value != truth:
            yield from _orderings(test, truth=False)
            yield from _orderings(formula.otherwise, truth=truth)
