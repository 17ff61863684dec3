"""Scala's integer operations, in terms of mathematical integers."""

from __future__ import annotations

from consequent.ir.expressions import Op
from consequent.ir.sorts import BIG_INT, BITS, Sort, bounds
from consequent.smt.terms import Operator, Term, Terms

DIVISIONS = frozenset({Op.DIVIDE, Op.REMAINDER, Op.MODULO})
CAN_OVERFLOW = frozenset({Op.ADD, Op.SUBTRACT, Op.MULTIPLY, Op.DIVIDE, Op.NEGATE})
ARITHMETIC = CAN_OVERFLOW | DIVISIONS
SHIFTS = frozenset({Op.SHIFT_LEFT, Op.SHIFT_RIGHT, Op.SHIFT_RIGHT_UNSIGNED})
BIT_OPERATIONS = SHIFTS | {Op.BIT_AND, Op.BIT_OR, Op.BIT_XOR}


def exact(terms: Terms, op: Op, args: list[Term]) -> Term:
    """The result of one of `ARITHMETIC`, before any wrapping."""
    if op is Op.NEGATE:
        return terms.scale(-1, args[0])
    left, right = args
    match op:
        case Op.ADD:
            return terms.add(left, right)
        case Op.SUBTRACT:
            return terms.subtract(left, right)
        case Op.MULTIPLY:
            return terms.multiply(left, right)
        case Op.MODULO:
            return terms.mod(left, right)
    # Euclid's division agrees with Scala's where the dividend is not negative.
    divide = terms.div if op is Op.DIVIDE else terms.mod
    mirrored = terms.scale(-1, divide(terms.scale(-1, left), right))
    return terms.ite(terms.at_most(terms.zero, left), divide(left, right), mirrored)


def fits(terms: Terms, value: Term, sort: Sort) -> Term:
    limits = bounds(sort)
    return terms.true if limits is None else terms.between(limits[0], value, limits[1])


def wrap(terms: Terms, value: Term, sort: Sort, *, is_near: bool = False) -> Term:
    """`value` in the range of `sort`. If it `is_near`, it is at most one turn outside."""
    limits = bounds(sort)
    if limits is None or (value.sort == sort and value.head is not Operator.ITE):
        return value
    low, high = limits
    turn = high - low + 1
    if is_near:
        too_high = terms.less(terms.integer(high), value)
        too_low = terms.less(value, terms.integer(low))
        raised = terms.ite(too_low, terms.offset(value, turn), value)
        return terms.ite(too_high, terms.offset(value, -turn), raised)
    wrapped = terms.offset(terms.mod(terms.offset(value, -low), terms.integer(turn)), low)
    return terms.ite(fits(terms, value, sort), value, wrapped)


def bit_operation(terms: Terms, op: Op, left: Term, right: Term, sort: Sort) -> Term:
    width = BITS[sort]
    if op in SHIFTS:
        right = terms.mod(right, terms.integer(width))
        if right.head is Operator.INTEGER:
            return _shift(terms, op, left, right.data, sort)
    elif left is right:
        return terms.zero if op is Op.BIT_XOR else left
    elif left.head is Operator.INTEGER:
        left, right = right, left
    if right.head is Operator.INTEGER:
        mask = right.data
        if left.head is Operator.INTEGER:
            results = {Op.BIT_AND: left.data & mask, Op.BIT_OR: left.data | mask}
            return terms.integer(results.get(op, left.data ^ mask))
        if op is Op.BIT_AND and mask >= 0 and mask & (mask + 1) == 0:
            return terms.mod(left, terms.integer(mask + 1))
        if mask == 0:
            return left
        if op is Op.BIT_XOR and mask == -1:
            return terms.subtract(right, left)
    return terms.make(Operator.BITS, (left, right), BIG_INT, (op, width))


def _shift(terms: Terms, op: Op, value: Term, distance: int, sort: Sort) -> Term:
    if distance == 0:
        return value
    if op is Op.SHIFT_LEFT:
        return wrap(terms, terms.scale(2**distance, value), sort)
    if op is Op.SHIFT_RIGHT_UNSIGNED:
        is_negative = terms.less(value, terms.zero)
        value = terms.ite(is_negative, terms.offset(value, 2 ** BITS[sort]), value)
    return terms.div(value, terms.integer(2**distance))
