"""Simplifies a pattern's disequations and conditions, keeping its solutions exactly."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from math import gcd, lcm

from consequent import tuning
from consequent.ir.budget import Budget
from consequent.smt.theories.words import symbols
from consequent.smt.theories.words.families.pattern import Alphabet, Pair, Pattern
from consequent.smt.theories.words.lengths import Condition, Linear, Relation, at_least, exactly
from consequent.smt.theories.words.symbols import Letter, Unknown, Word, unknowns


def simplified(pattern: Pattern, alphabet: Alphabet, budget: Budget) -> Iterator[Pattern]:
    """Patterns with the same solutions in all. None of them if there is plainly no solution."""
    budget.spend(100)
    cores = [s.name for s in pattern.symbols() if isinstance(s, Unknown)]
    distinct: list[Pair] = []
    conditions: list[Condition] = []
    literals = [_disequation(pattern, pair, alphabet, budget) for pair in pattern.distinct]
    for literal in (*literals, *pattern.conditions):
        normal = _normal(literal, cores) if isinstance(literal, Condition) else literal
        if normal is False:
            return
        if isinstance(normal, Condition):
            conditions.append(normal)
        elif normal is not True:
            distinct.append((min(normal), max(normal)))
    for core in cores:
        own = [c for c in conditions if [name for name, _ in c.form.terms] == [core]]
        if not own:
            continue
        low, high = _bounds(own)
        allowed = list(islice(_allowed(own, low, high, budget), tuning.FEW_EXPONENTS + 1))
        if not allowed or (high is not None and _worth_spelling(pattern, core, allowed)):
            for number in allowed:
                yield from simplified(pattern.fixed(core, number), alphabet, budget)
            return
        conditions = [c for c in conditions if c not in own] + _tightened(core, own, allowed, high)
    yield replace(
        pattern,
        distinct=tuple(dict.fromkeys(distinct)),
        conditions=tuple(dict.fromkeys(conditions)),
    )


def _worth_spelling(pattern: Pattern, core: int, allowed: list[int]) -> bool:
    if core not in pattern.powers:
        return allowed == [0]
    return (
        len(allowed) <= tuning.FEW_EXPONENTS
        and allowed[-1] * len(pattern.powers[core]) <= tuning.SHORT_POWER
    )


def _normal(condition: Condition, naturals: list[int]) -> Condition | bool:
    form, relation, modulus = condition
    if relation is Relation.MULTIPLE:
        form = _reduced(form, modulus)
    if not form.terms:
        return Condition(form, relation, modulus).holds(lambda _: 0)
    divisor = gcd(*(factor for _, factor in form.terms), modulus * (relation is Relation.MULTIPLE))
    if form.constant % divisor and relation is not Relation.NOT_NEGATIVE:
        return relation is Relation.NOT_ZERO
    form = Linear(tuple((n, f // divisor) for n, f in form.terms), form.constant // divisor)
    if relation is Relation.MULTIPLE:
        modulus //= divisor
        if gcd(form.terms[0][1], modulus) == 1:
            form *= pow(form.terms[0][1], -1, modulus)
        return Condition(_reduced(form, modulus), relation, modulus)
    if relation is not Relation.NOT_NEGATIVE and form.terms[0][1] < 0:
        form *= -1
    only_grows = all(name in naturals and factor > 0 for name, factor in form.terms)
    if only_grows and form.constant >= (0 if relation is Relation.NOT_NEGATIVE else 1):
        return relation is not Relation.ZERO
    return Condition(form, relation)


def _reduced(form: Linear, modulus: int) -> Linear:
    return Linear.total(((n, f % modulus) for n, f in form.terms), form.constant % modulus)


def _bounds(own: list[Condition]) -> tuple[int, int | None]:
    """Of a natural number, from normal conditions on it alone."""
    lows, highs = [0], []
    for form, relation, _ in own:
        rising = form.terms[0][1] > 0
        if relation is Relation.ZERO or (relation is Relation.NOT_NEGATIVE and rising):
            lows.append(-form.constant)
        if relation is Relation.ZERO or (relation is Relation.NOT_NEGATIVE and not rising):
            highs.append(-form.constant if rising else form.constant)
    return max(lows), min(highs, default=None)


def _allowed(own: list[Condition], low: int, high: int | None, budget: Budget) -> Iterator[int]:
    # Past this many periods, what is allowed only repeats.
    last = low + lcm(*(c.modulus for c in own)) * (len(own) + tuning.FEW_EXPONENTS + 1)
    for number in range(low, 1 + (last if high is None else min(high, last))):
        budget.spend(len(own))
        if all(_holds_at(condition, number) for condition in own):
            yield number


def _holds_at(condition: Condition, number: int) -> bool:
    return condition.holds(lambda _: number)


def _tightened(
    core: int, own: list[Condition], allowed: list[int], high: int | None
) -> list[Condition]:
    size, low = Linear.of(core), allowed[0]
    if len(allowed) == 1:
        return [exactly(size, low)]
    result = [at_least(size, low)] if low else []
    if high is not None:
        result.append(at_least(Linear((), high), size))
    for condition in own:
        hole = -condition.form.constant
        inside = low < hole and (high is None or hole <= high)
        if condition.relation is Relation.MULTIPLE or (
            condition.relation is Relation.NOT_ZERO and inside
        ):
            result.append(condition)
    return result


def _disequation(
    pattern: Pattern, pair: Pair, alphabet: Alphabet, budget: Budget
) -> Pair | Condition | bool:
    left, right = _trimmed(*pair)
    if not left and not right:
        return False
    cores = [core.name for core in unknowns(left + right)]
    unequal_lengths = Condition(pattern.length(left) - pattern.length(right), Relation.NOT_ZERO)
    if _normal(unequal_lengths, cores) is True:
        return True
    if _clash(left, right, alphabet) or _clash(left[::-1], right[::-1], alphabet):
        return True
    if not left or not right:
        return unequal_lengths
    if cores and all(core in pattern.powers for core in cores):
        samples = list(_samples(pattern, left, right, budget))
        if samples and all(one == other for one, other in samples):
            return unequal_lengths
        if samples and all(_clash(one, other, alphabet) for one, other in samples):
            return True
    return left, right


def _trimmed(left: Word, right: Word) -> Pair:
    for _ in ("front", "back"):
        shared = next(
            (i for i, (a, b) in enumerate(zip(left, right, strict=False)) if a != b),
            min(len(left), len(right)),
        )
        left, right = left[shared:][::-1], right[shared:][::-1]
    return left, right


def _clash(left: Word, right: Word, alphabet: Alphabet) -> bool:
    """Whether different constants meet before any core."""
    for one, other in zip(left, right, strict=False):
        if not (isinstance(one, Letter) and isinstance(other, Letter)):
            return False
        if one != other and one.name in alphabet.constants and other.name in alphabet.constants:
            return True
    return False


def _samples(pattern: Pattern, left: Word, right: Word, budget: Budget) -> Iterator[Pair]:
    """Two words with at most one power each, at the small exponents that fit and at a large one.

    Every larger fit behaves as the large one does.
    """
    if not (symbols.is_simple(left) and symbols.is_simple(right)):
        return
    names = sorted({core.name for core in unknowns(left + right)})
    roots = [pattern.powers[name] for name in names]
    surplus = pattern.length(left) - pattern.length(right)
    great = len(left) + len(right) + 2 * sum(map(len, roots)) + lcm(*map(len, roots))
    for first in range(great + 1):
        for second in range(great + 1) if len(names) > 1 else (first,):
            exponents = {names[0]: first, names[-1]: second}
            budget.spend(2)
            if surplus.value(exponents.__getitem__) == 0:
                one, other = left, right
                for name, exponent in exponents.items():
                    word = pattern.powers[name] * exponent
                    one, other = (
                        symbols.replace(one, name, word),
                        symbols.replace(other, name, word),
                    )
                budget.spend(len(one))
                yield one, other
