"""Which numbers to try as measures of a function."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from enum import IntEnum, auto
from itertools import combinations, permutations

from consequent import tuning
from consequent.ir.expressions import (
    Block,
    Call,
    Expr,
    Let,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
    children,
    walk,
)
from consequent.ir.program import Function
from consequent.ir.references import has_unbounded_parts
from consequent.ir.sorts import Kind, Sort
from consequent.prover.termination.candidates import (
    Candidate,
    Computed,
    IsNegative,
    Location,
    Magnitude,
    Quantity,
    Sum,
    Unvisited,
    View,
)
from consequent.prover.termination.recursion import recurses
from consequent.vcgen.obligation import Obligation

_NUMERIC = (Kind.BIG_INT, Kind.MACHINE_INT, Kind.CHAR)
_COMPARISONS = (Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST, Op.EQUALS)


class Reach(IntEnum):
    """How far to look. Each includes those before it."""

    PLAIN = auto()  # the parameters, and what their guards compare
    COMBINED = auto()  # sums, differences, magnitudes, signs
    COMPUTED = auto()  # results of other functions; offsets between mutually recursive ones


def _negated(candidate: Candidate) -> Sum:
    parts = candidate.parts if isinstance(candidate, Sum) else ((1, candidate),)
    return Sum(tuple((-factor, part) for factor, part in parts))


class Proposer:
    def __init__(self, obligation: Obligation, function: Function) -> None:
        self._obligation = obligation
        self._program = obligation.program
        self._function = function
        self._nodes = list(walk(*function.expressions()))
        steps = (s for node in self._nodes if isinstance(node, Block) for s in node.steps)
        self._lets = {s.variable.index: s.value for s in steps if isinstance(s, Let)}
        self._computed: dict[tuple[object, ...], Computed] = {}
        self._steps_left = 0  # a `val` used twice can make an expression exponentially large
        self._sorts = {Location(param.index): param.sort for param in function.params}
        for _ in range(tuning.MEASURE_FIELD_DEPTH):
            for location, sort in list(self._sorts.items()):
                self._sorts.update(self._fields(location, sort, 1))

    def candidates(self, reach: Reach) -> list[Candidate]:
        """The likeliest first."""
        quantities = [
            Quantity(at, view) for at, s in self._sorts.items() for view in self._views(s)
        ]
        numbers = [r for r in quantities if r.view is View.NUMBER]
        compared = list(self._compared(computes=reach is Reach.COMPUTED))
        found: list[Candidate] = [*quantities, *compared]
        if reach is Reach.COMPUTED:
            measure = self._function.measure
            parts = () if recurses(self._obligation, *measure) else measure
            found += [Computed(it, n) for it in parts for n in range(_rank_count(it.sort))]
            if len(self._obligation.cycle) > 1:
                found += [
                    Sum(((1, number),), offset)
                    for offset in tuning.MEASURE_OFFSETS
                    for number in numbers
                ]
        if reach >= Reach.COMBINED:
            found += self._combinations(quantities, compared)
        return list(dict.fromkeys(found))[: tuning.MOST_MEASURES]

    def comparisons(self) -> list[Candidate]:
        """Numbers that are not negative when a parameter is positive, at most another, or so on."""
        views = ((at, view) for at, sort in self._sorts.items() for view in self._views(sort))
        sizes = [Quantity(at, view) for at, view in views if view in (View.NUMBER, View.COUNT)]
        found: list[Candidate] = [
            Sum(((sign, it),), offset) for it in sizes for sign in (1, -1) for offset in (0, -1)
        ]
        found += [Sum(((1, a), (-1, b))) for a, b in permutations(sizes, 2)]
        return found[: tuning.MOST_MEASURES]

    def _combinations(
        self, quantities: list[Quantity], compared: list[Candidate]
    ) -> list[Candidate]:
        numbers = [r for r in quantities if r.view is View.NUMBER]
        counts = [r for r in quantities if r.view is View.COUNT]
        sizes = [r for r in quantities if r.view is View.SIZE and not r.location.fields]
        cases = [
            Quantity(at, View.CASE)
            for at, sort in self._sorts.items()
            if sort.kind is Kind.DATA and len(self._program.constructors(sort)) > 1
        ]
        found: list[Candidate] = [Magnitude(number) for number in numbers]
        found += [
            Unvisited(among, visited)
            for (among, a), (visited, b) in permutations(self._sorts.items(), 2)
            if a.kind in (Kind.SET, Kind.LIST, Kind.MAP) and b.kind in (Kind.SET, Kind.LIST)
            if a.args[0] == b.args[0]
        ]
        for group in (sizes, counts, numbers, [*counts, *numbers], [*sizes, *counts]):
            found += [Sum(tuple((1, part) for part in group))] if len(group) > 1 else []
        found += [_negated(r) for r in quantities if r.view in (View.NUMBER, View.TRUTH)]
        found += [*cases, *map(_negated, cases), *map(IsNegative, numbers)]
        found += [
            Quantity(field, view)
            for quantity in sizes
            for field, sort in self._fields(
                quantity.location, self._sorts[quantity.location], tuning.MEASURE_CASES
            )
            for view in self._views(sort)
        ]
        # A work list can grow while what is in it shrinks.
        found += [Sum(((1, s), (-1, c))) for s in sizes for c in counts if s.location == c.location]
        found += [Magnitude(form) for form in compared[::2] if isinstance(form, Sum)]
        for a, b in (*combinations([*numbers, *counts], 2), *combinations(sizes, 2)):
            found.append(Sum(((1, a), (1, b))))
            if a.view is not View.SIZE:
                found += [Sum(((1, a), (-1, b))), Sum(((-1, a), (1, b)))]
        # Moving an element from one list to another makes progress, as in a two-list queue.
        found += [Sum(((2, a), (1, b))) for a, b in permutations(counts, 2)]
        return found

    def _fields(
        self, location: Location, sort: Sort, most_cases: int
    ) -> Iterator[tuple[Location, Sort]]:
        cases = self._program.constructors(sort) if sort.kind in (Kind.DATA, Kind.TUPLE) else ()
        for case in cases if len(cases) <= most_cases else ():
            for number, field in enumerate(case.fields):
                yield Location(location.parameter, (*location.fields, (case.name, number))), field

    def _views(self, sort: Sort) -> list[View]:
        views = []
        if sort.kind in _NUMERIC:
            views.append(View.NUMBER)
        elif sort.kind is Kind.BOOLEAN:
            views.append(View.TRUTH)
        elif sort.kind in (Kind.LIST, Kind.SET, Kind.MAP):
            views.append(View.COUNT)
        inside = sort.args[0] if sort.kind is Kind.LIST else sort
        is_structure = sort.kind in (Kind.LIST, Kind.DATA, Kind.TUPLE)
        if is_structure and has_unbounded_parts(self._program, inside):
            views.append(View.SIZE)
        return views

    def _compared(self, *, computes: bool) -> Iterator[Candidate]:
        """For each comparison, the difference of its sides, and then its opposite."""
        for node in self._nodes:
            if not (isinstance(node, Primitive) and node.op in _COMPARISONS):
                continue
            factors: Counter[Candidate] = Counter()
            self._steps_left = tuning.LARGEST_MEASURE_GUARD
            sides = zip((1, -1), node.args, strict=True)
            if node.args[0].sort.kind in _NUMERIC and all(
                self._add(side, sign, factors, computes) for sign, side in sides
            ):
                parts = tuple((factor, part) for part, factor in factors.items() if factor)
                if len(parts) == 1:
                    yield from (parts[0][1], _negated(parts[0][1]))
                elif parts:
                    yield from (Sum(parts), _negated(Sum(parts)))

    def _add(self, expr: Expr, factor: int, factors: Counter[Candidate], computes: bool) -> bool:
        """Adds a multiple of a linear expression, but for its constant. False if it is not one."""
        match self._resolved(expr):
            case Literal():
                return True
            case Primitive(op=Op.ADD | Op.SUBTRACT as op, args=(left, right)):
                sign = 1 if op is Op.ADD else -1
                terms = [(left, factor), (right, sign * factor)]
            case Primitive(op=Op.NEGATE | Op.CONVERT as op, args=(operand,)):
                terms = [(operand, -factor if op is Op.NEGATE else factor)]
            case (
                Primitive(op=Op.MULTIPLY, args=(Literal(value=int() as scale), operand))
                | Primitive(op=Op.MULTIPLY, args=(operand, Literal(value=int() as scale)))
            ):
                terms = [(operand, factor * scale)]
            case other:
                atom = self._atom(other, computes)
                if atom is not None:
                    factors[atom] += factor
                return atom is not None
        self._steps_left -= 1
        return self._steps_left > 0 and all(self._add(*t, factors, computes) for t in terms)

    def _atom(self, expr: Expr, computes: bool) -> Candidate | None:
        is_count = isinstance(expr, Primitive) and expr.op in (Op.LENGTH, Op.SIZE)
        location = self._location(children(expr)[0] if is_count else expr)
        if location is not None:
            return Quantity(location, View.COUNT if is_count else View.NUMBER)
        if not (computes and isinstance(expr, Call)) or expr.function in self._obligation.cycle:
            return None
        # Only on parameters: a field of another case could be anything at all.
        args = tuple(map(self._resolved, expr.args))
        if not all(isinstance(arg, Var) and Location(arg.index) in self._sorts for arg in args):
            return None
        key = (expr.function, *map(self._location, args))
        return self._computed.setdefault(key, Computed(replace(expr, args=args)))

    def _resolved(self, expr: Expr) -> Expr:
        while isinstance(expr, Var) and expr.index in self._lets:
            expr = self._lets[expr.index]
        return expr

    def _location(self, expr: Expr) -> Location | None:
        location = None
        match self._resolved(expr):
            case Var(index=index):
                location = Location(index)
            case Select(constructor, field, target) if whole := self._location(target):
                location = Location(whole.parameter, (*whole.fields, (constructor, field)))
        return location if location in self._sorts else None


def _rank_count(sort: Sort) -> int:
    return sum(map(_rank_count, sort.args)) if sort.kind is Kind.TUPLE else 1
