"""Building small core expressions. They have no place, so equal ones compare equal."""

from __future__ import annotations

from collections.abc import Iterable

from consequent.ir.expressions import Call, Expr, Literal, Op, Primitive, walk
from consequent.ir.program import Function
from consequent.ir.sorts import BIG_INT, BOOLEAN, Sort

NOWHERE = 1 << 30  # a site that no function has
TRUE = Literal(True, BOOLEAN, NOWHERE)
FALSE = Literal(False, BOOLEAN, NOWHERE)

_DUAL = {Op.AND: Op.OR, Op.OR: Op.AND}
_OPPOSITE = {
    Op.LESS: Op.AT_LEAST,
    Op.AT_MOST: Op.GREATER,
    Op.GREATER: Op.AT_MOST,
    Op.AT_LEAST: Op.LESS,
}
_MIRRORED = {
    Op.EQUALS: Op.EQUALS,
    Op.LESS: Op.GREATER,
    Op.AT_MOST: Op.AT_LEAST,
    Op.GREATER: Op.LESS,
    Op.AT_LEAST: Op.AT_MOST,
}


def number(value: int, sort: Sort = BIG_INT) -> Expr:
    return Literal(value, sort, NOWHERE)


def apply(op: Op, sort: Sort, *args: Expr) -> Expr:
    return Primitive(op, args, sort, NOWHERE)


def test(op: Op, *args: Expr) -> Expr:
    return apply(op, BOOLEAN, *args)


def negation(formula: Expr) -> Expr:
    match formula:
        case Literal():
            return FALSE if formula.value else TRUE
        case Primitive(op=Op.NOT):
            return formula.args[0]
        case Primitive(op=Op.AND):
            return disjunction(map(negation, formula.args))
        case Primitive(op=Op.OR):
            return conjunction(map(negation, formula.args))
        case Primitive(op=op) if op in _OPPOSITE:
            return test(_OPPOSITE[op], *formula.args)
    return test(Op.NOT, formula)


def spellings(formula: Expr) -> list[Expr]:
    """The formula, and the same with the sides of its comparison swapped."""
    match formula:
        case Primitive(op=Op.NOT, args=(inner,)):
            return list(map(negation, spellings(inner)))
        case Primitive(op=op, args=(left, right)) if op in _MIRRORED:
            return [formula, test(_MIRRORED[op], right, left)]
    return [formula]


def conjunction(parts: Iterable[Expr]) -> Expr:
    return _joined(Op.AND, parts, neutral=TRUE, absorbing=FALSE)


def disjunction(parts: Iterable[Expr]) -> Expr:
    return _joined(Op.OR, parts, neutral=FALSE, absorbing=TRUE)


def calls(expr: Expr, function: Function) -> list[Call]:
    return [it for it in walk(expr) if isinstance(it, Call) and it.function == function.name]


def operands(op: Op, formula: Expr) -> tuple[Expr, ...]:
    return formula.args if isinstance(formula, Primitive) and formula.op is op else (formula,)


def _joined(op: Op, parts: Iterable[Expr], *, neutral: Expr, absorbing: Expr) -> Expr:
    flat: dict[Expr, None] = {}
    for operand in (operand for part in parts for operand in operands(op, part)):
        if isinstance(operand, Primitive) and operand.op is _DUAL[op]:
            # `a || !a && b` is `a || b`.
            rest = [it for it in operand.args if negation(it) not in flat]
            operand = _joined(operand.op, rest, neutral=absorbing, absorbing=neutral)
        flat.update(dict.fromkeys(operands(op, operand)))
    flat.pop(neutral, None)
    if absorbing in flat:
        return absorbing
    return test(op, *flat) if len(flat) > 1 else next(iter(flat), neutral)
