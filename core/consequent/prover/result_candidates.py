"""Candidate invariants of recursive functions' results, drawn from runs on small values."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import combinations
from math import gcd

from consequent.ir.sorts import Kind, Sort, set_of
from consequent.ir.values import ListValue, Value
from consequent.records import record
from consequent.smt.terms import Term, Terms

# A function's name and type arguments.
Signature = tuple[str, tuple[Sort, ...]]

_NUMBERS = (Kind.BIG_INT, Kind.MACHINE_INT)


@record(eq=False)
class Candidate:
    """About the results of one function, or of two folds of one value."""

    functions: tuple[Signature, ...]
    # Given the folded value, if there is one, and the results.
    claim: Callable[[Terms, Term | None, Sequence[Term]], Term]


@record
class Sampled:
    """A fold, with its results on some small values."""

    signature: Signature
    sort: Sort
    results: list[Value]


@record
class _Quantity:
    signature: Signature | None  # None for the length of the folded list
    samples: list[int]


def about_any(signature: Signature, sort: Sort) -> Iterator[Candidate]:
    if sort.kind in _NUMBERS:
        for least in (0, 1):
            yield Candidate((signature,), partial(_linear, (1,), 0, partial(_at_least, least)))


def about_folds(folds: list[Sampled], wholes: list[Value], sized: set[Sort]) -> Iterator[Candidate]:
    """The folds take the same `wholes`. Sizes of sets are dear, so only `sized` sorts get them."""
    quantities = []
    if isinstance(wholes[0], ListValue):
        quantities.append(_Quantity(None, [_number(whole) for whole in wholes]))
    for fold in folds:
        kind = fold.sort.kind
        if kind in _NUMBERS or kind is Kind.LIST or fold.sort in sized:
            quantities.append(_Quantity(fold.signature, [_number(r) for r in fold.results]))
            yield from _bounds([(1, quantities[-1])])
        elif kind is Kind.BOOLEAN and len(set(fold.results)) == 1:
            yield Candidate((fold.signature,), partial(_is_always, fold.results[0] is True))
        if kind in (Kind.SET, Kind.BAG) and all(_is_inhabited(r) for r in fold.results):
            yield Candidate((fold.signature,), lambda terms, _, r: terms.not_(terms.is_empty(r[0])))
    for first, second in combinations(quantities, 2):
        yield from _bounds([(1, second), (-1, first)])
    for one, other in combinations(sorted(folds, key=lambda f: f.sort.kind is Kind.SET), 2):
        if one.sort.kind is Kind.LIST and other.sort == set_of(one.sort.args[0]):
            yield Candidate((one.signature, other.signature), _is_content)


def _bounds(parts: list[tuple[int, _Quantity]]) -> Iterator[Candidate]:
    """Limits, a remainder and gaps, of a sum of quantities."""
    functions = tuple(q.signature for _, q in parts if q.signature is not None)
    factors = tuple(factor for factor, q in parts if q.signature is not None)
    length_factor = sum(factor for factor, q in parts if q.signature is None)
    rows = zip(*([factor * n for n in q.samples] for factor, q in parts), strict=True)
    samples = [sum(row) for row in rows]
    low, high, early = min(samples), max(samples), samples[: len(samples) // 4 + 1]
    claims: list[Callable[[Terms, Term], Term]] = []
    # A true limit is met by small values.
    claims += [partial(_at_least, low)] if low in early else []
    claims += [partial(_at_most, high)] if high in early else []
    step = gcd(*(sample - low for sample in samples))
    if len(parts) == 1 and step:
        claims += [partial(_leaves, step, low % step)] if step > 1 else []
        seen = set(samples)
        gaps = (n for n in range(low, min(high, low + 20 * step), step) if n not in seen)
        claims += [partial(_avoids, gap) for gap in gaps]
    return (Candidate(functions, partial(_linear, factors, length_factor, c)) for c in claims)


def _number(value: Value) -> int:
    assert isinstance(value, int | frozenset | ListValue)
    return value if isinstance(value, int) else len(value)


def _is_inhabited(collection: Value) -> bool:
    return bool(getattr(collection, "entries", collection))


def _linear(
    factors: tuple[int, ...],
    length_factor: int,
    claim: Callable[[Terms, Term], Term],
    terms: Terms,
    whole: Term | None,
    results: Sequence[Term],
) -> Term:
    measures = {Kind.LIST: terms.length, Kind.SET: terms.size}
    numbers = [measures[r.sort.kind](r) if r.sort.kind in measures else r for r in results]
    parts = list(zip(factors, numbers, strict=True))
    if length_factor and whole is not None:
        parts.append((length_factor, terms.length(whole)))
    return claim(terms, terms.combine(parts))


def _at_least(limit: int, terms: Terms, number: Term) -> Term:
    return terms.at_most(terms.integer(limit), number)


def _at_most(limit: int, terms: Terms, number: Term) -> Term:
    return terms.at_most(number, terms.integer(limit))


def _leaves(divisor: int, remainder: int, terms: Terms, number: Term) -> Term:
    return terms.equal(terms.mod(number, terms.integer(divisor)), terms.integer(remainder))


def _avoids(gap: int, terms: Terms, number: Term) -> Term:
    return terms.differ(number, terms.integer(gap))


def _is_always(truth: bool, terms: Terms, _: Term | None, results: Sequence[Term]) -> Term:
    return terms.equal(results[0], terms.boolean(truth))


def _is_content(terms: Terms, _: Term | None, results: Sequence[Term]) -> Term:
    return terms.equal(terms.content(results[0]), results[1])
