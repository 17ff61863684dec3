"""Conjectures and lemmas, and the matching that finds their instances."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import field
from functools import cached_property

from consequent import tuning
from consequent.prover.discovery.algebra import Algebra
from consequent.prover.discovery.arithmetic import combined, polynomial
from consequent.prover.discovery.terms import (
    APPLY,
    CALL,
    EQUAL,
    SUM,
    VARIABLE,
    Substitution,
    Symbol,
    Term,
    has_form,
    subterms,
    variables_in,
)
from consequent.records import record


@record(slots=False)
class Conjecture:
    """No values make all the literals true. The first is the opposite of the conclusion."""

    literals: tuple[Term, ...]
    # For an equation that was made to be rewritten with: its left side.
    left: Term | None = field(default=None, compare=False)

    @cached_property
    def variables(self) -> tuple[Term, ...]:
        return tuple(variables_in(*self.literals))

    @property
    def size(self) -> int:
        return sum(literal.size for literal in self.literals)

    def formula(self, terms: Algebra) -> Term:
        conclusion = terms.not_(self.literals[0])
        return terms.implies(terms.and_(*self.literals[1:]), conclusion)


def conjecture_of(terms: Algebra, literals: Sequence[Term]) -> Conjecture:
    """With its variables numbered in order, so that one conjecture is seldom tried twice."""
    variables = variables_in(*literals)
    renaming = dict(zip(variables, terms.variables(it.sort for it in variables), strict=True))
    renamed = dict.fromkeys(terms.instantiate(literal, renaming) for literal in literals)
    return Conjecture(tuple(renamed) or (terms.true,))


def equation(terms: Algebra, left: Term, right: Term, *conditions: Term) -> Conjecture:
    return Conjecture((terms.not_(terms.equal(left, right)), *conditions), left)


@record
class Induction:
    """What a proof's induction was on: some values, or the recursion of a call."""

    subjects: tuple[Term, ...]
    function: Symbol | None = None


@record(eq=False, slots=False)
class Lemma:
    """A conjecture that was proved, or that is given."""

    conjecture: Conjecture
    is_given: bool = False
    fact: str = ""  # the axiom or fact that gives it, if one does
    uses: tuple[Lemma, ...] = ()
    induction: Induction | None = None


class Matcher:
    """It knows that equality is symmetric, and which functions are commutative."""

    def __init__(self, terms: Algebra, commutative: Collection[Symbol]) -> None:
        self._terms = terms
        self._commutative = commutative

    def match(self, pattern: Term, term: Term, known: Mapping[Term, Term]) -> Substitution | None:
        self._terms.meter.spend(3)
        bound = dict(known)
        return bound if self._match(pattern, term, bound) else None

    def extensions(
        self, known: Substitution, patterns: Sequence[Term], index: Mapping[Symbol, list[Term]]
    ) -> Iterator[Substitution]:
        """The ways to bind more variables, by matching some of the patterns with indexed terms."""
        for position, pattern in enumerate(patterns):
            if any(variable not in known for variable in variables_in(pattern)):
                for term in index.get(pattern.head, ()):
                    if (more := self.match(pattern, term, known)) is not None:
                        yield from self.extensions(more, patterns[position + 1 :], index)
        yield known

    def _match(self, pattern: Term, term: Term, bound: Substitution) -> bool:
        if pattern.form is VARIABLE:
            return pattern.sort == term.sort and bound.setdefault(pattern, term) is term
        if pattern.size > tuning.LARGEST_FREE_PATTERN:
            self._terms.meter.spend(tuning.WORK_PER_LARGE_PATTERN)
        head, args = pattern.head, pattern.args
        if pattern.form is SUM and len(args) == 1 and term.sort == pattern.sort:
            constant, (factor,) = head.data
            parts = combined([(1, polynomial(term))], -constant)
            if any(k % factor for k in parts.values()):
                return False
            solved = {monomial: k // factor for monomial, k in parts.items()}
            return self._match(args[0], self._terms.arithmetic.term(solved), bound)
        if head is not term.head or len(args) != len(term.args):
            return False
        if pattern.form is EQUAL or head in self._commutative:
            before = dict(bound)
            if self._match(args[0], term.args[0], bound) and self._match(
                args[1], term.args[1], bound
            ):
                return True
            bound.clear()
            bound.update(before)
            return self._match(args[0], term.args[1], bound) and self._match(
                args[1], term.args[0], bound
            )
        for part, arg in zip(args, term.args, strict=True):  # noqa: SIM110 (a generator is slower)
            if not self._match(part, arg, bound):
                return False
        return True


def triggers_of(literals: Iterable[Term]) -> list[Term]:
    """The subterms to match on. Those that say most come first."""
    found = [
        term
        for term in subterms(*literals)
        if term.form in (CALL, APPLY) or (term.form is EQUAL and has_form(CALL, term))
        if has_form(VARIABLE, term)
    ]
    return sorted(found, key=lambda term: (-len(variables_in(term)), -term.size))


def index_of(literals: Iterable[Term]) -> dict[Symbol, list[Term]]:
    """The subterms that a trigger can match, by their symbols."""
    index: dict[Symbol, list[Term]] = {}
    for term in subterms(*literals):
        if term.form is CALL or term.form is EQUAL or term.form is APPLY:
            index.setdefault(term.head, []).append(term)
    return index
