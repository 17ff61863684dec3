"""Generic code that would compare by reference: arrays, functions, and plain classes' instances.

Printing such a value shows its address, so that counts as comparing it. So does storing it under a
type parameter that the class's parents do not have, since other code may then compare it unseen.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from consequent.frontend.linking import Linker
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
from consequent.lowering.sources import InvariantSource

_Parameter = tuple[str, str]  # a function, and one of its type parameters


def sites_that_compare_references(linker: Linker, function: Function) -> Iterator[tuple[int, Kind]]:
    """The sites at which a type with references is compared, or is passed for one that is.

    Each comes with the kind of the part that is a reference.
    """
    program, nodes = linker.program, list(_run_by(function))
    for site, sort in _comparisons(program, nodes):
        if (kind := _reference_in(program, sort)) and _counts(linker, kind, function.name, site):
            yield site, kind
    for site, parameter, sort in _instantiations(program, nodes):
        # Nothing guards what an anonymous class stores, and only its methods get to see that.
        is_unguarded = function.dispatches and EXISTENTIAL in sorts_within([sort])
        kind = Kind.DATA if is_unguarded else _reference_in(program, sort)
        if kind and _counts(linker, kind, function.name, site):
            reached = reachable([parameter], partial(_passed_on, linker, kind))
            if any(_compares(linker, kind, *it) for it in reached):
                yield site, kind


def _counts(linker: Linker, kind: Kind, function: str, site: int) -> bool:
    """Ghost code may compare functions. A `@ghost` function counts, since its result may leak."""
    if kind is not Kind.FUNCTION:
        return True
    source = linker.sources[function]
    if isinstance(source, InvariantSource) and linker.functions[function].overrides:
        return False  # a copy of a parent's contract, which no override runs
    return source.is_ghost or not source.is_in_ghost_code(site)


def _reference_in(program: Program, sort: Sort) -> Kind | None:
    if not sort.args and sort.kind is not Kind.DATA:
        return None  # most comparisons are of numbers, which have no parts to search

    def has_identity(part: Sort) -> bool:
        if part.kind is not Kind.DATA:
            return part.kind in (Kind.ARRAY, Kind.FUNCTION)
        return any(case.has_identity for case in program.data_types[part.name].constructors)

    parts = reachable([sort], partial(declared_parts, program))
    kinds = {part.kind for part in parts if has_identity(part)}
    return next((it for it in (Kind.DATA, Kind.ARRAY, Kind.FUNCTION) if it in kinds), None)


def _instantiations(
    program: Program, nodes: Iterable[Expr]
) -> Iterator[tuple[int, _Parameter, Sort]]:
    for node in nodes:
        if isinstance(node, Call):
            callee, types = node.function, node.type_args
        elif isinstance(node, Construct) and (invariant := invariant_of(program, node)):
            callee, types = invariant, node.sort.args
        else:
            continue
        names = program.functions[callee].type_params if types else ()
        for name, sort in zip(names, types, strict=False):
            yield node.site, (callee, name), sort


def _passed_on(linker: Linker, kind: Kind, parameter: _Parameter) -> list[_Parameter]:
    function, name = parameter
    found = _instantiations(linker.program, _run_by(linker.functions[function]))
    return [
        to
        for at, to, sort in found
        if _mentions(sort, name) and _counts(linker, kind, function, at)
    ]


def _compares(linker: Linker, kind: Kind, function: str, name: str) -> bool:
    found = _comparisons(linker.program, _run_by(linker.functions[function]))
    return any(_mentions(sort, name) and _counts(linker, kind, function, at) for at, sort in found)


def _mentions(sort: Sort, name: str) -> bool:
    """Whether it has the type parameter in it, or a projection of that."""
    variables = (it.name for it in sorts_within([sort]) if it.kind is Kind.VARIABLE)
    return any(it.partition(".")[0] == name for it in variables)


def _comparisons(program: Program, nodes: Iterable[Expr]) -> Iterator[tuple[int, Sort]]:
    for node in nodes:
        if isinstance(node, Primitive) and not node.is_safe:
            if node.op is Op.EQUALS and any(_holds_nothing(program, it) for it in node.args):
                continue
            if sort := node.args[0].sort if node.op is Op.SHOW else compared_sort(node):
                yield node.site, sort
        elif isinstance(node, Construct) and node.sort.kind is Kind.DATA:
            cases = program.data_types[node.sort.name].constructors
            if not any(it.name == node.constructor and it.is_anonymous for it in cases):
                for arg in node.args:
                    for sort in _forgotten(without_retyping(arg).sort, arg.sort):
                        yield node.site, sort


def _holds_nothing(program: Program, value: Expr) -> bool:
    """Whether it is a case without fields, such as `Nil()`. Comparing with that is a class test."""
    value = without_retyping(value)
    if isinstance(value, Construct) and value.sort.kind is Kind.DATA and not value.args:
        return not any(it.has_identity for it in program.data_types[value.sort.name].constructors)
    return isinstance(value, Primitive) and value.op is Op.LIST and not value.args


def _forgotten(given: Sort, stored: Sort) -> Iterator[Sort]:
    """The parts of a sort that are existential once its value is stored."""
    if stored == EXISTENTIAL:
        yield given
    for pair in zip(given.args, stored.args, strict=False):
        yield from _forgotten(*pair)


def _run_by(function: Function) -> Iterator[Expr]:
    """The code whose meaning depends on what equality is.

    The library's postconditions are lemmas, which hold whatever it is. An equation that is only
    assumed holds of the contents, too, if it holds of the references.
    """
    if function.library and function.body is not None:
        return walk(*function.preconditions, function.body)
    if function.body is None or function.dispatches:
        equations = [it for it in function.postconditions if _is_equation(it)]
        return (it for it in walk(*function.expressions()) if not any(it is e for e in equations))
    return walk(*function.expressions())


def _is_equation(claim: Expr) -> bool:
    return isinstance(claim, Primitive) and claim.op is Op.EQUALS
