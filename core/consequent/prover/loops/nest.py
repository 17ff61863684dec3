"""The loops of a function, each with what it can see of its surroundings.

An invariant often speaks of what the loop itself never reads: a parameter of the function, or the
value that a variable had at the start. So each loop gets these as further captured parameters, and
is defined just where it is entered. That changes no run. Every check keeps its site.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import pairwise

from consequent import tuning
from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Construct,
    Define,
    Expr,
    Forall,
    Lambda,
    Let,
    Literal,
    Primitive,
    Select,
    Step,
    Var,
    walk,
)
from consequent.ir.formulas import NOWHERE
from consequent.ir.inlining import Substitution, parameters
from consequent.ir.paths import Path, is_in, own_parameters
from consequent.ir.program import Function, Program
from consequent.ir.rewriting import bottom_up, replaced, with_expressions
from consequent.prover.loops.shapes import calls_of
from consequent.records import record

# Indices for the variables that are added here. No function has so many of its own.
FIRST_ADDED = 10**6
_FIRST_UNSEEN = 10**7


@record
class Loop:
    """Its expressions are over its parameters, and have the site `NOWHERE`."""

    name: str
    parent: str
    fixed: tuple[Var, ...]  # the parameters that it captures
    variables: tuple[Var, ...]
    starts: tuple[Expr, ...]  # the value of each variable on entry, over the fixed parameters
    # The contracts and assertions around it. What it cannot see of them `is_unseen`.
    claims: tuple[Expr, ...]
    captured: tuple[Var, ...]  # the parent's variable for each fixed parameter

    @property
    def params(self) -> tuple[Var, ...]:
        return (*self.fixed, *self.variables)


@record
class Nest:
    """The loops of one top-level function, the outer ones first, in a program that suits them."""

    program: Program
    root: str
    loops: tuple[Loop, ...]


def is_unseen(expr: Expr) -> bool:
    """Whether it is a variable of a claim that has no value at the loop, such as the result."""
    return isinstance(expr, Var) and expr.index >= _FIRST_UNSEEN


def nest_of(program: Program, root: str, names: Sequence[str]) -> Nest:
    functions = dict(program.functions)
    loops: dict[str, Loop] = {}
    for name in names:
        function = functions[name]
        assert function.parent is not None
        own_count = len(own_parameters(program, function))
        opening = _Opening(function, functions[function.parent], own_count, len(loops) + 1)
        around = loops.get(function.parent)
        loops[name] = loop = opening.loop(around.claims if around else ())
        functions[name], functions[function.parent] = opening.functions(loop)
    return Nest(Program(functions, program.data_types), root, tuple(loops.values()))


def placeless(variable: Var) -> Var:
    return replace(variable, site=NOWHERE)


def lets_in(function: Function) -> Iterator[Let]:
    """In the order of the source."""
    blocks = (node for node in walk(*function.expressions()) if isinstance(node, Block))
    return (step for block in blocks for step in block.steps if isinstance(step, Let))


class _Opening:
    """Opens one loop to its surroundings. `number` keeps the variables of each loop apart."""

    def __init__(self, function: Function, parent: Function, own_count: int, number: int) -> None:
        self._function = function
        self._parent = parent
        self._number = number
        (path,) = calls_of(function.name, parent)
        assert isinstance(path[-1], Call)
        self._call = path[-1]
        captured = self._call.args[: len(function.params) - own_count]
        self._captured = tuple(placeless(it) for it in captured if isinstance(it, Var))
        assert len(self._captured) == len(captured)
        self._args = [
            Let(Var(FIRST_ADDED * 2 + 1000 * number + at, arg.sort, NOWHERE), arg)
            for at, arg in enumerate(self._call.args[len(self._captured) :])
        ]
        self._visible = {it.index: placeless(it) for it in _bound_along(path, parent)}
        self._visible.update({it.variable.index: it.variable for it in self._args})
        self._scope = self._parents_scope()

    def loop(self, inherited: Sequence[Expr]) -> Loop:
        function, count = self._function, len(self._captured)
        starts = [self._scope.values[step.variable.index] for step in self._args]
        claims = [*filter(None, map(self._scope.inline, self._parents_claims())), *inherited]
        mentioned = walk(*parameters(self._parent), *starts, *claims)
        extra = dict.fromkeys(
            self._visible[it.index]
            for it in mentioned
            if isinstance(it, Var) and it.index in self._visible
            if all(it.index != known.index for known in self._captured)
        )
        added = [Var(FIRST_ADDED + at, it.sort, NOWHERE) for at, it in enumerate(extra)]
        own = list(map(placeless, function.params))
        fixed, captured = (*added, *own[:count]), (*extra, *self._captured)
        inside = {outer.index: inner for outer, inner in zip(captured, fixed, strict=True)}

        def moved(expr: Expr) -> Expr:
            found = (it for it in walk(expr) if isinstance(it, Var) and it.index in inside)
            return replaced(expr, {it: inside[it.index] for it in found})

        return Loop(
            function.name,
            self._parent.name,
            fixed,
            tuple(own[count:]),
            tuple(map(moved, starts)),
            tuple(dict.fromkeys(map(moved, claims))),
            captured,
        )

    def functions(self, loop: Loop) -> tuple[Function, Function]:
        """The loop and its parent, with the further parameters passed."""
        count = len(loop.fixed) - len(self._captured)
        function = with_expressions(
            self._function, partial(bottom_up, rule=partial(self._repeated, loop.fixed[:count]))
        )
        parent = with_expressions(
            self._parent, partial(bottom_up, rule=partial(self._entered, loop))
        )
        return replace(function, params=(*loop.fixed[:count], *function.params)), parent

    def _repeated(self, added: tuple[Var, ...], node: Expr) -> Expr:
        if isinstance(node, Call) and node.function == self._function.name:
            return replace(node, args=(*added, *node.args))
        return node

    def _entered(self, loop: Loop, node: Expr) -> Expr:
        if isinstance(node, Block):
            steps = (
                s for s in node.steps if not (isinstance(s, Define) and s.function == loop.name)
            )
            return replace(node, steps=tuple(steps))
        if not (isinstance(node, Call) and node.function == loop.name):
            return node
        given = node.args[len(self._captured) :]
        lets: list[Step] = [
            Let(it.variable, arg) for it, arg in zip(self._args, given, strict=True)
        ]
        call = replace(node, args=(*loop.captured, *(it.variable for it in self._args)))
        return Block((*lets, Define(loop.name, loop.captured)), call, node.sort, -1)

    def _parents_scope(self) -> Substitution:
        """A short `val` stands for its value, and a variable that the loop cannot see is unseen."""
        parent = self._parent
        values: dict[int, Expr] = dict(self._visible)
        values[parent.result.index] = self._unseen(parent.result)
        scope = Substitution(values)
        for step in (*lets_in(parent), *self._args):
            index, value = step.variable.index, scope.inline(step.value)
            is_captured = any(it.index == index for it in self._captured)
            if index not in self._visible:
                values[index] = value if value and _is_short(value) else self._unseen(step.variable)
            elif value and _is_short(value) and (not is_captured or isinstance(value, Var)):
                values[index] = value
        return scope

    def _unseen(self, variable: Var) -> Var:
        return Var(_FIRST_UNSEEN * self._number + variable.index, variable.sort, NOWHERE)

    def _parents_claims(self) -> list[Expr]:
        parent = self._parent
        blocks = (node for node in walk(*parent.expressions()) if isinstance(node, Block))
        checks = (step for block in blocks for step in block.steps if isinstance(step, Check))
        stated = (CheckKind.ASSERTION, CheckKind.POSTCONDITION)
        asserted = [step.condition for step in checks if step.kind in stated]
        return [*parent.claims(), *asserted, *parent.preconditions]


def _bound_along(path: Path, function: Function) -> Iterator[Var]:
    """The variables that have a value where the path ends."""
    yield from function.params
    for node, inner in pairwise(path):
        if isinstance(node, Lambda | Forall):
            yield from node.params
        elif isinstance(node, Block):
            for step in node.steps:
                if is_in(step, inner):
                    break
                if isinstance(step, Let):
                    yield step.variable


def _is_short(expr: Expr) -> bool:
    nodes = list(walk(expr))
    is_plain = all(isinstance(it, Var | Literal | Primitive | Select | Construct) for it in nodes)
    return is_plain and len(nodes) <= tuning.LARGEST_INLINED_VALUE
