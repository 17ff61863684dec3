"""The way from the start of a function down to one of its nodes."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.ir.expressions import (
    Block,
    Check,
    CheckKind,
    Cond,
    Define,
    Expr,
    Step,
    Var,
    children,
    step_children,
)
from consequent.ir.program import Function, Program
from consequent.ir.runs import Target

Path = list[Expr]  # from one of a function's expressions down to a node


def paths(function: Function) -> Iterator[Path]:
    """To every node, parents first. The list is reused, so copy the one to keep."""
    path: Path = []
    pending = [(root, 0) for root in reversed(function.expressions())]
    while pending:
        node, depth = pending.pop()
        path[depth:] = [node]
        yield path
        pending += [(child, depth + 1) for child in reversed(children(node))]


def is_in(step: Step, node: Expr) -> bool:
    """Whether the node is a direct part of the step."""
    return any(child is node for child in step_children(step))


def locate(function: Function, target: Target) -> tuple[Path, bool]:
    """The path to the target's node, and whether that node is itself the condition."""
    found = [list(path) for path in paths(function) if path[-1].site == target.site]
    stated = [path for path in found if _states(function, path, target.kind)]
    candidates = stated or [path for path in found if not isinstance(path[-1], Var)]
    # Were a check in two places, proving it in the first would not do.
    assert len(candidates) == 1, f"{len(candidates)} nodes for {target}"
    return candidates[0], bool(stated)


def _states(function: Function, path: Path, kind: CheckKind) -> bool:
    node = path[-1]
    if kind is CheckKind.POSTCONDITION and any(node is claim for claim in function.claims()):
        return True
    steps = path[-2].steps if len(path) > 1 and isinstance(path[-2], Block) else ()
    return any(isinstance(s, Check) and s.condition is node and s.kind is kind for s in steps)


def definition_of(parent: Function, name: str) -> tuple[Path, int]:
    """The block that defines a local function, and the position of that step."""
    found = [
        (list(path), position)
        for path in paths(parent)
        if isinstance(path[-1], Block)
        for position, step in enumerate(path[-1].steps)
        if isinstance(step, Define) and step.function == name
    ]
    return found[0]


def own_parameters(program: Program, function: Function) -> tuple[Var, ...]:
    """Those of a local function, without the variables that it captures."""
    assert function.parent is not None
    path, position = definition_of(program.functions[function.parent], function.name)
    assert isinstance(path[-1], Block)
    return function.params[len(step_children(path[-1].steps[position])) :]


def loop_choice(loop: Function) -> Cond | None:
    """Where a loop goes on, in the first branch, or else ends."""
    node = loop.body
    while isinstance(node, Block):
        node = node.result
    return node if isinstance(node, Cond) else None


def tail_blocks(expr: Expr) -> Iterator[Block]:
    """The blocks that the body ends in. The postcondition is, in effect, inside them."""
    pending = [expr]
    while pending:
        node = pending.pop()
        if isinstance(node, Block):
            yield node
            pending.append(node.result)
        elif isinstance(node, Cond):
            pending += [*(branch.body for branch in node.branches), node.otherwise]
