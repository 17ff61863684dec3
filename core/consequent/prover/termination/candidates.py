"""Numbers that may get smaller from call to call. Each is a total function of the parameters."""

from __future__ import annotations

from enum import Enum, auto
from typing import assert_never

from consequent.ir.expressions import Expr
from consequent.ir.sorts import Kind
from consequent.prover.termination.ranks import ranks
from consequent.prover.termination.recursion import Arrival
from consequent.records import record
from consequent.smt.terms import Term
from consequent.smt.theories.programs.frames import Frame


@record
class Location:
    """A parameter, or a field of one. In a value of another case, it is arbitrary but fixed."""

    parameter: int  # the variable's index
    fields: tuple[tuple[str, int], ...] = ()


class View(Enum):
    NUMBER = auto()
    TRUTH = auto()
    COUNT = auto()  # of a list's elements, a set's members or a map's keys
    SIZE = auto()
    CASE = auto()  # the position of its constructor


@record
class Quantity:
    """A number that is read off a parameter."""

    location: Location
    view: View


@record
class Unvisited:
    """How many members of one collection are not in another."""

    among: Location
    visited: Location


@record
class Computed:
    """A number of what `decreases(expr)` would measure, or zero if evaluating it fails."""

    expr: Expr
    position: int = 0


@record
class Sum:
    parts: tuple[tuple[int, Candidate], ...]
    constant: int = 0


@record
class Magnitude:
    of: Candidate


@record
class IsNegative:
    of: Candidate


Candidate = Quantity | Unvisited | Computed | Sum | Magnitude | IsNegative


def value(candidate: Candidate, arrival: Arrival, frame: Frame) -> Term:
    terms = arrival.terms

    def at(location: Location) -> Term:
        term = frame.variables[location.parameter]
        for constructor, field in location.fields:
            term = terms.select(constructor, field, term)
        return term

    def members(term: Term) -> Term:
        if term.sort.kind is Kind.MAP:
            return terms.keys(term)
        return terms.content(term) if term.sort.kind is Kind.LIST else term

    match candidate:
        case Quantity(location, View.NUMBER):
            return at(location)
        case Quantity(location, View.TRUTH):
            return terms.count([at(location)])
        case Quantity(location, View.SIZE):
            return arrival.sizes.of(at(location))
        case Quantity(location, View.CASE):
            cases = terms.constructors(at(location).sort).items()
            tests = [(tag, terms.count([terms.is_(n, at(location))])) for n, (tag, _) in cases]
            return terms.combine(tests)
        case Quantity(location):
            term = at(location)
            return terms.length(term) if term.sort.kind is Kind.LIST else terms.size(members(term))
        case Unvisited(among, visited):
            return terms.size(terms.difference(members(at(among)), members(at(visited))))
        case Computed(expr, position):
            (result,), defined = arrival.try_out([expr], frame)
            return terms.ite(defined, ranks(arrival, result, expr.sort)[position], terms.zero)
        case Sum(parts, constant):
            total = terms.combine([(n, value(part, arrival, frame)) for n, part in parts])
            return terms.offset(total, constant)
        case Magnitude(of):
            number = value(of, arrival, frame)
            return terms.maximum(number, terms.scale(-1, number))
        case IsNegative(of):
            return terms.count([terms.less(value(of, arrival, frame), terms.zero)])
        case _:
            assert_never(candidate)


def computations(candidate: Candidate) -> list[Expr]:
    """What it evaluates that the program need not."""
    match candidate:
        case Computed():
            return [candidate.expr]
        case Sum():
            return [expr for _, part in candidate.parts for expr in computations(part)]
        case Magnitude() | IsNegative():
            return computations(candidate.of)
    return []
