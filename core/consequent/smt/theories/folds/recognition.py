"""Telling how a recursive function walks its argument, by evaluating one step of it."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from consequent.ir.program import Function, Program
from consequent.ir.sorts import Sort, erase, type_variable
from consequent.records import record
from consequent.smt.terms import Operator, Term, Terms
from consequent.smt.theories.context import Context
from consequent.smt.theories.programs.call_graph import CallGraph
from consequent.smt.theories.programs.calls import Instance, Policy
from consequent.smt.theories.programs.evaluator import Evaluator
from consequent.smt.theories.programs.frames import Definedness, Origin
from consequent.smt.theories.programs.recursions import Recursions


@record
class Descent:
    """Every recursive call is on a part of the parameter at `position`."""

    position: int
    is_fold: bool  # the other arguments never change


@record
class Step:
    """One run of a body, which leaves its recursive calls as they are."""

    params: tuple[Term, ...]
    result: Term
    recursions: list[Instance]
    can_fail: bool  # it has a check, or calls something else that is not inlined


class Body:
    """Evaluates the bodies of a cycle by themselves, without their postconditions."""

    def __init__(
        self, context: Context, graph: CallGraph, cycle: tuple[str, ...], overflow_checks: bool
    ) -> None:
        """With `overflow_checks`, a call that returns has not wrapped, so no term does."""
        self.budget = context.budget
        self.program = without_postconditions(context.program, cycle)
        self.terms = Terms(self.program)
        self._cycle = cycle
        self._recursions = Recursions(self.program, graph)
        self._policy = Policy(
            cycle[0], overflow_checks=False, assumes_invariants=False, wraps=not overflow_checks
        )

    def evaluate(self, function: Function, args: tuple[Term, ...]) -> Step:
        context = Context(self.program, self.budget, self.terms)
        evaluator = Evaluator(context, self._policy, self._recursions)
        types, definedness = _own_types(function), Definedness(self.terms.true)
        origin = Origin(callers=self._cycle, definedness=definedness)
        assert function.body is not None
        frame = evaluator.calls.frame(function, types, args, origin)
        result = evaluator.evaluate(function.body, frame, self.terms.true)
        calls = [call for call in evaluator.calls.instances if call.result.head is Operator.CALL]
        recursions = [call for call in calls if call.function.name in self._cycle]
        is_total = definedness.defined is self.terms.true and calls == recursions
        return Step(args, result, recursions, not is_total)


def without_postconditions(program: Program, names: Collection[str]) -> Program:
    bare = {name: replace(program.functions[name], postconditions=()) for name in names}
    return Program({**program.functions, **bare}, program.data_types)


def descents(context: Context, graph: CallGraph, cycle: tuple[str, ...]) -> dict[str, Descent]:
    """For all the functions of a cycle, or for none."""
    body, steps = Body(context, graph, cycle, overflow_checks=False), {}
    for name in cycle:
        function = body.program.functions[name]
        params = tuple(body.terms.fresh(erase(param.sort)) for param in function.params)
        steps[name] = body.evaluate(function, params)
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

    is_fold = True
    for name, step in steps.items():
        whole = step.params[positions[name]]
        for call in step.recursions:
            part = call.args[positions[call.function.name]]
            if part is whole or _root(part) is not whole:
                return {}
            others = [arg for arg in call.args if arg is not part]
            is_fold &= call.type_args == _own_types(call.function) or len(cycle) > 1
            is_fold &= others == [param for param in step.params if param is not whole]
    return {name: Descent(positions[name], is_fold) for name in cycle}


def _own_types(function: Function) -> tuple[Sort, ...]:
    return tuple(map(type_variable, function.type_params))


def _root(term: Term) -> Term:
    while term.head in (Operator.SELECT, Operator.HEAD, Operator.TAIL):
        term = term.args[0]
    return term


def _has_part(call: Instance, param: Term) -> bool:
    return any(arg is not param and _root(arg) is param for arg in call.args)
