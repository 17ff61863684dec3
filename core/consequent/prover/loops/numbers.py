"""Guesses about numbers: bounds, steps, and the equations that all the samples satisfy.

The equations are a null space, as in Nguyen, Kapur, Weimer and Forrest, "Using Dynamic Analysis to
Discover Polynomial and Array Invariants".
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import partial, reduce
from itertools import combinations_with_replacement
from math import gcd
from typing import cast

from consequent import tuning
from consequent.ir.expressions import Expr, Literal, Op, Primitive, Var, walk
from consequent.ir.formulas import apply, negation, number, test
from consequent.ir.sorts import BIG_INT, INT, Sort, bounds
from consequent.prover.loops.vocabulary import COMPARISONS, Vocabulary, is_number, plus, size_of

_Monomial = tuple[Expr, ...]
_Equation = dict[_Monomial, int]  # the coefficients of a sum that is zero


def bound_guesses(words: Vocabulary) -> Iterator[Expr]:
    return _bounds(words, *_varying_and_fixed(words))


def equation_guesses(words: Vocabulary) -> Iterator[Expr]:
    if words.samples.rows:
        varying, fixed = _varying_and_fixed(words)
        yield from filter(None, (_step(words, it) for it in varying))
        yield from _equations(words, [*fixed, *varying])


def _varying_and_fixed(words: Vocabulary) -> tuple[list[Expr], list[Expr]]:
    """The numbers and sizes in the state. The fixed ones include the first values of the others."""
    varying = _numbers(words.varying)
    fixed = (*_numbers(words.fixed), *map(words.start, varying))
    return varying, words.distinct(it for it in fixed if any(isinstance(n, Var) for n in walk(it)))


def _numbers(parts: Sequence[Expr]) -> list[Expr]:
    return list(filter(None, (it if is_number(it) else size_of(it) for it in parts)))


def _bounds(words: Vocabulary, varying: list[Expr], fixed: list[Expr]) -> Iterator[Expr]:
    compared = (arg for it in words.primitives(*COMPARISONS) for arg in it.args if is_number(arg))
    constants = [it for it in compared if not (words.varies(it) or isinstance(it, Literal))]
    limits = words.distinct([*fixed, *constants])
    for at, value in enumerate(varying):
        low, high = bounds(value.sort) or (min(words.literals), max(words.literals))
        literals = [number(it, value.sort) for it in words.literals if low <= it <= high]
        # A counter that starts beyond its limit stays where it is.
        start = words.start(value)
        has_moved = negation(test(Op.EQUALS, value, start))
        for other in (*literals, *limits, *varying[at + 1 :]):
            left, right = _in_one_sort([value, other])
            is_limit = other in limits or (other in literals and not isinstance(start, Literal))
            guards = [has_moved] if is_limit else []
            yield from _orderings(words, left, right, guards)
            yield from _orderings(words, right, left, guards)
        # A sum of bounded elements grows no faster than its counter.
        for factor in literals[3:]:
            for counter in (it for it in varying if it.sort == value.sort and it != value):
                claim = _at_most(value, apply(Op.MULTIPLY, value.sort, factor, counter))
                is_news = not words.samples.holds(_at_most(value, counter))
                yield from [claim] if is_news and words.samples.holds(claim) else ()


def _at_most(left: Expr, right: Expr) -> Expr:
    return test(Op.AT_MOST, left, right)


def _orderings(words: Vocabulary, low: Expr, high: Expr, guards: list[Expr]) -> Iterator[Expr]:
    weak = _at_most(low, high)
    holds = words.samples.holds(weak)
    yield from words.plausible(test(Op.LESS, low, high), () if holds else guards)
    yield from words.plausible(weak, guards)
    if not (holds or isinstance(low, Literal) or isinstance(high, Literal)):
        # One of the two may overflow.
        yield from words.plausible(_at_most(plus(low, -1), high))
        yield from words.plausible(_at_most(low, plus(high, 1)))


def _step(words: Vocabulary, value: Expr) -> Expr | None:
    """That it moves by multiples of a number."""
    start = words.start(value)
    is_zero = isinstance(start, Literal) and start.value == 0
    moved = value if is_zero else apply(Op.SUBTRACT, value.sort, value, start)
    step = gcd(*(it for it in words.samples.column(moved) if isinstance(it, int)))
    if step < 2 or step not in words.literals:
        return None
    remainder = apply(Op.REMAINDER, value.sort, moved, number(step, value.sort))
    return test(Op.EQUALS, remainder, number(0, value.sort))


def _equations(words: Vocabulary, atoms: list[Expr]) -> Iterator[Expr]:
    atoms = [it for it in atoms if None not in words.samples.column(it)]
    basis = _Basis(words)
    found = list(filter(None, map(basis.add, [(), *((it,) for it in atoms)])))
    if _has_products(words):
        free = [it[0] for it in basis.independent if it][-tuning.MOST_MULTIPLIED_NUMBERS :]
        found += filter(None, map(basis.add, combinations_with_replacement(free, 2)))
    for equation in found:
        is_small = max(map(abs, equation.values())) <= tuning.LARGEST_COEFFICIENT
        is_short = len(equation) <= tuning.MOST_TERMS_OF_AN_EQUATION
        if is_small and is_short and words.varies(formula := _formula(equation)):
            yield formula


def _has_products(words: Vocabulary) -> bool:
    return any(
        isinstance(node, Primitive)
        and node.op is Op.MULTIPLY
        and not any(isinstance(arg, Literal) for arg in node.args)
        for node in walk(*words.body, *words.loop.claims)
    )


class _Basis:
    """Gaussian elimination over the integers, a column of samples at a time."""

    def __init__(self, words: Vocabulary) -> None:
        self._samples = words.samples
        self.independent: list[_Monomial] = []
        # For each of those: a row at which later ones are zero, its column, and how that is made.
        self._pivots: list[tuple[int, list[int], _Equation]] = []

    def add(self, monomial: _Monomial) -> _Equation | None:
        """The equation that gives it in terms of the earlier ones, if there is one."""
        column, equation = [1] * len(self._samples.rows), {monomial: 1}
        for factor in monomial:
            values = cast("Sequence[int]", self._samples.column(factor))
            column = [a * b for a, b in zip(column, values, strict=True)]
        for row, pivot, made in self._pivots:
            if mine := column[row]:
                self._samples.budget.spend(len(column) // 2)
                column = [pivot[row] * a - mine * b for a, b in zip(column, pivot, strict=True)]
                terms = {**made, **equation}
                equation = {
                    t: pivot[row] * equation.get(t, 0) - mine * made.get(t, 0) for t in terms
                }
                common = gcd(*column, *equation.values())
                column = [it // common for it in column]
                equation = {term: it // common for term, it in equation.items() if it}
        if not any(column):
            sign = 1 if equation[monomial] > 0 else -1
            return {term: sign * it for term, it in equation.items()}
        self._pivots.append((next(at for at, it in enumerate(column) if it), column, equation))
        self.independent.append(monomial)
        return None


def _formula(equation: _Equation) -> Expr:
    sorts = {factor.sort for term in equation for factor in term}
    sort = INT if sorts == {INT} else BIG_INT
    sides = []
    for sign in (1, -1):
        terms = sorted(
            (it for it in equation.items() if it[1] * sign > 0), key=lambda it: not it[0]
        )
        products = [_product(term, abs(factor), sort) for term, factor in terms]
        sides.append(reduce(partial(apply, Op.ADD, sort), products or [number(0, sort)]))
    return test(Op.EQUALS, *sides)


def _product(term: _Monomial, factor: int, sort: Sort) -> Expr:
    factors = [_converted(it, sort) for it in term]
    factors[:0] = [number(factor, sort)] if factor != 1 or not term else []
    return reduce(partial(apply, Op.MULTIPLY, sort), factors)


def _in_one_sort(exprs: Sequence[Expr]) -> list[Expr]:
    is_mixed = len({it.sort for it in exprs}) > 1
    return [_converted(it, BIG_INT) if is_mixed else it for it in exprs]


def _converted(expr: Expr, sort: Sort) -> Expr:
    return expr if expr.sort == sort else apply(Op.CONVERT, sort, expr)
