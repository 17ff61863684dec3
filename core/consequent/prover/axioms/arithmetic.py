"""The test points of an integer variable, as in Cooper's elimination of quantifiers.

A formula that is linear in the variable changes its truth only near the boundaries of its atoms,
and is periodic between them. So if it has a solution, one lies within a period of a boundary.
"""

from __future__ import annotations

from fractions import Fraction
from itertools import islice, product
from math import lcm

from consequent import tuning
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, Terms

_WRAPPING = 2**31  # a longer period comes from the wrapping of a machine integer

# A term is about `slope * variable + rest`.
_Form = tuple[Fraction, Term]


def boundary_points(
    terms: Terms, holders: list[Term], variable: Term, *, thorough: bool = False
) -> list[Term]:
    """`holders` are the parts of the formula that have the variable in them.

    Unless it is `thorough`, a long period is tried only at the remainders that the formula names.
    """
    inside, period = set(holders), 1
    boundaries = {terms.zero: None}
    for term in holders:
        if term.head in (Operator.DIV, Operator.MOD) and term.args[1].head is Operator.INTEGER:
            if (
                0
                < lcm(period, term.args[1].data)
                <= (tuning.LONGEST_PERIOD if thorough else _WRAPPING)
            ):
                period = lcm(period, term.args[1].data)
            continue
        if term.head is Operator.AT_MOST:
            difference = terms.offset(term.args[0], -term.data)
        elif term.head is Operator.EQUAL and term.args[0].sort.kind in INTEGER_KINDS:
            difference = terms.subtract(*term.args)
        else:
            continue
        for slope, rest in _forms(terms, difference, variable, inside):
            if slope:
                scaled = terms.scale(-slope.denominator if slope > 0 else slope.denominator, rest)
                boundaries[_divided(terms, scaled, abs(slope.numerator))] = None
    if period > tuning.SHORT_PERIOD and not thorough:
        named = {near.data % period for near in boundaries if near.head is Operator.INTEGER}
        steps = [turn + rest for turn in (0, period, -period) for rest in sorted({*named, 1})]
        multiples = (terms.scale(period, _divided(terms, near, period)) for near in boundaries)
        aligned = (terms.offset(multiple, step) for multiple in multiples for step in steps)
        return list(dict.fromkeys([*boundaries, *aligned]))
    steps = sorted(range(-period, period + 1), key=abs)
    return list(dict.fromkeys(terms.offset(near, step) for step in steps for near in boundaries))


def _forms(terms: Terms, term: Term, variable: Term, inside: set[Term]) -> list[_Form]:
    if term is variable:
        return [(Fraction(1), terms.zero)]
    if term.head is Operator.SUM:
        constant, factors = term.data
        choices = product(*(_forms(terms, arg, variable, inside) for arg in term.args))
        return [
            (
                sum((k * slope for k, (slope, _) in zip(factors, row, strict=True)), Fraction()),
                terms.offset(
                    terms.combine(zip(factors, (r for _, r in row), strict=True)), constant
                ),
            )
            for row in islice(choices, tuning.MOST_ARITHMETIC_WITNESSES)
        ]
    if term not in inside:
        return [(Fraction(), term)]
    if term.head is Operator.ITE:
        forms = (form for arg in term.args[1:] for form in _forms(terms, arg, variable, inside))
        return list(islice(dict.fromkeys(forms), tuning.MOST_ARITHMETIC_WITNESSES))
    if term.head in (Operator.DIV, Operator.MOD) and term.args[1].head is Operator.INTEGER:
        divisor = (term.args[1].data or 1) if term.head is Operator.DIV else 1
        forms = (form for form in _forms(terms, term.args[0], variable, inside))
        return [(slope / divisor, _divided(terms, rest, divisor)) for slope, rest in forms]
    return [(Fraction(), terms.zero)]


def _divided(terms: Terms, term: Term, divisor: int) -> Term:
    return term if divisor == 1 else terms.div(term, terms.integer(divisor))
