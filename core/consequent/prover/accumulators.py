"""The call in a lemma whose recursion an induction can follow, with arguments that change."""

from __future__ import annotations

from collections.abc import Callable

from consequent.ir.expressions import Call, Op, Primitive, Var, is_variable, walk
from consequent.ir.program import Function, Program
from consequent.ir.sorts import Sort, erase, substitute
from consequent.records import record


@record
class LeadingCall:
    function: str
    type_args: tuple[Sort, ...]
    descent: int  # the position of the argument that its recursion makes smaller
    # For that position and those of the accumulators: the position of the lemma's parameter.
    parameters: dict[int, int]


def leading_call(
    program: Program, lemma: Function, descends_on: Callable[[Function], int | None]
) -> LeadingCall | None:
    """It is found from the text alone, so all of a lemma's obligations find the same one."""
    positions = {param.index: i for i, param in enumerate(lemma.params)}
    for call in walk(*lemma.expressions()):
        if not isinstance(call, Call):
            continue
        callee = program.functions[call.function]
        nodes = walk(callee.body) if callee.body is not None and not callee.opaque else ()
        steps = [it for it in nodes if isinstance(it, Call) and it.function == callee.name]
        types = dict(zip(callee.type_params, call.type_args, strict=True))
        # Whatever the recursion passes on must be fit for the lemma, so its type may be no wider.
        # The lemma's type must not be narrowed at all, since the call's type arguments are erased.
        passed = [substitute(param.sort, types)._replace(cases=()) for param in callee.params]
        parameters = {
            i: positions[arg.index]
            for i, arg in enumerate(call.args)
            if isinstance(arg, Var) and arg.index in positions
            if lemma.params[positions[arg.index]].sort == passed[i] == erase(passed[i])
            if any(not is_variable(step.args[i], callee.params[i]) for step in steps)
        }
        if 1 < len(parameters) == len(set(parameters.values())):
            descent = descends_on(callee)
            if descent is None:
                descent = next((i for i in parameters if _counts_down(steps, i)), None)
            if descent is not None and descent in parameters:
                return LeadingCall(callee.name, call.type_args, descent, parameters)
    return None


def _counts_down(steps: list[Call], position: int) -> bool:
    args = (step.args[position] for step in steps)
    return all(isinstance(arg, Primitive) and arg.op is Op.SUBTRACT for arg in args)
