"""Core expressions in the making.

In a draft, sorts hold unknowns, a site is the range of the source, variables are numbered per
member, nodes may be shared, and contracts are still `Check` steps where they were written.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from consequent.ir import sorts
from consequent.ir.expressions import (
    Block,
    Branch,
    CheckKind,
    Cond,
    Construct,
    Expr,
    Fail,
    Is,
    Let,
    Literal,
    Op,
    Primitive,
    Select,
    Step,
    Var,
)
from consequent.ir.program import Role
from consequent.ir.sorts import BOOLEAN, Kind, Sort
from consequent.semantics.inference import ERROR
from consequent.semantics.notes import Located, Range

_SHIFT = 24  # offsets are below 2 ** 24


def site_of(at: Located) -> int:
    return at.start << _SHIFT | at.end


def range_of(site: int) -> Range:
    return Range(site >> _SHIFT, site & (1 << _SHIFT) - 1)


@dataclass(slots=True, eq=False)
class Draft:
    """A function. A local one is called, and defined, by its position in `Drafts.local`."""

    name: str
    name_range: Range
    range: Range
    type_params: tuple[str, ...]
    params: tuple[Var, ...] = ()
    result: Sort = ERROR
    body: Expr | None = None
    choice: tuple[Var, Expr] | None = None  # what is chosen, and the condition on it
    inherited_types: int = 0  # how many of `type_params` are those of the function around it
    captured: tuple[Var, ...] = ()  # whether or not it mentions them
    role: Role = Role.ORDINARY
    opaque: bool = False
    external: bool = False
    library: bool = False
    induct: tuple[int, ...] = ()

    @property
    def is_hole(self) -> bool:
        return self.name == "???"


@dataclass(slots=True)
class Drafts:
    """What the drafts of one member share. Sets and `names` go by the index of a variable."""

    local: list[Draft] = field(default_factory=list)
    names: list[str | None] = field(default_factory=list)
    dropped: set[int] = field(default_factory=set)  # the values of statements
    ensured: set[int] = field(default_factory=set)  # the results that `ensuring` speaks of
    held: set[int] = field(default_factory=set)  # those of `.holds`

    def variable(self, sort: Sort, site: int, name: str | None = None) -> Var:
        self.names.append(name)
        return Var(len(self.names) - 1, sort, site)

    def specified(self, expr: Expr) -> Var | None:
        """The result, if `expr` is `{ val result = …; checks; result }` for a postcondition."""
        match expr:
            case Block(steps=[Let(variable=result), *_]) if expr.result is result:
                return result if result.index in self.ensured or result.index in self.held else None
        return None


def local_name(number: int) -> str:
    return f"#{number}"


def local_number(function: str) -> int | None:
    return int(function[1:]) if function[0] == "#" and function[1:].isdigit() else None


def failed(at: Located) -> Expr:
    """Stands for what could not be checked."""
    return Fail(CheckKind.ASSERTION, None, ERROR, site_of(at))


def unit(site: int) -> Expr:
    return Construct(sorts.TUPLE, (), sorts.UNIT, site)


def tuple_from(parts: Sequence[Expr], site: int) -> Expr:
    return Construct(sorts.TUPLE, tuple(parts), sorts.tuple_of(*(p.sort for p in parts)), site)


def block(steps: Sequence[Step], result: Expr, site: int | None = None) -> Expr:
    if not steps:
        return result
    return Block(tuple(steps), result, result.sort, result.site if site is None else site)


def predicate(op: Op, args: Sequence[Expr], site: int) -> Expr:
    return Primitive(op, tuple(args), BOOLEAN, site)


def negation(operand: Expr, site: int) -> Expr:
    return Primitive(Op.NOT, (operand,), BOOLEAN, site)


def connect(op: Op, operands: Sequence[Expr], site: int) -> Expr:
    """`&&` or `||` of any number of operands."""
    if len(operands) > 1:
        return predicate(op, operands, site)
    return operands[0] if operands else Literal(op is Op.AND, BOOLEAN, site)


def conjuncts(expr: Expr) -> list[Expr]:
    if isinstance(expr, Primitive) and expr.op is Op.AND:
        return [part for arg in expr.args for part in conjuncts(arg)]
    return [expr]


def is_case(target: Expr, kind: Kind, cases: Sequence[str], site: int) -> Expr:
    if kind is not Kind.LIST:
        return connect(Op.OR, [Is(case, target, BOOLEAN, site) for case in cases], site)
    is_empty = predicate(Op.IS_EMPTY, (target,), site)
    return is_empty if cases[0] == sorts.NIL else negation(is_empty, site)


def select(
    target: Expr, kind: Kind, constructor: str, position: int, sort: Sort, site: int
) -> Expr:
    """A field of a value that is known to be built by the constructor."""
    if kind is Kind.LIST:
        return Primitive((Op.HEAD, Op.TAIL)[position], (target,), sort, site, is_safe=True)
    return Select(constructor, position, target, sort, site)


def map_result(expr: Expr, change: Callable[[Expr], Expr], sort: Sort) -> Expr:
    """Applies `change` to the value of each branch."""
    if isinstance(expr, Block):
        return Block(expr.steps, map_result(expr.result, change, sort), sort, expr.site)
    if isinstance(expr, Cond):
        branches = [Branch(b.test, map_result(b.body, change, sort)) for b in expr.branches]
        return Cond(tuple(branches), map_result(expr.otherwise, change, sort), sort, expr.site)
    if isinstance(expr, Fail) and expr.sort is not ERROR:
        return Fail(expr.kind, expr.subject, sort, expr.site)
    return change(expr)
