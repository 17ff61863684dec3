"""What the guesses about one loop are made of."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from consequent import tuning
from consequent.ir.expressions import (
    Call,
    Cond,
    Expr,
    Forall,
    Is,
    Literal,
    Op,
    Primitive,
    Select,
    Var,
    walk,
)
from consequent.ir.formulas import NOWHERE, apply, disjunction, negation, number, test
from consequent.ir.inlining import Substitution
from consequent.ir.program import Program
from consequent.ir.rewriting import replaced
from consequent.ir.sorts import BIG_INT, BOOLEAN, INT, Kind
from consequent.prover.loops.nest import Loop, lets_in
from consequent.prover.loops.samples import Samples

COMPARISONS = (Op.EQUALS, Op.LESS, Op.AT_MOST, Op.GREATER, Op.AT_LEAST)
_SIZES = {
    Kind.ARRAY: (Op.ARRAY_LENGTH, INT),
    Kind.LIST: (Op.LENGTH, BIG_INT),
    Kind.SET: (Op.SIZE, BIG_INT),
}


def is_number(expr: Expr) -> bool:
    return expr.sort.kind in (Kind.BIG_INT, Kind.MACHINE_INT)


def size_of(expr: Expr) -> Expr | None:
    return apply(*_SIZES[expr.sort.kind], expr) if expr.sort.kind in _SIZES else None


def plus(expr: Expr, amount: int) -> Expr:
    if isinstance(expr, Literal) and isinstance(expr.value, int):
        return number(expr.value + amount, expr.sort)
    op = Op.ADD if amount > 0 else Op.SUBTRACT
    return apply(op, expr.sort, expr, number(abs(amount), expr.sort)) if amount else expr


def guarded(claim: Expr, guard: Expr | None) -> Expr:
    return claim if guard is None else disjunction([negation(guard), claim])


class Vocabulary:
    """The parts of a loop's state, and the expressions in its body, all over its parameters."""

    def __init__(self, program: Program, loop: Loop, samples: Samples) -> None:
        self.program = program
        self.loop = loop
        self.samples = samples
        self.varying = [it for variable in loop.variables for it in self._parts(variable)]
        self.fixed = [it for param in loop.fixed for it in self._parts(param)]
        self._starts: dict[Expr, Expr] = dict(zip(loop.variables, loop.starts, strict=True))

    def start(self, expr: Expr) -> Expr:
        """Its value when the loop is entered."""
        return replaced(expr, self._starts)

    def varies(self, expr: Expr) -> bool:
        return any(isinstance(node, Var) and node in self._starts for node in walk(expr))

    @cached_property
    def body(self) -> list[Expr]:
        """Its primitives and its tests, where they can be stated without its `val`s."""
        function = self.program.functions[self.loop.name]
        values: dict[int, Expr] = {param.index: param for param in self.loop.params}
        scope = Substitution(values)
        for step in lets_in(function):
            value = scope.inline(step.value)
            if value is not None and not any(map(self._is_local_call, walk(value))):
                values[step.variable.index] = value
        found: list[Expr] = []
        for node in walk(*filter(None, [function.body])):
            if isinstance(node, Primitive):
                found.append(node)
            elif isinstance(node, Cond):
                found += [branch.test for branch in node.branches]
        return list(dict.fromkeys(filter(None, map(scope.inline, found))))

    def primitives(self, *ops: Op) -> list[Primitive]:
        return [it for it in self.body if isinstance(it, Primitive) and it.op in ops]

    @cached_property
    def literals(self) -> list[int]:
        """The numbers that the loop and the claims around it mention."""
        nodes = walk(*self.loop.starts, *self.body, *self.loop.claims)
        found = (it.value for it in nodes if isinstance(it, Literal) and is_number(it))
        numbers = dict.fromkeys([0, 1, -1, *(it for it in found if isinstance(it, int))])
        return list(numbers)[: tuning.MOST_LITERALS_IN_GUESSES]

    @cached_property
    def flags(self) -> list[Expr]:
        """Conditions that tell phases apart: a Boolean, an `Option`, or an initial `-1`."""
        found = [it for it in self.varying if it.sort == BOOLEAN]
        for part in filter(is_number, self.varying):
            start = self.start(part)
            if isinstance(start, Literal) and isinstance(start.value, int) and start.value < 0:
                found.append(test(Op.EQUALS, part, start))
        for part in (it for it in self.varying if it.sort.kind is Kind.DATA):
            cases = self.program.constructors(part.sort)
            found += [Is(cases[0].name, part, BOOLEAN, NOWHERE)] if len(cases) == 2 else []
        return [it for flag in found for it in (flag, negation(flag))]

    def plausible(self, claim: Expr, guards: Sequence[Expr] = ()) -> list[Expr]:
        """The claim if it holds of all the samples, or else under each flag for which it does."""
        if isinstance(claim, Primitive) and claim.op in COMPARISONS and len(set(claim.args)) == 1:
            return []
        if any(isinstance(node, Call | Forall) for node in walk(claim)) and not any(
            self.samples.few.holds(claim, guard) for guard in (None, *self.flags, *guards)
        ):
            return []
        if self.samples.holds(claim):
            return [claim]
        return [
            guarded(claim, guard)
            for guard in (*self.flags, *guards)
            if True in self.samples.column(guard) and self.samples.holds(claim, guard)
        ]

    def distinct(self, exprs: Iterable[Expr]) -> list[Expr]:
        """Without those that have the values of an earlier one in every sample."""
        found: dict[object, Expr] = {}
        for expr in exprs:
            key = (expr.sort, self.samples.column(expr)) if self.samples.rows else expr
            found.setdefault(key, expr)
        return list(found.values())

    def _is_local_call(self, node: Expr) -> bool:
        return isinstance(node, Call) and self.program.functions[node.function].parent is not None

    def _parts(self, whole: Expr, depth: int = 0) -> Iterator[Expr]:
        """The value, and the fields of a tuple or of a class without cases."""
        yield whole
        if whole.sort.kind in (Kind.TUPLE, Kind.DATA) and depth < tuning.DEEPEST_GUESSED_FIELD:
            cases = self.program.constructors(whole.sort)
            for at, sort in enumerate(cases[0].fields if len(cases) == 1 else ()):
                yield from self._parts(Select(cases[0].name, at, whole, sort, NOWHERE), depth + 1)
