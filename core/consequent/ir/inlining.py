"""Restating an expression without its local variables."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import field, replace
from itertools import islice

from consequent.ir.expressions import (
    Block,
    Call,
    Cond,
    Construct,
    Expr,
    Fail,
    Forall,
    Is,
    Lambda,
    Let,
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
from consequent.ir.rewriting import with_children
from consequent.ir.sorts import Sort, substitute
from consequent.records import record

# Nobody wants to read a longer condition, and inlining can double the size at each `val`.
_MOST_NODES = 60


class _Inexpressible(Exception):
    pass


@record
class Substitution:
    """What each variable stands for. One that is absent cannot be spoken of."""

    values: Mapping[int, Expr]
    types: Mapping[str, Sort] = field(default_factory=dict)

    @staticmethod
    def of(function: Function) -> Substitution:
        """Its parameters and its result stand for themselves."""
        variables = (*function.params, function.result)
        return Substitution({it.index: replace(it, site=NOWHERE) for it in variables})

    @staticmethod
    def of_call(
        callee: Function, types: Sequence[Sort], args: Sequence[Expr | None]
    ) -> Substitution:
        given = zip(callee.params, args, strict=False)
        return Substitution(
            {param.index: arg for param, arg in given if arg is not None},
            dict(zip(callee.type_params, types, strict=False)),
        )

    def bind(self, variable: Var, value: Expr | None) -> Substitution:
        return (
            self
            if value is None
            else Substitution({**self.values, variable.index: value}, self.types)
        )

    def inline(self, expr: Expr) -> Expr | None:
        """None if it needs an absent variable, or grows too long."""
        try:
            result = self._inline(expr)
        except _Inexpressible:
            return None
        return None if any(islice(walk(result), _MOST_NODES, None)) else result

    def _inline(self, expr: Expr) -> Expr:
        match expr:
            case Var() if expr.index in self.values:
                return self.values[expr.index]
            case Var() | Fail():
                raise _Inexpressible
            case Block():
                inner = self
                for step in expr.steps:
                    if isinstance(step, Let):
                        inner = inner.bind(step.variable, inner.inline(step.value))
                return inner._inline(expr.result)
            case Cond() if expr.branches and _fails(expr.otherwise):
                *others, last = expr.branches
                total = replace(expr, branches=tuple(others), otherwise=last.body)
                return self._copy(total) if others else self._inline(last.body)
            case Lambda() | Forall():
                # Negative, so that they differ from the variables of any function.
                params = tuple(
                    Var(-1 - it.index, substitute(it.sort, self.types), NOWHERE)
                    for it in expr.params
                )
                bound = {old.index: new for old, new in zip(expr.params, params, strict=True)}
                inner = Substitution({**self.values, **bound}, self.types)
                return inner._copy(replace(expr, params=params))
            case Call():
                types = tuple(substitute(arg, self.types) for arg in expr.type_args)
                return self._copy(replace(expr, type_args=types))
            case _:
                return _simplified(self._copy(expr))

    def _copy(self, expr: Expr) -> Expr:
        sort = substitute(expr.sort, self.types)
        return replace(with_children(expr, self._inline), sort=sort, site=NOWHERE)


def parameters(function: Function) -> list[Expr]:
    """As they appear in what `Substitution.of(function)` inlines."""
    return [replace(param, site=NOWHERE) for param in function.params]


def _fails(expr: Expr) -> bool:
    return isinstance(expr.result if isinstance(expr, Block) else expr, Fail)


def _simplified(expr: Expr) -> Expr:
    """Without the steps that inlining has made trivial, such as a field of a constructor."""
    match expr:
        case Select(target=Construct() as value) if value.constructor == expr.constructor:
            return value.args[expr.field]
        case Is(target=Construct() as value):
            return TRUE if value.constructor == expr.constructor else FALSE
        case Cond(branches=()):
            return expr.otherwise
        case Primitive(op=Op.AND):
            return conjunction(expr.args)
        case Primitive(op=Op.OR):
            return disjunction(expr.args)
        case Primitive(op=Op.NOT, args=(formula,)):
            return negation(formula)
        case Primitive(op=Op.IS_EMPTY, args=(Primitive(op=Op.CONS | Op.LIST, args=parts),)):
            return FALSE if parts else TRUE
        case Primitive(op=Op.HEAD | Op.TAIL, args=(Primitive(op=Op.CONS, args=(head, tail)),)):
            return head if expr.op is Op.HEAD else tail
        case Primitive(is_safe=True):
            return replace(expr, is_safe=False)  # that was known only where it stood
    return expr
