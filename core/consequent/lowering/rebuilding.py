"""Copies expressions, with new sites, variables and sorts."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import assert_never

from consequent.ir.expressions import (
    Apply,
    Block,
    Branch,
    Call,
    Check,
    CheckKind,
    Cond,
    Construct,
    Expr,
    Fail,
    Forall,
    Is,
    Lambda,
    Let,
    Literal,
    Op,
    Primitive,
    Select,
    Step,
    Unfold,
    Var,
)
from consequent.ir.sorts import Sort, erase


class Rebuilder(ABC):
    """Copies an expression. A subclass says what becomes of its sites, sorts and variables."""

    @abstractmethod
    def site(self, old: int) -> int:
        """A number that has not been given out; never negative."""

    @abstractmethod
    def sort(self, old: Sort) -> Sort: ...

    @abstractmethod
    def bind(self, old: Var) -> Var: ...

    @abstractmethod
    def use(self, old: Var) -> Var: ...

    def all(self, expressions: Sequence[Expr]) -> tuple[Expr, ...]:
        return tuple([self.expr(expr) for expr in expressions])

    def expr(self, old: Expr) -> Expr:
        if isinstance(old, Var):
            return self.use(old)
        if isinstance(old, Block):
            return self.block(old)
        if isinstance(old, Call):
            return self.call(old)
        site, sort = self.site(old.site), self.sort(old.sort)
        match old:
            case Primitive(op=Op.RETYPE):
                value = self.expr(old.args[0])
                is_needed = erase(value.sort) != erase(sort)
                return Primitive(old.op, (value,), sort, site) if is_needed else value
            case Primitive():
                return Primitive(old.op, self.all(old.args), sort, site, old.is_safe)
            case Literal():
                return Literal(old.value, sort, site)
            case Select():
                return Select(old.constructor, old.field, self.expr(old.target), sort, site)
            case Construct():
                return Construct(old.constructor, self.all(old.args), sort, site)
            case Is():
                return Is(old.constructor, self.expr(old.target), sort, site)
            case Cond():
                branches = [Branch(self.expr(b.test), self.expr(b.body)) for b in old.branches]
                return Cond(tuple(branches), self.expr(old.otherwise), sort, site)
            case Fail():
                return Fail(old.kind, old.subject and self.use(old.subject), sort, site)
            case Lambda() | Forall():
                params = tuple([self.bind(param) for param in old.params])
                return type(old)(params, self.expr(old.body), sort, site)
            case Apply():
                return Apply(self.expr(old.function), self.all(old.args), sort, site)
            case _:
                assert_never(old)

    @abstractmethod
    def call(self, old: Call) -> Expr: ...

    def block(self, old: Block) -> Expr:
        steps = [new for step in old.steps if (new := self.step(step)) is not None]
        result = self.expr(old.result)
        if not steps:
            return result
        return Block(tuple(steps), result, self.sort(old.sort), self.site(old.site))

    def condition(self, kind: CheckKind, old: Expr) -> Expr:
        """A check goes by its site and kind, so it must not share both with its condition's own."""
        new = self.expr(old)
        if kind is CheckKind.PRECONDITION or isinstance(new, Fail):
            return Block((), new, new.sort, self.site(old.site))
        return new

    def step(self, old: Step) -> Step | None:
        """A subclass deals with `Define`."""
        if isinstance(old, Let):
            value = self.expr(old.value)
            return Let(self.bind(old.variable), value)
        if isinstance(old, Check):
            condition = self.condition(old.kind, old.condition)
            return Check(old.kind, condition, old.outlives, old.isolated)
        assert isinstance(old, Unfold)
        call = self.call(old.call)
        return Unfold(call) if isinstance(call, Call) else None
