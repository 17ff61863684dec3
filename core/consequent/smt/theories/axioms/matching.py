"""The terms of a query that triggers match, up to the equalities of a model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from math import prod

from consequent.ir.sorts import Kind, Sort, erase, substitute
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, Terms
from consequent.smt.theories.axioms.triggers import (
    PRIMITIVES,
    Trigger,
    arguments_of,
    symbol_of,
    unify,
)
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator

_NUMBERS = INTEGER_KINDS - {Kind.STRING}
# How many terms of one sort a variable that no call gives is tried at.
_LOOSE_TERMS = 6
_ALIGNED = 4


@dataclass(frozen=True, slots=True, eq=False)
class Occurrence:
    term: Term
    args: tuple[Term, ...]
    generation: int  # how many instances it took to make it
    call: Instance | None = None


@dataclass(frozen=True, slots=True)
class Match:
    trigger: Trigger
    found: tuple[Occurrence, ...]  # one for each pattern

    @property
    def generation(self) -> int:
        return max((occurrence.generation for occurrence in self.found), default=0)

    def types(self) -> dict[str, Sort] | None:
        """The clause's type arguments, or None if the sorts do not fit."""
        types: dict[str, Sort] = {}
        for pattern, occurrence in zip(self.trigger.patterns, self.found, strict=True):
            if occurrence.call is not None:
                pairs = list(zip(pattern.data[1], occurrence.call.type_args, strict=True))
            elif len(arguments_of(pattern)) == len(occurrence.args):
                sides = zip(arguments_of(pattern), occurrence.args, strict=True)
                pairs = [(mine.sort, theirs.sort) for mine, theirs in sides]
                pairs = [pair for pair in pairs if not {s.kind for s in pair} <= _NUMBERS]
            else:
                return None
            if not all(unify(*pair, types) for pair in pairs):
                return None
        return types

    def shared(self) -> Iterator[tuple[Term, Term]]:
        """Arguments that the patterns make equal outright."""
        for paths in self.trigger.paths:
            first, *others = paths
            for path in others:
                if not path.steps:
                    yield self._at(*first[:2]), self._at(*path[:2])

    def nested(self) -> Iterator[tuple[Term, Term]]:
        """Arguments that are themselves patterns, each with what that pattern matched."""
        patterns = self.trigger.patterns
        for pattern, occurrence in zip(patterns, self.found, strict=True):
            for mine, theirs in zip(pattern.args, occurrence.args, strict=False):
                if mine.args and mine in patterns:
                    yield theirs, self.found[patterns.index(mine)].term

    def arguments(self, terms: Terms) -> tuple[list[Term], Term, Term]:
        """For the variables; when the shapes fit; and when the patterns agree on them."""
        args, shapes, agreements = [], [], []
        for paths in self.trigger.paths:
            (first, shape), *others = [path.follow(terms, self._at(*path[:2])) for path in paths]
            args.append(first)
            shapes.append(shape)
            agreements += [terms.and_(fits, terms.equal(first, term)) for term, fits in others]
        return args, terms.and_(*shapes), terms.and_(*agreements)

    def takes_apart(self) -> bool:
        """Whether it is a step of a computation, as from `f(x :: l)` to `f(l)`, or 9 to 8."""
        inner = (path for path, *_ in self.trigger.paths if path.steps)
        built = (self._at(*path[:2]).head for path in inner)
        return any(head in (Operator.CONS, Operator.CONSTRUCT, Operator.INTEGER) for head in built)

    def holds_in(self, model: Model) -> bool:
        """True only if arithmetic on the model's values shows that the instance does."""
        template, known = self.trigger.template, {}
        for pattern, occurrence in zip(self.trigger.patterns, self.found, strict=True):
            if any(arg.head is not Operator.VARIABLE for arg in pattern.args):
                return False
            known[pattern] = model.key(occurrence.term)
        for variable, (path, *_) in zip(template.variables, self.trigger.paths, strict=True):
            known[variable] = model.key(self._at(*path[:2]))
        return _value(template.formula, known) == 1

    def _at(self, pattern: int, argument: int) -> Term:
        return self.found[pattern].args[argument]


def has_sort(term: Term, sort: Sort, types: dict[str, Sort]) -> bool:
    """Whether the term is represented as that type is. `has_type` is the guard for the rest."""
    wanted = erase(substitute(sort, types))
    return term.sort == wanted or {term.sort.kind, wanted.kind} <= _NUMBERS


class Occurrences:
    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._by_symbol: defaultdict[Hashable, list[Occurrence]] = defaultdict(list)
        self._loose: defaultdict[Sort, set[Term]] = defaultdict(set)
        self._depths: dict[Term, int] = {}
        self._calls_seen = 0
        self._terms_seen: defaultdict[Sort, int] = defaultdict(int)
        self._made: list[tuple[int, int, int]] = []  # ranges of term ids, each with a generation
        self._in_model: dict[Hashable, list[Occurrence]] = {}

    def take_calls(self, generation: int = 0, repeated: str | None = None) -> None:
        """Notes the calls made since the last time. Those of `repeated` count one generation on."""
        calls = self._evaluator.calls.instances
        for call in calls[self._calls_seen :]:
            if call.result.head is Operator.CALL and call.result.data[0] == call.function.name:
                own = generation + (call.function.name == repeated)
                self._add(Occurrence(call.result, call.args, own, call))
        self._calls_seen = len(calls)

    def note_terms(self, first_id: int, generation: int) -> None:
        self._made.append((first_id, len(self._evaluator.terms), generation))

    def refresh(self, *, with_primitives: bool) -> None:
        self._in_model = {}
        self.take_calls()
        if not with_primitives:
            return
        for sort, noticed in self._evaluator.context.by_sort.items():
            for term in noticed[self._terms_seen[sort] :]:
                self._take_term(term)
            self._terms_seen[sort] = len(noticed)

    def count(self, trigger: Trigger) -> int:
        return prod(len(self._by_symbol[symbol_of(pattern)]) for pattern in trigger.patterns)

    def matches(self, trigger: Trigger, model: Model | None) -> Iterator[Match]:
        """Those of the run's own terms; or, given a model, of one reached term for each value."""
        pools = [self._pool(symbol_of(pattern), model) for pattern in trigger.patterns]
        for found in product(*pools):
            self._evaluator.context.budget.spend(2)
            yield Match(trigger, found)

    def aligned(self, trigger: Trigger) -> list[Match]:
        """The matches whose calls are nested equally deep, if they are few.

        A proof about two runs of one program needs these, and models would ask for them one by one.
        """
        pool = self._pool(symbol_of(trigger.patterns[0]), None)
        by_depth: defaultdict[int, list[Occurrence]] = defaultdict(list)
        for occurrence in pool:
            by_depth[self._depth(occurrence.term)].append(occurrence)
        rows = (
            product(row, repeat=len(trigger.patterns))
            for row in by_depth.values()
            if len(row) <= _ALIGNED
        )
        return [Match(trigger, found) for row in rows for found in row]

    def _depth(self, term: Term) -> int:
        if term not in self._depths:
            below = max([self._depth(arg) for arg in term.args], default=0)
            self._depths[term] = below + (term.head is Operator.CALL)
        return self._depths[term]

    def _pool(self, symbol: Hashable, model: Model | None) -> Sequence[Occurrence]:
        if model is None:
            return [it for it in self._by_symbol[symbol] if not it.generation]
        if symbol not in self._in_model:
            distinct: dict[Hashable, Occurrence] = {}
            for it in sorted(self._by_symbol[symbol], key=lambda it: it.generation):
                if it.call is None or model.holds(it.call.reached):
                    kind = it.call.type_args if it.call else tuple(arg.sort for arg in it.args)
                    distinct.setdefault((kind, *map(model.key, it.args)), it)
            self._in_model[symbol] = list(distinct.values())
        return self._in_model[symbol]

    def _take_term(self, term: Term) -> None:
        if term.head in PRIMITIVES:
            made = (generation for low, high, generation in self._made if low <= term.id < high)
            occurrence = Occurrence(term, term.args, next(made, 0))
            self._add(occurrence)
            if term.head is Operator.PRODUCT and term.args[0] is not term.args[1]:
                self._add(Occurrence(term, term.args[::-1], occurrence.generation))
        elif term.head is Operator.VARIABLE and term.sort.kind is not Kind.BOOLEAN:
            self._add_loose(term)

    def _add(self, occurrence: Occurrence) -> None:
        self._by_symbol[symbol_of(occurrence.term)].append(occurrence)
        if occurrence.call is not None and not occurrence.generation:
            for term in (*occurrence.args, occurrence.term):
                self._add_loose(term)

    def _add_loose(self, term: Term) -> None:
        known = self._loose[term.sort]
        if term not in known and len(known) < _LOOSE_TERMS:
            known.add(term)
            self._by_symbol[None].append(Occurrence(term, (term,), 0))


def _value(term: Term, known: dict[Term, int]) -> int | None:
    """None if it takes more than arithmetic."""
    if term in known:
        is_plain = term.sort.kind in _NUMBERS or term.sort.kind is Kind.BOOLEAN
        return known[term] if is_plain else None
    if term.head is Operator.BOOLEAN or (
        term.head is Operator.INTEGER and term.sort.kind in _NUMBERS
    ):
        return int(term.data)
    args = [_value(arg, known) for arg in term.args]
    if (
        term.head in (Operator.AND, Operator.OR)
        and (decisive := int(term.head is Operator.OR)) in args
    ):
        return decisive
    values = [arg for arg in args if arg is not None]
    if len(values) < len(args):
        return None
    result: int | None = None
    match term.head:
        case Operator.AND | Operator.OR:
            result = values[0]
        case Operator.NOT:
            result = 1 - values[0]
        case Operator.ITE:
            result = values[1] if values[0] else values[2]
        case Operator.EQUAL:
            result = int(values[0] == values[1])
        case Operator.AT_MOST:
            result = int(values[0] <= term.data)
        case Operator.SUM:
            result = term.data[0] + sum(map(int.__mul__, term.data[1], values))
        case Operator.MOD if values[1]:
            result = values[0] % abs(values[1])
    if result is not None:
        known[term] = result
    return result
