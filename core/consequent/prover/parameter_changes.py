"""How the parameters of a recursive function change from call to call, as its text shows."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from enum import Enum, auto

from consequent.ir.expressions import Block, Call, Expr, Let, Literal, Op, Primitive, Var, walk
from consequent.ir.program import Function
from consequent.ir.sorts import BIG_INT


class Change(Enum):
    """A relation to the parameter's first value. It holds after any number of calls."""

    NONE = auto()
    SUFFIX = auto()
    DOWN = auto()  # at most
    UP = auto()  # at least
    ANY = auto()


def parameter_changes(function: Function, calls: Sequence[Call]) -> list[Change]:
    """For each parameter, what holds of it in all these recursive calls."""
    blocks = (node for node in walk(*function.expressions()) if isinstance(node, Block))
    bound: dict[int, list[Expr]] = {}
    for step in (step for block in blocks for step in block.steps if isinstance(step, Let)):
        bound.setdefault(step.variable.index, []).append(step.value)
    return [
        _joined([_change(call.args[position], param, bound) for call in calls])
        for position, param in enumerate(function.params)
    ]


def _change(arg: Expr, param: Var, bound: Mapping[int, list[Expr]]) -> Change:
    match arg:
        case Var() if arg.index == param.index:
            return Change.NONE
        case Var() if arg.index in bound:
            return _joined([_change(value, param, bound) for value in bound[arg.index]])
        case Primitive(op=Op.TAIL, args=(whole,)):
            return _joined([Change.SUFFIX, _change(whole, param, bound)])
        case Primitive(op=Op.ADD | Op.SUBTRACT, args=(start, Literal(value=int() as step))):
            if arg.sort == BIG_INT:  # a machine integer can wrap around
                way = Change.UP if (step > 0) == (arg.op is Op.ADD) else Change.DOWN
                return _joined([way, _change(start, param, bound)])
    return Change.ANY


def _joined(changes: Sequence[Change]) -> Change:
    kinds = set(changes) - {Change.NONE}
    return Change.ANY if len(kinds) > 1 else next(iter(kinds), Change.NONE)
