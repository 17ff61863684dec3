"""The nodes of the typed tree that state specifications."""

from __future__ import annotations

from consequent.semantics.typed import Case, Expr, Local, Node, node
from consequent.semantics.types import TypeParam
from consequent.semantics.variables import Variable


@node
class Assertion(Expr):
    """`require(condition)`, `assert(condition)` or `check(condition)`, as `form` says."""

    form: str
    condition: Expr


@node
class Decreases(Expr):
    """`decreases(measure)`."""

    measure: tuple[Expr, ...]


@node
class Ensuring(Expr):
    """`value.ensuring(result => condition)`."""

    value: Expr
    result: Variable
    condition: Expr


class Holds(Ensuring):
    """`value.holds`, whose condition is its result."""


@node
class Because(Expr):
    """`claim because proof`."""

    proof: Expr
    claim: Expr


@node
class Unfold(Expr):
    """`unfold(value)`; or `inline(value)`, which `keeps_value`."""

    value: Expr
    keeps_value: bool


@node
class Ghost(Expr):
    """`ghost { code }`, which only the proof runs."""

    code: Expr


class Unreachable(Expr):
    """`throw` or `error(…)`: a place that no run may reach."""


@node
class Forall(Expr):
    """`forall((params) => body)`."""

    params: tuple[Variable, ...]
    body: Expr


@node
class Hole(Expr):
    """`???`. Its value may depend on all the type parameters and variables that are in scope."""

    type_params: tuple[TypeParam, ...]
    visible: tuple[Local, ...]


@node
class Choose(Hole):
    """`choose((params) => condition)`."""

    params: tuple[Variable, ...]
    condition: Expr


@node
class Passes(Expr):
    """`(input, output) passes { cases }`. The body of each case compares the output."""

    input: Expr
    cases: tuple[Case, ...]


@node
class EquationStep(Node):
    """One step of a chain of equations: `definitions` compute the sides of `equality`."""

    definitions: tuple[Node, ...]
    proof: Expr
    equality: Expr


@node
class Equations(Expr):
    """`a ==:| proof |: b`, which is a `Unit`, or `a ==| proof | b`, which is a `Boolean`."""

    steps: tuple[EquationStep, ...]
    conclusion: Expr
