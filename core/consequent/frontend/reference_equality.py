"""Generic code that would compare by reference: arrays, and the instances of plain classes."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from consequent.ir.expressions import Call, Construct, Expr, Primitive, compared_sort, walk
from consequent.ir.graphs import reachable
from consequent.ir.program import Function, Program
from consequent.ir.references import declared_parts, invariant_of, sorts_within
from consequent.ir.sorts import Kind, Sort, type_variable

_Parameter = tuple[str, str]  # a function, and one of its type parameters


def calls_that_compare_references(program: Program, function: Function) -> Iterator[int]:
    """The sites at which a type with those in it is passed for one whose values are compared."""
    for site, parameter, sort in _instantiations(program, function):
        parts = reachable([sort], partial(declared_parts, program))
        if any(_has_identity(program, part) for part in parts) and any(
            _compares(program, *it) for it in reachable([parameter], partial(_passed_on, program))
        ):
            yield site


def _has_identity(program: Program, sort: Sort) -> bool:
    if sort.kind is not Kind.DATA:
        return sort.kind is Kind.ARRAY
    return any(case.has_identity for case in program.data_types[sort.name].constructors)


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
    return [to for _, to, sort in found if type_variable(name) in sorts_within([sort])]


def _compares(program: Program, function: str, name: str) -> bool:
    nodes = _run_by(program.functions[function])
    compared = (compared_sort(node) for node in nodes if isinstance(node, Primitive))
    return type_variable(name) in sorts_within(filter(None, compared))


def _run_by(function: Function) -> Iterator[Expr]:
    """The library's postconditions are lemmas, which hold whatever equality is."""
    if function.library and function.body is not None:
        return walk(*function.preconditions, function.body)
    return walk(*function.expressions())
