"""From a model's classes to concrete values, on demand."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Value
from consequent.records import record
from consequent.smt.terms import INTEGER_KINDS, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Key, Model

Reason = Callable[[], Term]


class Unbuildable(Exception):
    """The model has no values. Any lemma that rules it out has been added."""


@record(frozen=False)
class _Open:
    """A value under construction."""

    asked: Term
    defined: Term
    is_part_because: Reason | None


class ModelValues:
    def __init__(self, context: Context, model: Model, banned: Mapping[Sort, set[Value]]) -> None:
        self.model = model
        self._context = context
        self._banned = banned
        self._definitions: dict[tuple[Sort, Key], tuple[Term, Callable[[], Value]]] = {}
        self._built: dict[tuple[Sort, Key], Value] = {}
        self._open: dict[tuple[Sort, Key], _Open] = {}
        self._supplies: dict[tuple[Sort, bool], Iterator[Value]] = {}
        self._literals = {number: text for text, number in context.terms.strings.items()}
        self.rivals: defaultdict[Sort, dict[Term, None]] = defaultdict(dict)
        self.doubtful: list[Term] = []  # built first, so that a failure wastes little
        # Each fresh value, with the class that took it, if a class did.
        self.handed_out: defaultdict[Sort, dict[Value, Key | None]] = defaultdict(dict)

    def define(self, term: Term, make: Callable[[], Value]) -> None:
        """For the whole class of `term`. A class without a definition gets a fresh value."""
        self._definitions[term.sort, self.model.key(term)] = (term, make)

    def reserve(self, sort: Sort, terms: Iterable[Term]) -> None:
        """Fresh values of this sort must differ from the values of these terms."""
        self.rivals[sort].update(dict.fromkeys(terms))

    def of(self, term: Term, is_part_because: Reason | None = None) -> Value:
        """While defining a value, say why `term` lies inside it: no value may contain itself."""
        kind, key = term.sort.kind, self.model.key(term)
        if kind is Kind.BOOLEAN:
            return bool(key)
        if kind is Kind.STRING:
            if key in self._literals:
                return self._literals[key]
        elif kind in INTEGER_KINDS:
            return key
        entry = (term.sort, key)
        if entry not in self._built:
            self._built[entry] = self._build(term, entry, is_part_because)
        return self._built[entry]

    def are_independent(self, terms: Iterable[Term]) -> bool:
        """Whether these have values before the ones now under construction do."""
        before, changes = dict(self._open), self._context.changes
        try:
            for term in terms:
                self.of(term)
        except Unbuildable:
            if self._context.changes != changes:
                raise
            self._open = before
            return False
        return True

    def fresh(self, sort: Sort) -> Value:
        """A valid value that no rival has, and that was not handed out before."""
        return self._take(sort, None)

    def first_unused(self, term: Term, candidates: Iterable[Value]) -> Value | None:
        """For the class of `term`: a value that no other class has."""
        handed_out, banned = self.handed_out[term.sort], self._banned.get(term.sort, ())
        for value in candidates:
            if value not in handed_out and value not in banned:
                handed_out[value] = self.model.key(term)
                return value
        return None

    def definition(self, term: Term) -> Callable[[], Value]:
        """How its class would get its value as things stand."""
        key = self.model.key(term)
        known = self._definitions.get((term.sort, key))
        return partial(self._take, term.sort, key) if known is None else known[1]

    def valid(self, sort: Sort) -> Iterator[Value]:
        """The values that a collection of this sort may hold, smallest first."""
        context, narrowed = self._context, self._context.narrowed.get(sort)
        if narrowed is None:
            yield from values_of(context.program, sort)
            return
        misses = 0
        for value in values_of(context.program, narrowed):
            if context.interpreter.accepts(value, narrowed, context.budget):
                misses = 0
                yield value
            elif (misses := misses + 1) > tuning.MOST_INVALID_VALUES:
                break
        raise Unbuildable

    def _build(self, term: Term, entry: tuple[Sort, Key], because: Reason | None) -> Value:
        if entry not in self._definitions:
            return self._take(term.sort, entry[1])
        if entry in self._open:
            self._forbid_cycle(entry, _Open(term, self._open[entry].defined, because))
            raise Unbuildable
        defined, make = self._definitions[entry]
        self._context.budget.spend(5)
        self._open[entry] = _Open(term, defined, because)
        value = make()
        del self._open[entry]
        return value

    def _forbid_cycle(self, start: tuple[Sort, Key], closing: _Open) -> None:
        terms = self._context.terms
        after_start = list(self._open).index(start) + 1
        conditions = []
        for step in (*list(self._open.values())[after_start:], closing):
            if step.is_part_because is None:
                return
            conditions += [step.is_part_because(), terms.equal(step.asked, step.defined)]
        self._context.assume(terms.not_(terms.and_(*conditions)))

    def _take(self, sort: Sort, owner: Key | None) -> Value:
        # A class that has to be valid has been inspected, so one that comes here need not be.
        supply = (sort, owner is None and sort in self._context.narrowed)
        if supply not in self._supplies:
            self._supplies[supply] = self._supply(*supply)
        handed_out = self.handed_out[sort]
        for value in self._supplies[supply]:
            self._context.budget.spend(2)
            if value not in handed_out:
                handed_out[value] = owner
                return value
        raise Unbuildable

    def _supply(self, sort: Sort, must_be_valid: bool) -> Iterator[Value]:
        taken = set(self._banned.get(sort, ()))
        if sort.kind is Kind.STRING:
            taken.update(self._literals.values())
        elif sort.kind in INTEGER_KINDS or sort.kind is Kind.BOOLEAN:
            taken.update(self.of(rival) for rival in self.rivals[sort])
        every = self.valid(sort) if must_be_valid else values_of(self._context.program, sort)
        return (value for value in every if value not in taken)
