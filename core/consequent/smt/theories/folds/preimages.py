"""Values on which folds have given results. Each is run before it is offered."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, product

from consequent import tuning
from consequent.interpreter import Interpreter, Returned
from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget
from consequent.ir.graphs import reachable
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, INT, Kind, Sort, substitute
from consequent.ir.values import ListValue, MapValue, Value
from consequent.records import record
from consequent.smt.theories.folds.spines import Form, Recipe, Spines


@record
class Demand:
    """`function`, with the value put among `args` at `position`, must give `result`."""

    function: str | None  # None stands for a list's length
    type_args: tuple[Sort, ...]
    position: int
    args: tuple[tuple[Value, Sort], ...]
    result: Value
    sort: Sort


def length_demand(length: int) -> Demand:
    return Demand(None, (), 0, (), length, BIG_INT)


class Preimages:
    """Searches among small values, and among chains of one layer around one base."""

    def __init__(self, program: Program, overflow_checks: bool) -> None:
        self._program = program
        self._interpreter = Interpreter(program, overflow_checks=overflow_checks)
        self._spines: dict[Sort, Spines] = {}
        self._narrowed: dict[Sort, bool] = {}
        self._small: dict[Sort, list[Value]] = {}

    def small_values(self, sort: Sort) -> list[Value]:
        if sort not in self._small:
            self._small[sort] = list(islice(values_of(self._program, sort), tuning.SMALL_PREIMAGES))
        return self._small[sort]

    def result(self, demand: Demand, value: Value, budget: Budget) -> Value | None:
        if demand.function is None:
            assert isinstance(value, ListValue)
            return len(value)
        function = self._program.functions[demand.function]
        args = [arg for arg, _ in demand.args]
        args.insert(demand.position, value)
        types = dict(zip(function.type_params, demand.type_args, strict=True))
        for arg, param in zip(args, function.params, strict=True):
            sort = substitute(param.sort, types)
            if self._is_narrowed(sort) and not self._interpreter.accepts(arg, sort, budget):
                return None
        run = self._interpreter.call(demand.function, args, budget, demand.type_args)
        return run.value if isinstance(run, Returned) else None

    def _is_narrowed(self, sort: Sort) -> bool:
        """Whether it, or a field inside it, allows only some cases. Values are built with any."""
        if sort not in self._narrowed:
            self._narrowed[sort] = any(it.cases for it in reachable([sort], self._parts))
        return self._narrowed[sort]

    def _parts(self, sort: Sort) -> list[Sort]:
        if sort.kind is not Kind.DATA:
            return list(sort.args)
        return [field for case in self._program.constructors(sort) for field in case.fields]

    def find(
        self, sort: Sort, demands: Sequence[Demand], budget: Budget, offered: Iterable[Value] = ()
    ) -> Iterator[Value]:
        """The smallest values first, then those offered, then ones that are built to measure."""

        def fits(value: Value) -> bool:
            return all(self.result(demand, value, budget) == demand.result for demand in demands)

        yield from filter(fits, self.small_values(sort))
        yield from filter(fits, offered)
        if sort not in self._spines:
            self._spines[sort] = Spines(self._program, sort)
        spines = self._spines[sort]
        for spare in range(tuning.SMALL_PREIMAGES):
            for element_sort, elements in _element_choices(demands, spare):
                for recipe in spines.recipes(element_sort):
                    for layer, base in product(spines.layers, spines.bases):
                        shape = _Shape(spines, base, layer, recipe, budget)
                        yield from filter(fits, self._fitted(shape, elements, demands, spare))

    def _fitted(
        self, shape: _Shape, elements: list[Value], demands: Sequence[Demand], spare: int
    ) -> Iterator[Value]:
        """Tries to meet each integer by the number of layers, and then by one element."""
        least = shape.layers_for(len(elements))
        if not shape.can_afford(least):
            return
        numbers = [d for d in demands if type(d.result) is int and d.sort.kind is not Kind.VARIABLE]

        def solve(build: Callable[[int], Value], demand: Demand, start: int) -> int | None:
            first, second = (self.result(demand, build(start + i), shape.budget) for i in (0, 1))
            if not (isinstance(first, int) and isinstance(second, int)) or first == second:
                return None
            assert isinstance(demand.result, int)
            steps, remainder = divmod(demand.result - first, second - first)
            return None if remainder else start + steps

        counts = [solve(partial(shape.build, elements), d, least + 1) for d in numbers]
        for count in dict.fromkeys([*counts, least + spare]):
            if count is None or not shape.can_afford(count):
                continue
            yield shape.build(elements, count)
            if type(elements[0]) is int:
                vary = partial(shape.build_with_first, elements, count)
                firsts = (solve(vary, demand, 0) for demand in numbers)
                yield from (vary(first) for first in firsts if first is not None)


@record
class _Shape:
    spines: Spines
    base: Form
    layer: Form
    recipe: Recipe
    budget: Budget

    def layers_for(self, elements: int) -> int:
        missing = max(elements - self.base.elements(), 0)
        return -(-missing // self.layer.elements()) if self.layer.elements() else 0

    def can_afford(self, count: int) -> bool:
        return 0 <= count <= self.budget.work_left // tuning.WORK_PER_LAYER

    def build(self, elements: list[Value], count: int) -> Value:
        self.budget.spend(10 + tuning.WORK_PER_LAYER * count)
        return self.spines.build(self.base, self.layer, count, elements, self.recipe)

    def build_with_first(self, elements: list[Value], count: int, first: int) -> Value:
        return self.build([first, *(elements[1:] or elements)], count)


def _element_choices(demands: Sequence[Demand], spare: int) -> Iterator[tuple[Sort, list[Value]]]:
    """What to fill a value with: the elements of a result, or the arguments, or a number."""
    gathered = [d for d in demands if isinstance(d.result, frozenset | MapValue | ListValue)]
    for demand in gathered:
        elements = _elements(demand.result, demand.sort)
        if elements:
            yield demand.sort.args[0], elements[::-1]
            if len(elements) > 1:
                yield demand.sort.args[0], elements
    if gathered:
        return
    sought: dict[Sort, list[Value]] = {}
    for demand in demands:
        times = demand.result if isinstance(demand.result, int) else 0
        for arg, sort in demand.args if times <= tuning.LARGEST_SIZE else ():
            sought.setdefault(sort, []).extend([arg] * times)
    yield from ((sort, found) for sort, found in sought.items() if found)
    numbers = [d.result for d in demands if type(d.result) is int and d.function is not None]
    for sort in (BIG_INT, INT):
        for number in dict.fromkeys([spare, -spare - 1, *numbers]):
            yield sort, [number]


def _elements(collection: Value, sort: Sort) -> list[Value]:
    if isinstance(collection, MapValue):
        counts = collection.entries.items() if sort.kind is Kind.BAG else ()
        return [
            key
            for key, n in counts
            if isinstance(n, int)
            for _ in range(min(n, tuning.LARGEST_SIZE))
        ]
    if isinstance(collection, ListValue):
        return collection.elements()
    assert isinstance(collection, frozenset)
    return sorted(collection, key=lambda element: element if type(element) is int else 0)
