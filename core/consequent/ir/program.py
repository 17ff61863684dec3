"""Functions and data types of the core language.

Their names are qualified, unique within a program, and independent of paths and positions.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum

from consequent.ir.expressions import Block, Expr, Op, Primitive, Var
from consequent.ir.sorts import TUPLE, Kind, Sort, substitute


class Role(StrEnum):
    ORDINARY = "ordinary"
    LEMMA = "lemma"  # `.holds`: its one postcondition is its result
    AXIOM = "axiom"
    FACT = "fact"  # a lemma that is then used like an axiom
    SOLVE = "solve"
    INVARIANT = "invariant"  # of a constructor, with the fields as parameters
    LOOP = "loop"  # a `while` or `for`: a local function whose last step is to call itself
    CHOICE = "choice"  # a lifted `choose`: no body, and the predicate as its postcondition


@dataclass(frozen=True, slots=True)
class Function:
    """A `def`, a method, a `val` of an object, or a class invariant.

    Contracts are split into conjuncts, evaluated in order. Postconditions see `result`.
    `body` is None for `???`, `@extern` and `choose`, and for a `broken` function.
    """

    name: str
    type_params: tuple[str, ...]
    params: tuple[Var, ...]
    result: Var
    body: Expr | None
    preconditions: tuple[Expr, ...] = ()
    postconditions: tuple[Expr, ...] = ()
    measure: tuple[Expr, ...] = ()  # `decreases`, most significant first
    role: Role = Role.ORDINARY
    opaque: bool = False
    library: bool = False  # `@library` or the prelude: taken on trust, with no obligations
    broken: bool = False  # has an error or an unsupported construct: it cannot be run or invented
    induct: tuple[int, ...] = ()  # positions of the parameters that `@induct` names
    parent: str | None = None  # of a local function, whose type parameters start with the parent's
    # The positions of the parameters that it changes. If there are any, its result is a tuple of
    # what the source returns and their new values.
    outputs: tuple[int, ...] = ()

    def expressions(self) -> tuple[Expr, ...]:
        body = () if self.body is None else (self.body,)
        return (*self.preconditions, *self.measure, *body, *self.postconditions)

    def claims(self) -> tuple[Expr, ...]:
        """What has a postcondition obligation each: for a lemma, the conjuncts that end it."""
        if self.role not in (Role.LEMMA, Role.FACT) or self.body is None:
            return self.postconditions
        return _final_conjuncts(self.body)


def _final_conjuncts(expr: Expr) -> tuple[Expr, ...]:
    while isinstance(expr, Block):
        expr = expr.result
    if isinstance(expr, Primitive) and expr.op is Op.AND:
        return tuple(part for arg in expr.args for part in _final_conjuncts(arg))
    return (expr,)


@dataclass(frozen=True, slots=True)
class Constructor:
    """A case class, case object or enum case. Its fields use its data type's type parameters."""

    name: str
    fields: tuple[Sort, ...]
    written: str = ""  # how source code spells it: `Node`, `Color.Red`
    is_object: bool = False  # written without parentheses
    invariant: str | None = None  # a function with the data type's type parameters
    needs_new: bool = False  # its companion has an `apply` of its own, which may build others


@dataclass(frozen=True, slots=True)
class DataType:
    """A sealed hierarchy, flattened, or a lone case class. It has a finite value."""

    name: str
    type_params: tuple[str, ...]
    constructors: tuple[Constructor, ...]


@dataclass(frozen=True, slots=True)
class Program:
    """Definitions that are closed under reference. Nothing changes them once they are made."""

    functions: Mapping[str, Function]
    data_types: Mapping[str, DataType]

    def constructors(self, sort: Sort) -> tuple[Constructor, ...]:
        """Those of a tuple or data sort, at its type arguments and within its `cases`."""
        if sort.kind is Kind.TUPLE:
            return (Constructor(TUPLE, sort.args),)
        data = self.data_types[sort.name]
        types = dict(zip(data.type_params, sort.args, strict=True))
        return tuple(
            Constructor(
                case.name,
                tuple(substitute(field, types) for field in case.fields),
                case.written,
                case.is_object,
                case.invariant,
                case.needs_new,
            )
            for case in data.constructors
            if not sort.cases or case.name in sort.cases
        )


def bare_name(qualified: str) -> str:
    """What the source calls a function or a class, without its owners or an overload's number."""
    return qualified.rpartition(".")[2].partition("#")[0] or qualified
