"""The terms of a query that triggers match, up to the equalities of a model."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from itertools import product
from math import prod
from typing import Generic, TypeVar

from consequent import tuning
from consequent.ir.sorts import Kind, Sort
from consequent.records import record
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.triggers.patterns import Trigger, symbol_of

AnyTrigger = TypeVar("AnyTrigger", bound=Trigger)


@record(eq=False)
class Occurrence:
    """A term of the query that a pattern can match."""

    term: Term
    args: tuple[Term, ...]
    generation: int  # how many instances it took to make it
    call: Instance | None = None


@record
class Match(Generic[AnyTrigger]):
    """An occurrence for each pattern of a trigger."""

    trigger: AnyTrigger
    found: tuple[Occurrence, ...]

    @property
    def generation(self) -> int:
        return max((occurrence.generation for occurrence in self.found), default=0)

    def shared(self) -> Iterator[tuple[Term, Term]]:
        """Arguments that the patterns make equal outright."""
        for paths in self.trigger.paths:
            first, *others = paths
            for path in others:
                if not path.steps:
                    yield self.at(*first[:2]), self.at(*path[:2])

    def nested(self) -> Iterator[tuple[Term, Term]]:
        """Arguments that are themselves patterns, each with what that pattern matched."""
        for outer, position, inner in self.trigger.nestings():
            if position < len(self.found[outer].args):
                yield self.at(outer, position), self.found[inner].term

    def arguments(self, terms: Terms) -> tuple[list[Term], Term, Term]:
        """For the variables; when the shapes fit; and when the patterns agree on them."""
        args, shapes, agreements = [], [], []
        for paths in self.trigger.paths:
            (first, shape), *others = [path.follow(terms, self.at(*path[:2])) for path in paths]
            args.append(first)
            shapes.append(shape)
            agreements += [terms.and_(fits, terms.equal(first, term)) for term, fits in others]
        return args, terms.and_(*shapes), terms.and_(*agreements)

    def takes_apart(self) -> bool:
        """Whether it is a step of a computation, as from `f(x :: l)` to `f(l)`, or 9 to 8."""
        inner = (path for path, *_ in self.trigger.paths if path.steps)
        built = (self.at(*path[:2]).head for path in inner)
        return any(head in (Operator.CONS, Operator.CONSTRUCT, Operator.INTEGER) for head in built)

    def at(self, pattern: int, argument: int) -> Term:
        return self.found[pattern].args[argument]


class Occurrences:
    """The calls in a query, and its terms with one of `heads`, by their symbols."""

    def __init__(self, evaluator: Evaluator, heads: Collection[Operator]) -> None:
        self._heads = heads
        self._is_ignored: Callable[[Term], bool] | None = None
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

    def refresh(
        self, *, with_primitives: bool, ignoring: Callable[[Term], bool] | None = None
    ) -> None:
        """Takes in the new terms. Call it for each model."""
        self._is_ignored = ignoring
        self._in_model = {}
        self.take_calls()
        if not with_primitives:
            return
        for sort, noticed in self._evaluator.context.index.by_sort.items():
            for term in noticed[self._terms_seen[sort] :]:
                self._take_term(term)
            self._terms_seen[sort] = len(noticed)

    def count(self, trigger: Trigger) -> int:
        return prod(len(self._by_symbol[symbol_of(pattern)]) for pattern in trigger.patterns)

    def matches(self, trigger: AnyTrigger, model: Model | None) -> Iterator[Match[AnyTrigger]]:
        """Matches of the run's own terms; or, given a model, of one reached term for each value.

        In a model, nested patterns and ground arguments equal what they stand against.
        """
        pools = [self._pool(symbol_of(pattern), model) for pattern in trigger.patterns]
        nestings, budget = trigger.nestings(), self._evaluator.context.budget

        def fits(model: Model, row: tuple[Occurrence, ...]) -> bool:
            last = len(row) - 1
            pairs = [(row[i], at, row[j].term) for i, at, j in nestings if max(i, j) == last]
            pairs += [(row[i], at, term) for i, at, term in trigger.ground if i == last]
            return all(
                at < len(it.args) and model.key(it.args[at]) == model.key(term)
                for it, at, term in pairs
            )

        def extend(row: tuple[Occurrence, ...]) -> Iterator[Match[AnyTrigger]]:
            if len(row) == len(pools):
                yield Match(trigger, row)
                return
            for occurrence in pools[len(row)]:
                budget.spend(2)
                if model is None or fits(model, (*row, occurrence)):
                    yield from extend((*row, occurrence))

        return extend(())

    def aligned(self, trigger: AnyTrigger) -> list[Match[AnyTrigger]]:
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
            if len(row) <= tuning.MOST_ALIGNED_CALLS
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
                if self._is_ignored is not None and self._is_ignored(it.term):
                    continue
                if it.call is None or model.holds(it.call.reached):
                    kind = it.call.type_args if it.call else tuple(arg.sort for arg in it.args)
                    distinct.setdefault((kind, *map(model.key, it.args)), it)
            self._in_model[symbol] = list(distinct.values())
        return self._in_model[symbol]

    def _take_term(self, term: Term) -> None:
        if term.head in self._heads:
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
        if term not in known and len(known) < tuning.LOOSE_TERMS:
            known.add(term)
            self._by_symbol[None].append(Occurrence(term, (term,), 0))
