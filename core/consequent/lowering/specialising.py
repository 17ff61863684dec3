"""Copies code for a receiver whose class is known, so that its calls need no dispatch."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from consequent.ir import sorts
from consequent.ir.expressions import (
    Call,
    Cond,
    Define,
    Expr,
    Is,
    Step,
    Var,
    walk,
    without_retyping,
)
from consequent.ir.program import Function
from consequent.ir.sorts import Sort
from consequent.lowering.invariants import Definition
from consequent.lowering.rebuilding import Rebuilder
from consequent.lowering.sources import InvariantSource
from consequent.records import record
from consequent.syntax.span import Span


class HasLocalFunction(Exception):
    """The code defines a local function, which belongs to its own parent and cannot be copied."""


@record
class Specialised:
    """A function that is being built. Its first variable is the receiver."""

    source: InvariantSource
    cases: frozenset[str]  # the constructors that the receiver may have
    lookup: Callable[[str], Definition]
    keeps_spans: bool  # else all of it is located at its name

    def site(self, span: Span | None = None) -> int:
        self.source.sites.append(span if span and self.keeps_spans else self.source.name_span)
        return len(self.source.sites) - 1

    def variable(self, name: str | None, sort: Sort) -> Var:
        self.source.variables.append(name)
        return Var(len(self.source.variables) - 1, sort, self.site())

    def fresh(self, variable: Var) -> Var:
        """A use of the variable, at a site of its own."""
        return Var(variable.index, variable.sort, self.site())


class Copy(Rebuilder):
    """Copies from one function, at given type arguments and with given variables."""

    def __init__(
        self,
        target: Specialised,
        name: str,
        types: Sequence[Sort],
        given: Sequence[Expr],
        is_located: bool = True,
    ) -> None:
        """`given` stand for its parameters, and then for its result."""
        self._target = target
        self.function, self._source = target.lookup(name)
        self._is_located = is_located
        self._types: Mapping[str, Sort] = dict(zip(self.function.type_params, types, strict=True))
        own = (*self.function.params, self.function.result)
        self._given = {variable.index: it for variable, it in zip(own, given, strict=False)}

    def site(self, old: int) -> int:
        new = self._target.site(self._source.site_span(old) if self._is_located else None)
        if self._source.is_in_ghost_code(old):
            self._target.source.ghost_sites.add(new)
        return new

    def sort(self, old: Sort) -> Sort:
        return sorts.substitute(old, self._types)

    def bind(self, old: Var) -> Var:
        new = self._target.variable(self._source.variable_name(old.index), self.sort(old.sort))
        self._given[old.index] = new
        return new

    def use(self, old: Var) -> Var:
        known = self._given[old.index]
        assert isinstance(known, Var)
        return Var(known.index, known.sort, self.site(old.site))

    def expr(self, old: Expr) -> Expr:
        if isinstance(old, Var) and not isinstance(known := self._given[old.index], Var):
            return known  # an argument of a dispatcher, whose branch uses each just once
        return super().expr(old)

    def step(self, old: Step) -> Step | None:
        if isinstance(old, Define):
            raise HasLocalFunction
        return super().step(old)

    def call(self, old: Call) -> Expr:
        types, args = tuple(map(self.sort, old.type_args)), self.all(old.args)
        receiver = without_retyping(args[0]) if args else None
        if isinstance(receiver, Var) and receiver.index == 0:
            callee = Copy(self._target, old.function, types, args, is_located=False)
            if (resolved := callee.implementation()) is not None:
                return resolved
        return Call(old.function, types, args, self.sort(old.sort), self.site(old.site))

    def implementation(self) -> Expr | None:
        """If this is a dispatcher, the branch that all the receiver's cases take."""
        if not self.function.dispatches:
            return None
        branches = [_branch(self.function, case) for case in self._target.cases]
        return self.expr(branches[0]) if all(it is branches[0] for it in branches) else None


def _branch(dispatcher: Function, case: str) -> Expr:
    body = dispatcher.body
    assert body is not None
    if not isinstance(body, Cond):
        return body
    for branch in body.branches:
        if any(isinstance(it, Is) and it.constructor == case for it in walk(branch.test)):
            return branch.body
    return body.otherwise
