"""Generic code that would compare by reference: arrays, and the instances of plain classes.

Printing such a value shows its address, so that counts as comparing it. So does storing it under a
type parameter that the class's parents do not have, since other code may then compare it unseen.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from consequent.ir.expressions import (
    Call,
    Construct,
    Expr,
    Op,
    Primitive,
    compared_sort,
    walk,
    without_retyping,
)
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import declared_parts, invariant_of, sorts_within
from consequent.ir.sorts import EXISTENTIAL, Kind, Sort

_Parameter = tuple[str, str]  # a function, and one of its type parameters


def sites_that_compare_references(program: Program, function: Function) -> Iterator[int]:
    """Those at which a type with references in it is compared, or is passed for one that is."""
    for site, sort in _comparisons(program, function):
        if _holds_references(program, sort):
            yield site
    for site, parameter, sort in _instantiations(program, function):
        # Nothing guards what an anonymous class stores, and only its methods get to see that.
        is_unguarded = function.dispatches and EXISTENTIAL in sorts_within([sort])
        if (is_unguarded or _holds_references(program, sort)) and any(
            _compares(program, *it) for it in reachable([parameter], partial(_passed_on, program))
        ):
            yield site


def _holds_references(program: Program, sort: Sort) -> bool:
    def has_identity(part: Sort) -> bool:
        if part.kind is not Kind.DATA:
            return part.kind is Kind.ARRAY
        return any(case.has_identity for case in program.data_types[part.name].constructors)

    return any(map(has_identity, reachable([sort], partial(declared_parts, program))))


def _instantiations(program: Program, function: Function) -> Iterator[tuple[int, _Parameter, Sort]]:
    for node in _run_by(function):
        if isinstance(node, Call):
            callee, types = node.function, node.type_args
        elif isinstance(node, Construct) and (invariant := invariant_of(program, node)):
            callee, types = invariant, node.sort.args
        else:
            continue
        names = program.functions[callee].type_params if types else ()
        for name, sort in zip(names, types, strict=False):
            yield node.site, (callee, name), sort


def _passed_on(program: Program, parameter: _Parameter) -> list[_Parameter]:
    function, name = parameter
    found = _instantiations(program, program.functions[function])
    return [to for _, to, sort in found if _mentions(sort, name)]


def _compares(program: Program, function: str, name: str) -> bool:
    found = _comparisons(program, program.functions[function])
    return any(_mentions(sort, name) for _, sort in found)


def _mentions(sort: Sort, name: str) -> bool:
    """Whether it has the type parameter in it, or a projection of that."""
    variables = (it.name for it in sorts_within([sort]) if it.kind is Kind.VARIABLE)
    return any(it.partition(".")[0] == name for it in variables)


def _comparisons(program: Program, function: Function) -> Iterator[tuple[int, Sort]]:
    for node in _run_by(function):
        if isinstance(node, Primitive) and not node.is_safe:
            if sort := node.args[0].sort if node.op is Op.SHOW else compared_sort(node):
                yield node.site, sort
        elif isinstance(node, Construct) and node.sort.kind is Kind.DATA:
            cases = program.data_types[node.sort.name].constructors
            if not any(it.name == node.constructor and it.is_anonymous for it in cases):
                for arg in node.args:
                    for sort in _forgotten(without_retyping(arg).sort, arg.sort):
                        yield node.site, sort


def _forgotten(given: Sort, stored: Sort) -> Iterator[Sort]:
    """The parts of a sort that are existential once its value is stored."""
    if stored == EXISTENTIAL:
        yield given
    for pair in zip(given.args, stored.args, strict=False):
        yield from _forgotten(*pair)


def _run_by(function: Function) -> Iterator[Expr]:
    """The library's postconditions are lemmas, which hold whatever equality is."""
    if function.library and function.body is not None:
        return walk(*function.preconditions, function.body)
    return walk(*function.expressions())
