"""Functions and data types of the core language.

Their names are qualified, unique within a program, and independent of paths and positions.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from enum import StrEnum

from consequent.ir.definitions import Definition
from consequent.ir.expressions import Block, Expr, Op, Primitive, Var
from consequent.ir.sorts import BIG_INT, TUPLE, Kind, Sort, erase, substitute
from consequent.records import record

# Between a constructor's name and a number from 1, it names a check of that class's instances.
INSTANCE_CHECK = "#check"


class Role(StrEnum):
    ORDINARY = "ordinary"
    LEMMA = "lemma"  # `.holds`: its one postcondition is its result
    AXIOM = "axiom"
    FACT = "fact"  # a lemma that is then used like an axiom
    SOLVE = "solve"
    INVARIANT = "invariant"  # of a constructor, with the fields as parameters
    LOOP = "loop"  # a `while` or `for`: a local function whose last step is to call itself
    CHOICE = "choice"  # a lifted `choose`: no body, and the predicate as its postcondition


@record
class Function(Definition):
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
    broken: bool = (
        False  # has an error or an unsupported construct: it cannot be run, even as uninterpreted
    )
    induct: tuple[int, ...] = ()  # positions of the parameters that `@induct` names
    parent: str | None = None  # of a local function, whose type parameters start with the parent's
    # The positions of the parameters that it changes. If there are any, its result is a tuple of
    # what the source returns and their new values.
    outputs: tuple[int, ...] = ()
    has_written_invariant: bool = False  # of a loop; other preconditions of one are generated
    dispatches: bool = False  # its body only picks the implementation of its receiver's class
    law: str = ""  # the name of the `@law` that it states of one class, or of the unseen ones
    overrides: str = ""  # the name of the method whose contract it checks of one class

    @property
    def is_loop(self) -> bool:
        return self.role is Role.LOOP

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


@record
class Constructor:
    """A class that has instances. Its fields use its data type's type parameters."""

    name: str
    fields: tuple[Sort, ...]
    written: str = ""  # how source code spells it: `Node`, `Color.Red`
    is_object: bool = False  # written without parentheses
    invariant: str | None = None  # a function with the data type's type parameters
    needs_new: bool = False  # it is plain, or its companion has an `apply` that may build others
    type_args: tuple[Sort, ...] = ()  # what it passes to the root, unless it takes any arguments
    is_unseen: bool = False  # it stands for the unseen subclasses of an open class
    is_anonymous: bool = False
    has_identity: bool = False  # Scala does not compare its instances by all their fields
    has_guessed_fields: bool = False  # a local class that may never get some values of them
    has_open_parents: bool = False  # so code that cannot name it takes it for an unseen subclass
    # The length of each parameter list, and whether it is implicit. Empty for one plain list.
    lists: tuple[tuple[int, bool], ...] = ()

    def at(self, types: Mapping[str, Sort]) -> Constructor:
        """The constructor at these arguments of its data type."""
        if not types:
            return self
        return replace(
            self,
            fields=tuple(substitute(field, types) for field in self.fields),
            type_args=tuple(substitute(arg, types) for arg in self.type_args),
        )

    def fits(self, sort: Sort) -> bool:
        """Whether it certainly builds values of the sort, at whose arguments it must be."""
        return all(erase(a) == erase(b) for a, b in zip(self.type_args, sort.args, strict=False))


@record
class DataType(Definition):
    """A class hierarchy, flattened, or a lone case class. It has a finite value."""

    name: str
    type_params: tuple[str, ...]
    constructors: tuple[Constructor, ...]

    @property
    def is_open(self) -> bool:
        return any(case.is_unseen for case in self.constructors)


@record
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
            case.at(types)
            for case in data.constructors
            if not sort.cases or case.name in sort.cases
        )

    def covered_by_unseen(self, sort: Sort) -> tuple[str, ...]:
        """The constructors that an input of this sort need never have.

        Code cannot tell them from an unseen subclass, as they are anonymous, or fix a type argument
        that is open here. Each is checked by itself against its parents' contracts and laws.
        """
        if sort.kind is not Kind.DATA or not self.data_types[sort.name].is_open:
            return ()
        cases = self.constructors(sort)
        if not any(case.is_unseen and case.fits(sort) for case in cases):
            return ()
        hidden = (case for case in cases if case.is_anonymous or not case.fits(sort))
        return tuple(case.name for case in hidden if case.has_open_parents)

    def input_constructors(self, sort: Sort) -> tuple[Constructor, ...]:
        """Those from which a counterexample is built. There, a type variable is `BigInt`."""
        return self.fitting_constructors(sort) or self.constructors(sort)

    def fitting_constructors(self, sort: Sort) -> tuple[Constructor, ...]:
        """The same, but none if every class fixes a type argument to another type."""
        cases = self.constructors(sort)
        if not any(case.type_args or case.is_anonymous for case in cases):
            return cases
        shown, covered = at_big_int(sort), self.covered_by_unseen(sort)
        fitting = {case.name for case in self.constructors(shown) if case.fits(shown)}
        return tuple(it for it in cases if it.name in fitting and it.name not in covered)


def at_big_int(sort: Sort) -> Sort:
    """The sort with `BigInt` for each type variable."""
    if sort.kind is Kind.VARIABLE:
        return BIG_INT
    return sort._replace(args=tuple(map(at_big_int, sort.args)))


def bare_name(qualified: str) -> str:
    """What the source calls a function or a class, without its owners or an overload's number."""
    return qualified.rpartition(".")[2].partition("#")[0] or qualified


def written_around(program: Program, name: str) -> Function:
    """The function itself, or for a loop the `def` that it is in."""
    function = program.functions[name]
    while function.role is Role.LOOP and function.parent is not None:
        function = program.functions[function.parent]
    return function
