"""Integer polynomials in normal form, and a quick test of linear constraints.

The test is Fourier-Motzkin elimination with rounding, in which a product counts as an unknown.
A quotient or remainder by a constant is an unknown too, with its bounds.
It is sound and incomplete. The solver takes the steps that it leaves open.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from math import gcd

from consequent import tuning
from consequent.ir.expressions import Op
from consequent.ir.sorts import BIG_INT
from consequent.prover.discovery.terms import (
    LITERAL,
    PRIMITIVE,
    PRODUCT,
    SUM,
    Term,
    Terms,
    subterms,
)

# The coefficient of each monomial, with the constant under None.
Polynomial = dict[Term | None, int]


def polynomial(term: Term) -> Polynomial:
    """Of a term that is in normal form."""
    if term.form is LITERAL:
        return {None: term.head.data}
    if term.form is SUM:
        constant, coefficients = term.head.data
        return {None: constant, **dict(zip(term.args, coefficients, strict=True))}
    return {None: 0, term: 1}


def combined(parts: Iterable[tuple[int, Polynomial]], constant: int = 0) -> Polynomial:
    total: Polynomial = {None: constant}
    for factor, part in parts:
        for monomial, coefficient in part.items():
            total[monomial] = total.get(monomial, 0) + factor * coefficient
    return {monomial: k for monomial, k in total.items() if k or monomial is None}


def monomials(of: Polynomial) -> list[Term]:
    """The oldest first."""
    return sorted((monomial for monomial in of if monomial is not None), key=_number)


def divisor(of: Polynomial) -> int:
    """The greatest that all its coefficients have, or 0 if it is a constant."""
    return gcd(*(k for monomial, k in of.items() if monomial is not None))


def is_by_a_constant(term: Term) -> bool:
    """Whether it is `a / k` or `a % k` for a positive literal `k`."""
    if term.form is not PRIMITIVE or term.head.data not in (Op.DIVIDE, Op.REMAINDER):
        return False
    return term.args[1].form is LITERAL and term.args[1].head.data > 0


def _number(term: Term) -> int:
    return term.number


class Arithmetic:
    def __init__(self, terms: Terms) -> None:
        self._terms = terms
        self._verdicts: dict[tuple[frozenset[Term], tuple[Term, ...]], bool] = {}

    def term(self, of: Polynomial) -> Term:
        terms, args = self._terms, monomials(of)
        terms.meter.spend(8)
        if not args:
            return terms.integer(of[None])
        if len(args) == 1 and of[args[0]] == 1 and not of[None]:
            return args[0]
        data = (of[None], tuple([of[arg] for arg in args]))
        return terms.make(terms.symbol(SUM, data, BIG_INT), tuple(args))

    def sum(self, parts: Iterable[tuple[int, Term]], constant: int = 0) -> Term:
        return self.term(combined(((k, polynomial(part)) for k, part in parts), constant))

    def product(self, factors: Sequence[Term]) -> Term:
        result: Polynomial = {None: 1}
        for factor in factors:
            self._terms.meter.spend(5 * len(result) * (1 + len(factor.args)))
            result = combined(
                (k * j, {self._times(left, right): 1})
                for left, k in result.items()
                for right, j in polynomial(factor).items()
            )
        return self.term(result)

    def are_contradictory(self, bounds: Sequence[Term], nonzero: Sequence[Term] = ()) -> bool:
        """Whether it is seen that no integers make the `bounds` at least 0 and the others not 0."""
        key = (frozenset(bounds), tuple(nonzero[: tuning.MOST_DISEQUATIONS]))
        self._terms.meter.spend(3)
        if key not in self._verdicts:
            rows = [polynomial(bound) for bound in bounds]
            for division in filter(is_by_a_constant, subterms(*bounds, *key[1])[::-1]):
                rows += self._bounds_of(division, rows)
            self._verdicts[key] = self._split(rows, [polynomial(term) for term in key[1]])
        return self._verdicts[key]

    def _bounds_of(self, division: Term, rows: list[Polynomial]) -> list[Polynomial]:
        """What is left over is smaller than the divisor, and has the sign of the dividend."""
        dividend, by = polynomial(division.args[0]), division.args[1].head.data
        is_quotient = division.head.data is Op.DIVIDE
        rest = combined(
            [(1, dividend), (-by, {division: 1})] if is_quotient else [(1, {division: 1})]
        )
        is_natural = self._eliminate([*rows, combined([(-1, dividend)], -1)])
        return [combined([(-1, rest)], by - 1), combined([(1, rest)], 0 if is_natural else by - 1)]

    def _split(self, rows: list[Polynomial], nonzero: list[Polynomial]) -> bool:
        if self._eliminate(rows):
            return True
        return bool(nonzero) and all(
            self._split([*rows, combined([(sign, nonzero[0])], -1)], nonzero[1:])
            for sign in (1, -1)
        )

    def _eliminate(self, rows: list[Polynomial]) -> bool:
        while rows and len(rows) <= tuning.MOST_LINEAR_CONSTRAINTS:
            self._terms.meter.spend(5 * len(rows))
            if any(len(row) == 1 and row[None] < 0 for row in rows):
                return True
            rows = [row for row in rows if len(row) > 1]
            if not rows:
                break
            unknown = next(monomial for monomial in rows[-1] if monomial is not None)
            lower = [row for row in rows if row.get(unknown, 0) > 0]
            upper = [row for row in rows if row.get(unknown, 0) < 0]
            rows = [row for row in rows if unknown not in row]
            for low in lower:
                for high in upper:
                    row = combined([(-high[unknown], low), (low[unknown], high)])
                    common = divisor(row) or 1
                    rows.append({monomial: k // common for monomial, k in row.items()})
        return False

    def _times(self, left: Term | None, right: Term | None) -> Term | None:
        if left is None or right is None:
            return left or right
        factors = (it for side in (left, right) for it in _factors(side))
        head = self._terms.symbol(PRODUCT, None, BIG_INT)
        return self._terms.make(head, tuple(sorted(factors, key=_number)))


def _factors(monomial: Term) -> tuple[Term, ...]:
    return monomial.args if monomial.form is PRODUCT else (monomial,)
