"""Bounded integer terms as Z3's bit vectors, for the queries that have bit operations.

Z3 is slow wherever integers and vectors meet. So a term whose bounds are known becomes a signed
vector that is wide enough never to wrap, and a comparison of two such terms stays among vectors.
"""

from __future__ import annotations

from collections.abc import Callable

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.records import record
from consequent.smt import z3_api as z3
from consequent.smt.terms import Operator, Term
from consequent.smt.z3_api import Handle

_BIT_OPERATIONS = {
    Op.BIT_AND: z3.mk_bvand,
    Op.BIT_OR: z3.mk_bvor,
    Op.BIT_XOR: z3.mk_bvxor,
    Op.SHIFT_LEFT: z3.mk_bvshl,
    Op.SHIFT_RIGHT: z3.mk_bvashr,
    Op.SHIFT_RIGHT_UNSIGNED: z3.mk_bvlshr,
}


@record
class _Vector:
    ast: Handle
    width: int
    low: int
    high: int


def width_for(*values: int) -> int:
    """The bits of the narrowest signed vector that holds them."""
    return 1 + max((~value if value < 0 else value).bit_length() for value in values)


class Vectors:
    """A term's arguments must be translated before it."""

    def __init__(self, context: Handle) -> None:
        self._z3 = context
        self._known: dict[Term, _Vector] = {}

    def declare(self, term: Term, ast: Handle, width: int) -> Handle:
        """Takes a vector for the term, and returns it as an integer."""
        self._known[term] = _Vector(ast, width, -(1 << width - 1), (1 << width - 1) - 1)
        return z3.mk_bv2int(self._z3, ast, True)

    def translate(self, term: Term, args: list[Handle]) -> Handle | None:
        """None for a term that must be translated as integers are."""
        if term.head is Operator.BITS:
            op, width = term.data
            operands = [
                self._fit(self._known[arg], width)
                if arg in self._known
                else z3.mk_int2bv(self._z3, width, ast)
                for arg, ast in zip(term.args, args, strict=True)
            ]
            return self.declare(term, _BIT_OPERATIONS[op](self._z3, *operands), width)
        if term.head is Operator.INTEGER:
            self._known[term] = self._constant(term.data)
            return None
        numbers = term.args[1:] if term.head is Operator.ITE else term.args
        if not numbers or any(arg not in self._known for arg in numbers):
            return None
        parts = [self._known[arg] for arg in numbers]
        if term.head is Operator.EQUAL:
            return self._compare(z3.mk_bveq, *parts)
        if term.head is Operator.AT_MOST:
            return self._compare(z3.mk_bvsle, parts[0], self._constant(term.data))
        vector = self._arithmetic(term, parts, args)
        if vector is None or vector.width > tuning.WIDEST_BIT_VECTOR:
            return None
        self._known[term] = vector
        return z3.mk_bv2int(self._z3, vector.ast, True)

    def _arithmetic(self, term: Term, parts: list[_Vector], args: list[Handle]) -> _Vector | None:
        first, last = parts[0], parts[-1]
        match term.head:
            case Operator.ITE:
                low, high = min(first.low, last.low), max(first.high, last.high)
                return self._apply(lambda c, *b: z3.mk_bvite(c, args[0], *b), parts, low, high)
            case Operator.PRODUCT:
                return self._multiply(first, last)
            case Operator.SUM:
                total = self._constant(term.data[0])
                for factor, part in zip(term.data[1], parts, strict=True):
                    added = self._multiply(self._constant(factor), part)
                    low, high = total.low + added.low, total.high + added.high
                    total = self._apply(z3.mk_bvadd, [total, added], low, high)
                return total
            case Operator.MOD | Operator.DIV if last.low == last.high > 0:
                return self._divide(term.head, first, last.low)
        return None

    def _multiply(self, left: _Vector, right: _Vector) -> _Vector:
        corners = [a * b for a in (left.low, left.high) for b in (right.low, right.high)]
        return self._apply(z3.mk_bvmul, [left, right], min(corners), max(corners))

    def _divide(self, head: Operator, dividend: _Vector, divisor: int) -> _Vector:
        """Rounding down."""
        context, width = self._z3, max(dividend.width, width_for(divisor)) + 1
        whole, by = self._fit(dividend, width), self._numeral(divisor, width)
        if divisor & (divisor - 1) == 0:
            rest = z3.mk_bvand(context, whole, self._numeral(divisor - 1, width))
            distance = self._numeral(divisor.bit_length() - 1, width)
            quotient = z3.mk_bvashr(context, whole, distance)
        else:
            rest = z3.mk_bvsmod(context, whole, by)
            quotient = z3.mk_bvsdiv(context, z3.mk_bvsub(context, whole, rest), by)
        if head is Operator.MOD:
            return _Vector(rest, width, 0, divisor - 1)
        return _Vector(quotient, width, dividend.low // divisor, dividend.high // divisor)

    def _apply(
        self, make: Callable[..., Handle], parts: list[_Vector], low: int, high: int
    ) -> _Vector:
        """For an operation on which the operands' higher bits have no bearing."""
        width = width_for(low, high)
        return _Vector(make(self._z3, *(self._fit(p, width) for p in parts)), width, low, high)

    def _compare(self, make: Callable[..., Handle], left: _Vector, right: _Vector) -> Handle:
        width = max(left.width, right.width)
        return make(self._z3, self._fit(left, width), self._fit(right, width))

    def _fit(self, vector: _Vector, width: int) -> Handle:
        if width > vector.width:
            return z3.mk_sign_ext(self._z3, width - vector.width, vector.ast)
        return z3.mk_extract(self._z3, width - 1, 0, vector.ast)

    def _constant(self, value: int) -> _Vector:
        width = width_for(value)
        return _Vector(self._numeral(value, width), width, value, value)

    def _numeral(self, value: int, width: int) -> Handle:
        sort = z3.mk_bv_sort(self._z3, width)
        return z3.mk_numeral(self._z3, b"%d" % (value % (1 << width)), sort)
