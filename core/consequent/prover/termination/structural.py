"""Calls on parts of the arguments, which can be read off the program with no solver."""

from __future__ import annotations

from typing import NamedTuple, cast

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Call,
    Construct,
    Expr,
    Lambda,
    Let,
    Op,
    Primitive,
    Select,
    Var,
    children,
    step_children,
)
from consequent.ir.program import Function, Program
from consequent.ir.references import callee_of
from consequent.ir.runs import Place
from consequent.prover.termination.elements import element_sources
from consequent.prover.termination.size_change import Arc, Change, Relation


class _Part(NamedTuple):
    parameter: int
    is_proper: bool


# A part of a parameter; a tuple just built, as in `(xs, ys) match`; or neither.
_Known = _Part | list["_Known"] | None


def structural_changes(program: Program, function: Function, cycle: set[str]) -> list[Change]:
    """The quantities are the sizes of the parameters, by position."""
    variables: dict[int, _Known] = {p.index: _Part(n, False) for n, p in enumerate(function.params)}
    changes = []

    def visit(node: Expr) -> _Known:
        if isinstance(node, Var):
            return variables.get(node.index)
        if isinstance(node, Block):
            for step in node.steps:
                known = [visit(child) for child in step_children(step)]
                if isinstance(step, Let):
                    variables[step.variable.index] = known[0]
            return visit(node.result)
        seen: dict[int, _Known] = {}
        args = []
        for child in children(node):
            if isinstance(node, Call) and isinstance(child, Lambda) and node.function not in cycle:
                for param, source in element_sources(program, node, child):
                    variables[param.index] = _inside(seen[id(source)])
            args.append(seen.setdefault(id(child), visit(child)))
        callee = callee_of(program, node)
        if callee is not None and callee in cycle:
            changes.append(Change(Place(function.name, node.site), callee, _arcs(args)))
        match node, args:
            case Construct(constructor=sorts.TUPLE), _:
                return args
            case Select(field=field), [list() as fields]:
                return cast(_Known, fields[field])
            case Select() | Primitive(op=Op.HEAD | Op.TAIL), [whole]:
                return _inside(whole)
            case Primitive(op=Op.RETYPE), [same]:
                return same
        return None

    for root in function.expressions():
        visit(root)
    return changes


def _inside(whole: _Known) -> _Known:
    return _Part(whole.parameter, True) if isinstance(whole, _Part) else None


def _arcs(args: list[_Known]) -> frozenset[Arc]:
    arcs = set()
    for position, arg in enumerate(args):
        if isinstance(arg, _Part):
            relation = Relation.BELOW if arg.is_proper else Relation.AT_MOST
            arcs |= {Arc(arg.parameter, relation, position), Arc(arg.parameter, Relation.HAS_FLOOR)}
    return frozenset(arcs)
