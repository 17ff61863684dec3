"""Large values of a recursive type, made by wrapping a small one in the same layer many times."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from itertools import islice, product

from consequent import tuning
from consequent.interpreter.enumeration import values_of
from consequent.ir.graphs import reachable
from consequent.ir.program import Program
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Data, ListValue, Value
from consequent.records import record
from consequent.smt.theories.folds.cases import constructors_of


@record
class Payload:
    """A field that holds no smaller value of the recursive type."""

    sort: Sort


@record
class Hole:
    pass


@record
class Form:
    sort: Sort
    constructor: str
    fields: tuple[Form | Payload | Hole, ...]

    def elements(self) -> int:
        """How many it takes: one for each constructor that has a payload."""
        own = any(isinstance(field, Payload) for field in self.fields)
        return own + sum(field.elements() for field in self.fields if isinstance(field, Form))


# From an element of a collection, the payloads of one constructor.
Recipe = Callable[[Value, tuple[Sort, ...]], tuple[Value, ...]]


class Spines:
    def __init__(self, program: Program, sort: Sort) -> None:
        self._program = program
        self._sort = sort
        self._defaults: dict[Sort, Value] = {}
        inside = reachable([sort], self._field_sorts)
        self._recursive = {s for s in inside if sort in reachable([s], self._field_sorts)}
        self.bases = list(self._closed(sort, tuning.LAYER_DEPTH))
        self.layers = list(self._layers(sort, tuning.LAYER_DEPTH))

    def build(
        self, base: Form, layer: Form, count: int, elements: list[Value], recipe: Recipe
    ) -> Value:
        """The innermost constructor takes the first element, and the last one is repeated."""
        taken = iter(elements)

        def fill(form: Form, hole: Value) -> Value:
            sorts = tuple(field.sort for field in form.fields if isinstance(field, Payload))
            payloads = iter(recipe(next(taken, elements[-1]), sorts) if sorts else ())
            fields = [
                fill(f, hole)
                if isinstance(f, Form)
                else hole
                if isinstance(f, Hole)
                else next(payloads)
                for f in form.fields
            ]
            if form.sort.kind is not Kind.LIST:
                return Data(form.constructor, tuple(fields))
            rest = fields[1] if fields else ListValue()
            assert isinstance(rest, ListValue)
            return rest.cons(fields[0]) if fields else rest

        value = fill(base, False)
        for _ in range(count):
            value = fill(layer, value)
        return value

    def recipes(self, element: Sort) -> Iterator[Recipe]:
        """Ways to spread an element of that sort over payloads, the most direct first."""
        for choice in range(tuning.MOST_LAYER_RECIPES):
            plans: dict[tuple[Sort, ...], tuple[_Reader, ...]] = {}
            forms = (*self.layers, *self.bases)
            signatures = {s for form in forms for s in _payload_sorts(form)}
            is_new = False
            for sorts in signatures:
                options = self._readers_for(sorts, element)
                plans[sorts] = options[min(choice, len(options) - 1)]
                is_new |= choice < len(options)
            if choice and not is_new:
                return
            yield _recipe(plans)

    def _readers_for(self, sorts: tuple[Sort, ...], element: Sort) -> list[tuple[_Reader, ...]]:
        """Those that read the most distinct parts of the element come first."""
        options = list(
            islice(
                product(*(self._readers(s, element) for s in sorts)), 20 * tuning.MOST_LAYER_RECIPES
            )
        )
        options.sort(key=lambda readers: -len({path for r in readers for path in r.paths}))
        return options

    def _readers(self, sort: Sort, element: Sort) -> list[_Reader]:
        found = [_Reader((path,), _at(path)) for path, part in self._parts(element) if part == sort]
        cases = self._cases(sort)
        if len(cases) == 1 and not found:
            name, fields = cases[0]
            found += [
                _assemble(name, rs)
                for rs in self._readers_for(fields, element)[: tuning.MOST_LAYER_RECIPES]
            ]
        if sort not in self._defaults:
            self._defaults[sort] = next(values_of(self._program, sort))
        return [*found, _Reader((), lambda _: self._defaults[sort])]

    def _parts(self, sort: Sort) -> Iterator[tuple[tuple[int, ...], Sort]]:
        yield (), sort
        cases = self._cases(sort)
        for position, field in enumerate(cases[0][1] if len(cases) == 1 else ()):
            if field.kind is not Kind.LIST:
                yield from (((position, *path), part) for path, part in self._parts(field))

    def _cases(self, sort: Sort) -> list[tuple[str, tuple[Sort, ...]]]:
        return constructors_of(self._program, sort)

    def _field_sorts(self, sort: Sort) -> list[Sort]:
        return [field for _, fields in self._cases(sort) for field in fields]

    def _closed(self, sort: Sort, depth: int) -> Iterator[Form]:
        """The smallest forms without a hole."""
        for limit in range(depth):
            forms = [
                form
                for name, fields in self._cases(sort)
                for form in self._forms(sort, name, fields, limit, None)
            ]
            if forms:
                yield from forms
                return

    def _layers(self, sort: Sort, depth: int) -> Iterator[Form]:
        for name, fields in self._cases(sort):
            for position, field in enumerate(fields):
                if field in self._recursive and (field == self._sort or (field != sort and depth)):
                    yield from self._forms(sort, name, fields, depth, position)

    def _forms(
        self, sort: Sort, name: str, fields: tuple[Sort, ...], depth: int, hole: int | None
    ) -> Iterator[Form]:
        choices: list[list[Form | Payload | Hole]] = []
        for position, field in enumerate(fields):
            if position == hole:
                choices.append(
                    [Hole()] if field == self._sort else [*self._layers(field, depth - 1)]
                )
            elif field in self._recursive:
                choices.append([*self._closed(field, depth)])
            else:
                choices.append([Payload(field)])
        return (
            Form(sort, name, choice)
            for choice in islice(product(*choices), tuning.MOST_LAYER_RECIPES)
        )


@record
class _Reader:
    paths: tuple[tuple[int, ...], ...]
    read: Callable[[Value], Value]


def _at(path: tuple[int, ...]) -> Callable[[Value], Value]:
    def read(value: Value) -> Value:
        for position in path:
            assert isinstance(value, Data)
            value = value.fields[position]
        return value

    return read


def _assemble(constructor: str, readers: tuple[_Reader, ...]) -> _Reader:
    paths = tuple(path for reader in readers for path in reader.paths)
    return _Reader(paths, lambda value: Data(constructor, tuple(r.read(value) for r in readers)))


def _recipe(plans: dict[tuple[Sort, ...], tuple[_Reader, ...]]) -> Recipe:
    return lambda element, sorts: tuple(reader.read(element) for reader in plans[sorts])


def _payload_sorts(form: Form) -> Iterator[tuple[Sort, ...]]:
    yield tuple(field.sort for field in form.fields if isinstance(field, Payload))
    for field in form.fields:
        if isinstance(field, Form):
            yield from _payload_sorts(field)
