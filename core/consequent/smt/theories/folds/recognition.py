"""Telling how a recursive function walks its argument, by evaluating one step of it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, replace

from consequent.ir.program import Program
from consequent.ir.sorts import Kind, erase, type_variable
from consequent.smt.terms import INTEGER_KINDS, Operator, Term, subterms
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs.call_graph import CallGraph
from consequent.smt.theories.programs.calls import Instance, Policy
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Origin

_COLLECTIONS = frozenset({Kind.SET, Kind.BAG, Kind.LIST})
_GATHERING = frozenset(
    {
        Operator.UNION,
        Operator.APPEND,
        Operator.CONS,
        Operator.NIL,
        Operator.ELEMENTS,
        Operator.STORE,
    }
)


@dataclass(frozen=True, slots=True)
class Descent:
    """Every recursive call is on a part of the parameter at `position`."""

    position: int
    is_fold: bool  # the other arguments never change
    # It sees its children only through its own results, and its range is one that `ranges` finds.
    is_abstraction: bool


@dataclass(frozen=True, slots=True)
class _Step:
    params: tuple[Term, ...]
    result: Term
    recursions: list[Instance]
    is_closed: bool  # within the decidable fragment, and calling no other recursive function


def without_postconditions(program: Program, names: Collection[str]) -> Program:
    bare = {name: replace(program.functions[name], postconditions=()) for name in names}
    return Program({**program.functions, **bare}, program.data_types)


def descents(context: Context, graph: CallGraph, cycle: tuple[str, ...]) -> dict[str, Descent]:
    """For all the functions of a cycle, or for none."""
    program = without_postconditions(context.program, cycle)
    steps = {name: _step(Context(program, context.budget), graph, name) for name in cycle}
    positions = {}
    for name, step in steps.items():
        roots = {_root(arg) for call in step.recursions for arg in call.args if arg.args}
        shrinking = [
            position
            for position, param in enumerate(step.params)
            if param in roots and all(_has_part(call, param) for call in step.recursions)
        ]
        if not shrinking:
            return {}
        positions[name] = shrinking[0]

    is_fold = is_abstraction = True
    for name, step in steps.items():
        whole = step.params[positions[name]]
        for call in step.recursions:
            part = call.args[positions[call.function.name]]
            if part is whole or _root(part) is not whole:
                return {}
            others = [arg for arg in call.args if arg is not part]
            is_fold &= others == [param for param in step.params if param is not whole]
        function = program.functions[name]
        is_abstraction &= not function.preconditions and _is_abstraction(step, whole, positions)
    return {name: Descent(positions[name], is_fold, is_fold and is_abstraction) for name in cycle}


def _step(context: Context, graph: CallGraph, name: str) -> _Step:
    function, cycle = context.program.functions[name], graph.cycle(name)
    evaluator = Evaluator(context, Policy(name, assumes_invariants=False))
    evaluator.calls.graph = graph
    evaluator.calls.is_decided = lambda callee: callee.name in cycle
    params = tuple(context.terms.fresh(erase(param.sort)) for param in function.params)
    types = tuple(map(type_variable, function.type_params))
    frame = evaluator.calls.frame(function, types, params, Origin(callers=cycle))
    assert function.body is not None
    result = evaluator.evaluate(function.body, frame, context.terms.true)
    calls = [call for call in evaluator.calls.instances if call.result.head is Operator.CALL]
    recursions = [call for call in calls if call.function.name in cycle]
    return _Step(params, result, recursions, context.is_decidable and calls == recursions)


def _root(term: Term) -> Term:
    while term.head in (Operator.SELECT, Operator.HEAD, Operator.TAIL):
        term = term.args[0]
    return term


def _has_part(call: Instance, param: Term) -> bool:
    return any(arg is not param and _root(arg) is param for arg in call.args)


def _is_abstraction(step: _Step, whole: Term, positions: dict[str, int]) -> bool:
    children = {call.args[positions[call.function.name]] for call in step.recursions}
    results = {call.result for call in step.recursions}
    if not step.is_closed or any(child.args[0] is not whole for child in children):
        return False
    for term in subterms(step.result):
        if term not in results and not children.isdisjoint(term.args):
            return False
        if term.head is Operator.SUM and any(
            abs(factor) > 1 and arg in results
            for factor, arg in zip(term.data[1], term.args, strict=True)
        ):
            return False  # its values grow exponentially, and no linear formula is its range
    kind = step.result.sort.kind
    if kind in _COLLECTIONS:
        return _gathers(step.result, whole, results)
    return kind is Kind.BOOLEAN or kind in INTEGER_KINDS


def _gathers(term: Term, whole: Term, results: set[Term]) -> bool:
    """Whether it only puts fields and its children's results together, whatever their values."""
    if term in results or (term.head is Operator.INTEGER and term.data == 1):
        return True
    if term.head is Operator.ITE:
        test, *branches = term.args
        asked = (part for part in subterms(test) if whole in part.args)
        return all(part.head in (Operator.TAG, Operator.EQUAL) for part in asked) and all(
            _gathers(branch, whole, results) for branch in branches
        )
    if term.head in _GATHERING or term.head is Operator.CONSTRUCT:
        return all(_gathers(arg, whole, results) for arg in term.args)
    return term is not whole and _root(term) is whole
