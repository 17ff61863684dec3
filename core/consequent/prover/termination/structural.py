"""Calls on parts of the arguments, which can be read off the program with no solver."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple, cast

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Call,
    Cond,
    Construct,
    Expr,
    Is,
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


def changes_by_class(program: Program, functions: Sequence[Function]) -> list[Change]:
    """The changes between copies of the functions, one for each class of their receiver.

    A call that passes its receiver on stays with that class. So two traits that call each other by
    `super`, in different classes, make no cycle.
    """
    cycle, changes = {function.name for function in functions}, []
    for function in functions:
        sort = function.params[0].sort if function.params else sorts.UNIT
        same = _arcs([_Part(position, False) for position in range(len(function.params))])
        for case in (
            program.constructors(sorts.erase(sort)) if sort.kind is sorts.Kind.DATA else [None]
        ):
            name = f"{function.name}|{case.name}" if case else function.name
            if case is not None:
                changes.append(Change(Place(function.name, 0), name, same))
            for change in structural_changes(program, function, cycle, case.name if case else None):
                keeps = case is not None and Arc(0, Relation.AT_MOST, 0) in change.arcs
                callee = program.functions[change.callee]
                is_method = keeps and callee.params[0].sort.kind is sorts.Kind.DATA
                target = f"{callee.name}|{case.name}" if case and is_method else callee.name
                changes.append(Change(Place(name, change.place.site), target, change.arcs))
    return changes


def structural_changes(
    program: Program, function: Function, cycle: set[str], case: str | None = None
) -> list[Change]:
    """The quantities are the sizes of the parameters, by position.

    With a `case`, the first parameter has that constructor, so some branches are never taken.
    """
    variables: dict[int, _Known] = {p.index: _Part(n, False) for n, p in enumerate(function.params)}
    changes = []

    def outcome(test: Expr) -> bool | None:
        """That of a test of the first parameter's class."""
        if isinstance(test, Is) and isinstance(test.target, Var):
            is_first = variables.get(test.target.index) == _Part(0, False)
            return test.constructor == case if is_first else None
        if isinstance(test, Primitive) and test.op is Op.OR:
            parts = list(map(outcome, test.args))
            return None if None in parts else any(parts)
        return None

    def visit(node: Expr) -> _Known:
        while (
            case
            and isinstance(node, Cond)
            and (is_taken := outcome(node.branches[0].test)) is not None
        ):
            rest = (
                replace(node, branches=node.branches[1:]) if node.branches[1:] else node.otherwise
            )
            node = node.branches[0].body if is_taken else rest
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
            case Cond(), _ if all(
                it == args[-1] for it in args[1::2]
            ):  # tests and values alternate
                return args[-1]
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
