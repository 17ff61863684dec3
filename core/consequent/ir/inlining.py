"""Restating an expression without its local variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import assert_never

from consequent.ir.expressions import (
    Apply,
    Block,
    Branch,
    Call,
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
    Var,
    walk,
)
from consequent.ir.formulas import (
    FALSE,
    NOWHERE,
    TRUE,
    conjunction,
    disjunction,
    negation,
)
from consequent.ir.program import Function
from consequent.ir.sorts import Sort, substitute

# Nobody wants to read a longer condition, and inlining can double the size at each `val`.
_MOST_NODES = 60


class _Inexpressible(Exception):
    pass


@dataclass(frozen=True, slots=True)
class Scope:
    """What each variable stands for. One that is absent cannot be spoken of."""

    values: Mapping[int, Expr]
    types: Mapping[str, Sort] = field(default_factory=dict)

    @staticmethod
    def of(function: Function) -> Scope:
        """Its parameters and its result stand for themselves."""
        variables = (*function.params, function.result)
        return Scope({it.index: replace(it, site=NOWHERE) for it in variables})

    @staticmethod
    def of_call(callee: Function, types: Sequence[Sort], args: Sequence[Expr | None]) -> Scope:
        given = zip(callee.params, args, strict=False)
        return Scope(
            {param.index: arg for param, arg in given if arg is not None},
            dict(zip(callee.type_params, types, strict=False)),
        )

    def bind(self, variable: Var, value: Expr | None) -> Scope:
        return self if value is None else Scope({**self.values, variable.index: value}, self.types)

    def inline(self, expr: Expr) -> Expr | None:
        """None if it needs an absent variable, or grows too long."""
        try:
            result = self._inline(expr)
        except _Inexpressible:
            return None
        return None if any(islice(walk(result), _MOST_NODES, None)) else result

    def _all(self, exprs: Sequence[Expr]) -> tuple[Expr, ...]:
        return tuple(map(self._inline, exprs))

    def _inline(self, expr: Expr) -> Expr:
        sort = substitute(expr.sort, self.types)
        match expr:
            case Var() if expr.index in self.values:
                return self.values[expr.index]
            case Var() | Fail():
                raise _Inexpressible
            case Literal():
                return replace(expr, site=NOWHERE)
            case Primitive():
                return _primitive(expr.op, self._all(expr.args), sort)
            case Call():
                types = tuple(substitute(arg, self.types) for arg in expr.type_args)
                return Call(expr.function, types, self._all(expr.args), sort, NOWHERE)
            case Construct():
                return Construct(expr.constructor, self._all(expr.args), sort, NOWHERE)
            case Select():
                target = self._inline(expr.target)
                if isinstance(target, Construct) and target.constructor == expr.constructor:
                    return target.args[expr.field]
                return Select(expr.constructor, expr.field, target, sort, NOWHERE)
            case Is():
                target = self._inline(expr.target)
                if isinstance(target, Construct):
                    return TRUE if target.constructor == expr.constructor else FALSE
                return Is(expr.constructor, target, sort, NOWHERE)
            case Cond():
                branches = [Branch(*self._all((it.test, it.body))) for it in expr.branches]
                last = expr.otherwise
                if isinstance(last.result if isinstance(last, Block) else last, Fail) and branches:
                    otherwise = branches.pop().body
                else:
                    otherwise = self._inline(expr.otherwise)
                return Cond(tuple(branches), otherwise, sort, NOWHERE) if branches else otherwise
            case Block():
                scope = self
                for step in expr.steps:
                    if isinstance(step, Let):
                        scope = scope.bind(step.variable, scope.inline(step.value))
                return scope._inline(expr.result)
            case Lambda() | Forall():
                # Negative, so that they differ from the variables of any function.
                params = tuple(
                    Var(-1 - it.index, substitute(it.sort, self.types), NOWHERE)
                    for it in expr.params
                )
                bound = {old.index: new for old, new in zip(expr.params, params, strict=True)}
                body = Scope({**self.values, **bound}, self.types)._inline(expr.body)
                return type(expr)(params, body, sort, NOWHERE)
            case Apply():
                return Apply(self._inline(expr.function), self._all(expr.args), sort, NOWHERE)
            case _:
                assert_never(expr)


def parameters(function: Function) -> list[Expr]:
    """As they appear in what `Scope.of(function)` inlines."""
    return [replace(param, site=NOWHERE) for param in function.params]


def _primitive(op: Op, args: tuple[Expr, ...], sort: Sort) -> Expr:
    match op, args:
        case Op.AND, _:
            return conjunction(args)
        case Op.OR, _:
            return disjunction(args)
        case Op.NOT, (formula,):
            return negation(formula)
        case Op.IS_EMPTY, (Primitive(op=Op.CONS | Op.LIST, args=parts),):
            return FALSE if parts else TRUE
        case Op.HEAD | Op.TAIL, (Primitive(op=Op.CONS, args=(head, tail)),):
            return head if op is Op.HEAD else tail
    return Primitive(op, args, sort, NOWHERE)
