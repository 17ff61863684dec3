"""Deciding formulas about folds.

Each result is said to lie in the fold's exact range. A fold is unfolded wherever a model gives its
argument a constructor. Any other argument gets a value that is built to have the model's result,
and to differ from the other values. If none is found, the call is unfolded too. For a sufficiently
surjective fold this ends, since only values of bounded depth have results with few preimages.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cached_property, partial
from itertools import chain, islice

from consequent import tuning
from consequent.ir.budget import Budget, OutOfBudget
from consequent.ir.graphs import reachable
from consequent.ir.program import bare_name
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import ListValue, Value
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, subterms
from consequent.smt.theories.context import TooLarge
from consequent.smt.theories.folds import membership
from consequent.smt.theories.folds.assembly import Use, assemble
from consequent.smt.theories.folds.catalogue import FoldCatalogue
from consequent.smt.theories.folds.preimages import Demand, Preimages, length_demand
from consequent.smt.theories.folds.ranges import Range, Sums
from consequent.smt.theories.folds.recognition import without_postconditions
from consequent.smt.theories.model import Key, Model
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.programs.calls import Instance
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.unfoldings import Need
from consequent.smt.theories.theory import Theory, sees

_BUILT = frozenset({Operator.CONSTRUCT, Operator.CONS, Operator.NIL})
_OTHER_VIEWS_OF_LISTS = frozenset(
    {Operator.CONTENT, Operator.SHARED, Operator.SUFFIXES, Operator.APPEND, Operator.REVERSE}
)


class Folds(Theory):
    def __init__(self, evaluator: Evaluator, catalogue: FoldCatalogue) -> None:
        super().__init__(evaluator.context)
        self._calls = evaluator.calls
        self._overflow_checks = evaluator.policy.overflow_checks
        self._catalogue = catalogue
        self.descent = catalogue.descent
        self._ranged = 0  # how many of the calls have been given their range
        self._closed: set[Instance] = set()  # those that equal a term of another theory
        self._viewed: set[Sort] = set()
        self._is_deciding = False
        self._unfoldings = evaluator.unfoldings
        self._stated_terms = self._huge_rounds = 0
        self._last_shapes: dict[tuple[Model, Sort], dict[Key, list[Term]]] = {}

    @cached_property
    def preimages(self) -> Preimages:
        # A wrong contract is reported where it stands. It must not hide a preimage here.
        program = self.context.program
        own = [name for name, it in program.functions.items() if it.body and not it.library]
        return Preimages(without_postconditions(program, own), self._overflow_checks)

    @sees(Operator.CALL, *_OTHER_VIEWS_OF_LISTS)
    def notice(self, term: Term) -> None:
        if term.head in _OTHER_VIEWS_OF_LISTS:
            self._viewed.add(term.args[0].sort)
        elif term.head is Operator.CALL:
            self._state_ranges()

    def classify(self) -> None:
        if self.context.is_decidable:
            self._classify_views()
        self._is_deciding = self.context.is_decidable
        self._stated_terms = len(self.terms)

    def examine(self, model: Model) -> None:
        self._state_ranges()
        is_open = not self.context.is_decidable or self._unfoldings.has_begun
        if is_open and self.context.seeks_only_proof:
            return  # that search chooses what to unfold by its relevance to the goal
        due = []
        for (sort, key), calls in self._waiting(model).items():
            shapes = self._shapes(model, sort).get(key, ())
            # Any recursion may follow a shape that the program gives, as it has only so many.
            for call in calls if shapes else ():
                is_given = (
                    is_open
                    and any(self._is_given(shape, self._argument(call)) for shape in shapes)
                    and not self._calls.costs.is_summed_up(call.function)
                )
                if is_given or (
                    self._is_deciding and self._catalogue.is_decided_fold(call.function)
                ):
                    due.append(call)
        if not due:
            return
        goal = self.context.goal or self.terms.true
        asked = {term for term in subterms(goal) if term.head is Operator.CALL}
        topics = set(reachable((call.data[0] for call in asked), self._calls.graph.called_by))
        # What the goal speaks of is often all that its proof needs.
        chosen = [call for call in due if call.function.name in topics] or due
        if is_open:
            chosen = sorted(chosen, key=lambda call: call.result not in asked)
        full = len(self.terms) + tuning.UNFOLDED_TERMS_PER_MODEL
        for call in chosen:
            if is_open and len(self.terms) > full:
                break
            self._calls.unfold(call, is_free=True)

    def build(self, values: ModelValues) -> None:
        if self.context.is_lazy:
            return  # these values only serve a counterexample, and the search for them is dear
        for (sort, key), calls in self._waiting(values.model).items():
            folds = [call for call in calls if self._catalogue.is_fold(call.function)]
            if folds and key not in self._shapes(values.model, sort):
                whole = self._argument(folds[0])
                values.define(whole, partial(self._value, values, folds, values.definition(whole)))
                if self._is_deciding and any(_is_huge(values.model, call) for call in folds):
                    values.doubtful.append(whole)

    def _state_ranges(self) -> None:
        fresh, self._ranged = self._calls.instances[self._ranged :], len(self._calls.instances)
        for call in fresh:
            is_kept = call.result.head is Operator.CALL and self._calls.cycle(call.function.name)
            found = self._catalogue.range(call.function) if is_kept else None
            if found is None:
                continue
            terms, result, whole = self.terms, call.result, self._argument(call)
            closed = membership.closed_form(terms, found, result, whole)
            if closed is None and self._calls.is_lazy(call.origin) and membership.is_dear(found):
                state = partial(self._state_range, call, found)
                self._unfoldings.defer(call.reached, call.origin.depth + 1, Need.HINT, state)
            elif closed is None:
                self._state_range(call, found)
            else:
                self._closed.add(call)
                self.context.assume_if(call.reached, terms.equal(result, closed))

    def _state_range(self, call: Instance, found: Range) -> None:
        claim = membership.in_range(self.terms, found, call.result, self._argument(call))
        self.context.assume_if(call.reached, claim)

    def _classify_views(self) -> None:
        """A fold is decided if nothing else looks inside values of its type."""
        views: dict[Sort, dict[tuple[object, ...], Instance]] = {}
        for call in self._calls.instances:
            descent = self.descent(call.function) if call.result.head is Operator.CALL else None
            if descent is not None and descent.is_fold:
                others = self._other_arguments(call)
                by_view = views.setdefault(call.args[descent.position].sort, {})
                by_view.setdefault((call.function.name, *others), call)
        written = subterms(*self.context.classification.places) if views else ()
        measured = {term.args[0].sort for term in written if term.head is Operator.LENGTH}
        for sort, by_view in views.items():
            is_mixed = len(by_view) > 1 or sort in self._viewed or sort in measured
            for call in by_view.values():
                if call in self._closed or not self._catalogue.is_decided_fold(call.function):
                    continue
                if is_mixed:
                    self._leave(call, " together with another abstraction of its argument")
                elif not self._catalogue.is_sufficiently_surjective(call.function, call.type_args):
                    self._leave(call, " (too few values of its type share a result)")

    def _leave(self, call: Instance, because: str) -> None:
        """If the fold has a contract, that stands for it, as for any recursive function."""
        self._catalogue.undecided.add(call.function.name)
        if not call.function.postconditions:
            name = bare_name(call.function.name)
            self.context.leave_fragment(call.place, f"the fold `{name}`{because}")

    def _is_given(self, shape: Term, whole: Term) -> bool:
        """Whether code builds it, or the obligation itself asks for it. Else a body has asked."""
        parts = shape.args or (whole,)
        if max(part.id for part in parts) < self._stated_terms or (
            shape.args and shape.id < self._stated_terms
        ):
            return True
        is_read = all(
            part.head in (Operator.SELECT, Operator.HEAD, Operator.TAIL) for part in parts
        )
        return not (is_read and all(part.args == parts[0].args for part in parts))

    def _argument(self, call: Instance) -> Term:
        descent = self.descent(call.function)
        assert descent is not None
        return call.args[descent.position]

    def _other_arguments(self, call: Instance) -> list[Term]:
        descent = self.descent(call.function)
        assert descent is not None
        return [arg for i, arg in enumerate(call.args) if i != descent.position]

    def _waiting(self, model: Model) -> dict[tuple[Sort, Key], list[Instance]]:
        """The calls that the model relies on and that are not unfolded, by what they descend."""
        found: dict[tuple[Sort, Key], list[Instance]] = {}
        for call in self._calls.instances:
            if (
                call.is_unfolded
                or call in self._closed
                or call.result not in self.context.index.noticed
            ):
                continue
            descent = self.descent(call.function)
            if descent is not None and model.holds(call.reached):
                whole = call.args[descent.position]
                found.setdefault((whole.sort, model.key(whole)), []).append(call)
        return found

    def _shapes(self, model: Model, sort: Sort) -> dict[Key, list[Term]]:
        if (model, sort) not in self._last_shapes:
            built = (term for term in self.context.index.by_sort[sort] if term.head in _BUILT)
            self._last_shapes = {(model, sort): model.classes(built)}
        return self._last_shapes[model, sort]

    def _value(
        self, values: ModelValues, calls: list[Instance], otherwise: Callable[[], Value]
    ) -> Value:
        whole = self._argument(calls[0])
        decided = [
            call
            for call in calls
            if self._is_deciding and self._catalogue.is_decided_fold(call.function)
        ]
        is_free = whole.sort not in self._viewed
        is_wanted = is_free and (decided or not any(call.origin.depth for call in calls))
        # A result, or another argument, may hold the very value that is to be built.
        others = (it for call in calls for it in (*self._other_arguments(call), call.result))
        if is_wanted and values.are_independent(others):
            demands = [self._demand(values, call) for call in calls]
            if whole.sort.kind is Kind.LIST:
                demands.append(length_demand(values.model.integer(self.terms.length(whole))))
            size = sum(_size(demand.result) for demand in demands) if decided else 0
            with suppress(OutOfBudget):
                budget = self.context.budget.portion(
                    tuning.WORK_PER_PREIMAGE + tuning.PREIMAGE_WORK_PER_UNIT * size
                )
                offered = chain(*(self._assembled(values, call, budget) for call in decided[:1]))
                found = self.preimages.find(whole.sort, demands, budget, offered)
                value = values.first_unused(whole, found)
                if value is not None:
                    return value
            self.context.budget.spend(0)
        if not decided:
            return otherwise()
        self._avoid_huge_results(values.model, decided)
        for call in decided:
            self._calls.unfold(call)
        raise Unbuildable

    def _assembled(self, values: ModelValues, call: Instance, budget: Budget) -> Iterator[Value]:
        """Values that follow the model's counts of rules, if the range is stated by counts."""
        found, terms, model = self._catalogue.range(call.function), self.terms, values.model
        if not (isinstance(found, Sums) and membership.needs_counts(found.rules)):
            return
        uses = []
        for number, rule in enumerate(found.rules):
            totals = {
                field: model.integer(membership.field_total(terms, call.result, number, field))
                for field, _ in rule.summed
            }
            uses.append(
                Use(rule, model.integer(membership.uses(terms, call.result, number)), totals)
            )
        if sum(use.times for use in uses) <= budget.work_left:
            whole = self._argument(call)
            args = {i: values.of(arg) for i, arg in enumerate(call.args) if arg is not whole}
            built = assemble(self.context.program, whole.sort, uses, args, budget)
            yield from islice(built, len(values.handed_out[whole.sort]) + tuning.SPARE_PREIMAGES)

    def _avoid_huge_results(self, model: Model, calls: list[Instance]) -> None:
        """Raises `Unbuildable` to ask for smaller ones, and `TooLarge` when none have come."""
        for call in filter(partial(_is_huge, model), calls):
            self._huge_rounds += 1
            if self._huge_rounds > tuning.HUGE_RESULT_ROUNDS:
                raise TooLarge(
                    f"it may fail where `{bare_name(call.function.name)}` is in the millions or "
                    "more, and no such input was found that is small enough to run"
                )
            for limit in tuning.MODEST_SIZES:
                if self.context.prefer(self.terms.between(-limit, call.result, limit)):
                    raise Unbuildable

    def _demand(self, values: ModelValues, call: Instance) -> Demand:
        descent = self.descent(call.function)
        assert descent is not None
        args = tuple((values.of(arg), arg.sort) for arg in self._other_arguments(call))
        result = values.of(call.result)
        name, types = call.function.name, call.type_args
        return Demand(name, types, descent.position, args, result, call.result.sort)


def _is_huge(model: Model, call: Instance) -> bool:
    return (
        call.result.sort.kind in INTEGER_KINDS
        and abs(model.integer(call.result)) > tuning.LARGEST_SIZE
    )


def _size(result: Value) -> int:
    if isinstance(result, int):
        return abs(result) if abs(result) <= tuning.LARGEST_SIZE else tuning.MODEST_SIZES[0]
    return len(result) if isinstance(result, frozenset | ListValue) else 0
