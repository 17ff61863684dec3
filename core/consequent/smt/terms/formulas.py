"""Building Boolean and integer terms, simplified as they are made."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from math import gcd
from operator import attrgetter

from consequent import tuning
from consequent.ir.sorts import BIG_INT, BOOLEAN, STRING, Kind, Sort
from consequent.smt.terms.term import INTEGER_KINDS, Operator, Term

_LINEAR = frozenset({Operator.INTEGER, Operator.SUM})
_number_of = attrgetter("id")


class Formulas:
    def __init__(self) -> None:
        self._table: dict[Hashable, Term] = {}
        # The answers of the commonest constructors, which theories ask for again and again.
        self._integers: dict[int, Term] = {}
        self._negations: dict[Term, Term] = {}
        self._bounds: dict[tuple[Term, Term, int], Term] = {}
        self.strings: dict[str, int] = {}
        self.true = self.make(Operator.BOOLEAN, (), BOOLEAN, True)
        self.false = self.make(Operator.BOOLEAN, (), BOOLEAN, False)
        self._negations.update({self.true: self.false, self.false: self.true})
        self.zero = self.integer(0)
        self.one = self.integer(1)

    def __len__(self) -> int:
        return len(self._table)

    def make(
        self, head: Operator, args: tuple[Term, ...], sort: Sort, data: Hashable = None
    ) -> Term:
        """The term as written, not simplified."""
        key = (head, args, sort, data)
        term = self._table.get(key)
        if term is None:
            term = self._table[key] = Term(len(self._table), head, args, sort, data)
        return term

    def fresh(self, sort: Sort) -> Term:
        return self.make(Operator.VARIABLE, (), sort, len(self._table))

    def auxiliary(self, name: Hashable, args: tuple[Term, ...], sort: Sort) -> Term:
        return self.make(Operator.AUXILIARY, args, sort, name)

    def boolean(self, value: bool) -> Term:
        return self.true if value else self.false

    def integer(self, value: int) -> Term:
        term = self._integers.get(value)
        if term is None:
            term = self._integers[value] = self.make(Operator.INTEGER, (), BIG_INT, value)
        return term

    def string(self, text: str) -> Term:
        return self.make(
            Operator.INTEGER, (), STRING, self.strings.setdefault(text, len(self.strings))
        )

    def not_(self, term: Term) -> Term:
        negation = self._negations.get(term)
        if negation is None:
            is_negated = term.head is Operator.NOT
            negation = term.args[0] if is_negated else self.make(Operator.NOT, (term,), BOOLEAN)
            self._negations[term], self._negations[negation] = negation, term
        return negation

    def and_(self, *parts: Term) -> Term:
        return self._junction(Operator.AND, parts, self.true, self.false)

    def or_(self, *parts: Term) -> Term:
        return self._junction(Operator.OR, parts, self.false, self.true)

    def _junction(self, head: Operator, parts: Iterable[Term], unit: Term, absorbing: Term) -> Term:
        kept: dict[Term, None] = {}
        for part in parts:
            if part is absorbing:
                return absorbing
            if part.head is head and len(part.args) <= tuning.FLATTEN_LIMIT:
                for arg in part.args:
                    kept[arg] = None
            elif part is not unit:
                kept[part] = None
        args = tuple(kept)
        if len(args) <= 1:
            return args[0] if args else unit
        if not kept.keys().isdisjoint(map(self._negations.get, args)):
            return absorbing
        return self.make(head, args, BOOLEAN)

    def implies(self, premise: Term, conclusion: Term) -> Term:
        if premise is self.true:
            return conclusion
        return self.or_(self.not_(premise), conclusion)

    def ite(self, test: Term, then: Term, otherwise: Term) -> Term:
        if test is self.true or then is otherwise:
            return then
        if test is self.false:
            return otherwise
        if test.head is Operator.NOT:
            test, then, otherwise = test.args[0], otherwise, then
        if then.head is Operator.BOOLEAN:
            return self.or_(test, otherwise) if then.data else self.and_(self.not_(test), otherwise)
        if otherwise.head is Operator.BOOLEAN:
            return self.implies(test, then) if otherwise.data else self.and_(test, then)
        sort = then.sort if then.sort == otherwise.sort else BIG_INT
        return self.make(Operator.ITE, (test, then, otherwise), sort)

    def equal(self, left: Term, right: Term) -> Term:
        if left is right:
            return self.true
        if left.id > right.id:
            left, right = right, left
        kind = left.sort.kind
        if kind is Kind.BOOLEAN and left.head is Operator.BOOLEAN:
            return right if left.data else self.not_(right)
        if kind in INTEGER_KINDS and (left.head in _LINEAR or right.head in _LINEAR):
            constant, parts = self._linear(((1, left), (-1, right)))
            if not parts:
                return self.boolean(constant == 0)
        return self.make(Operator.EQUAL, (left, right), BOOLEAN)

    def differ(self, left: Term, right: Term) -> Term:
        return self.not_(self.equal(left, right))

    def at_most(self, left: Term, right: Term) -> Term:
        return self._bound(left, right, 0)

    def less(self, left: Term, right: Term) -> Term:
        return self._bound(left, right, -1)

    def between(self, low: int, term: Term, high: int) -> Term:
        return self.and_(
            self.at_most(self.integer(low), term), self.at_most(term, self.integer(high))
        )

    def _bound(self, left: Term, right: Term, limit: int) -> Term:
        """`left - right <= limit`."""
        key = (left, right, limit)
        bound = self._bounds.get(key)
        if bound is None:
            constant, parts = self._linear(((1, left), (-1, right)))
            bound = self._bounds[key] = self._sum_at_most(parts, limit - constant)
        return bound

    def _sum_at_most(self, parts: dict[Term, int], limit: int) -> Term:
        """In a form in which a comparison and its opposite share one atom."""
        if not parts:
            return self.boolean(limit >= 0)
        divisor = gcd(*parts.values())
        limit //= divisor
        negated = parts[min(parts, key=_number_of)] < 0
        if negated:
            divisor, limit = -divisor, -limit - 1
        if len(parts) == 1:
            (total,) = parts
        else:
            total = self._sum(0, {term: factor // divisor for term, factor in parts.items()})
        atom = self.make(Operator.AT_MOST, (total,), BOOLEAN, limit)
        return self.not_(atom) if negated else atom

    def add(self, *parts: Term) -> Term:
        return self.combine([(1, part) for part in parts])

    def offset(self, term: Term, amount: int) -> Term:
        return self.add(term, self.integer(amount))

    def subtract(self, left: Term, right: Term) -> Term:
        return self.combine(((1, left), (-1, right)))

    def scale(self, factor: int, term: Term) -> Term:
        return self.combine(((factor, term),))

    def combine(self, parts: Iterable[tuple[int, Term]]) -> Term:
        """The sum of the terms, each times its factor."""
        return self._sum(*self._linear(parts))

    def count(self, conditions: Iterable[Term]) -> Term:
        """How many of the conditions hold."""
        return self.add(*(self.ite(condition, self.one, self.zero) for condition in conditions))

    def minimum(self, left: Term, right: Term) -> Term:
        return self.ite(self.at_most(left, right), left, right)

    def maximum(self, left: Term, right: Term) -> Term:
        return self.ite(self.at_most(left, right), right, left)

    def multiply(self, left: Term, right: Term) -> Term:
        if left.head is Operator.INTEGER:
            return self.scale(left.data, right)
        if right.head is Operator.INTEGER:
            return self.scale(right.data, left)
        return self.make(
            Operator.PRODUCT, (left, right) if left.id < right.id else (right, left), BIG_INT
        )

    def div(self, left: Term, right: Term) -> Term:
        if left.head is Operator.INTEGER and right.head is Operator.INTEGER and right.data:
            return self.integer((left.data - left.data % abs(right.data)) // right.data)
        return self.make(Operator.DIV, (left, right), BIG_INT)

    def mod(self, left: Term, right: Term) -> Term:
        if left.head is Operator.INTEGER and right.head is Operator.INTEGER and right.data:
            return self.integer(left.data % abs(right.data))
        return self.make(Operator.MOD, (left, right), BIG_INT)

    def _linear(self, parts: Iterable[tuple[int, Term]]) -> tuple[int, dict[Term, int]]:
        constant = 0
        factors: dict[Term, int] = {}
        for factor, term in parts:
            if term.head is Operator.INTEGER:
                constant += factor * term.data
            elif term.head is Operator.SUM and len(term.args) <= tuning.FLATTEN_LIMIT**2:
                constant += factor * term.data[0]
                for inner, arg in zip(term.data[1], term.args, strict=True):
                    factors[arg] = factors.get(arg, 0) + factor * inner
            else:
                factors[term] = factors.get(term, 0) + factor
        if 0 in factors.values():
            factors = {term: factor for term, factor in factors.items() if factor}
        return constant, factors

    def _sum(self, constant: int, factors: dict[Term, int]) -> Term:
        if not factors:
            return self.integer(constant)
        args = tuple(sorted(factors, key=_number_of))
        coefficients = tuple(map(factors.__getitem__, args))
        if not constant and coefficients == (1,):
            return args[0]
        return self.make(Operator.SUM, args, BIG_INT, (constant, coefficients))
