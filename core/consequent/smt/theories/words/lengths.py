"""Linear conditions on the lengths of unknowns."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from enum import IntEnum
from typing import NamedTuple, assert_never

from consequent.records import record
from consequent.smt.terms import Term, Terms
from consequent.smt.theories.words.symbols import Word, unknowns


@record(order=True)
class Linear:
    """`constant + Σ factor · name`. The name of an unknown stands for its length."""

    terms: tuple[tuple[int, int], ...] = ()  # (name, factor), sorted, with no factor 0
    constant: int = 0

    @staticmethod
    def of(name: int) -> Linear:
        return Linear(((name, 1),))

    @staticmethod
    def total(terms: Iterable[tuple[int, int]], constant: int) -> Linear:
        factors: dict[int, int] = {}
        for name, factor in terms:
            factors[name] = factors.get(name, 0) + factor
        return Linear(tuple(sorted(term for term in factors.items() if term[1])), constant)

    def __add__(self, other: Linear | int) -> Linear:
        if isinstance(other, int):
            return Linear(self.terms, self.constant + other)
        return Linear.total(self.terms + other.terms, self.constant + other.constant)

    def __mul__(self, scale: int) -> Linear:
        return Linear.total(((n, f * scale) for n, f in self.terms), self.constant * scale)

    def __sub__(self, other: Linear | int) -> Linear:
        return self + other * -1

    def value(self, value_of: Callable[[int], int]) -> int:
        return self.constant + sum(factor * value_of(name) for name, factor in self.terms)

    def term(self, terms: Terms, term_of: Callable[[int], Term]) -> Term:
        total = terms.combine((factor, term_of(name)) for name, factor in self.terms)
        return terms.offset(total, self.constant)

    def substitute(self, form_of: Callable[[int], Linear]) -> Linear:
        return sum((form_of(n) * factor for n, factor in self.terms), Linear((), self.constant))


def length_of(word: Word) -> Linear:
    parts = unknowns(word)
    return Linear.total(((part.name, 1) for part in parts), len(word) - len(parts))


class Relation(IntEnum):
    ZERO = 0
    NOT_ZERO = 1
    NOT_NEGATIVE = 2
    MULTIPLE = 3


class Condition(NamedTuple):
    form: Linear
    relation: Relation
    modulus: int = 1  # of `MULTIPLE`

    def holds(self, value_of: Callable[[int], int]) -> bool:
        value = self.form.value(value_of)
        match self.relation:
            case Relation.ZERO:
                return value == 0
            case Relation.NOT_ZERO:
                return value != 0
            case Relation.NOT_NEGATIVE:
                return value >= 0
            case Relation.MULTIPLE:
                return value % self.modulus == 0
            case _:
                assert_never(self.relation)

    def formula(self, terms: Terms, term_of: Callable[[int], Term]) -> Term:
        total, bound = Linear(self.form.terms).term(terms, term_of), -self.form.constant
        if self.relation is Relation.MULTIPLE:
            total, bound = terms.mod(total, terms.integer(self.modulus)), bound % self.modulus
        reaches = terms.at_most(terms.integer(bound), total)
        if self.relation is Relation.NOT_NEGATIVE:
            return reaches
        equals = terms.and_(reaches, terms.at_most(total, terms.integer(bound)))
        return terms.not_(equals) if self.relation is Relation.NOT_ZERO else equals


def exactly(form: Linear, value: Linear | int) -> Condition:
    return Condition(form - value, Relation.ZERO)


def at_least(form: Linear, bound: Linear | int) -> Condition:
    return Condition(form - bound, Relation.NOT_NEGATIVE)


def congruent(form: Linear, remainder: int, modulus: int) -> Condition:
    return Condition(form - remainder, Relation.MULTIPLE, modulus)
