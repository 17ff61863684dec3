"""What goes into a run of the interpreter, and the check that it is expected to fail."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field

from consequent.ir.expressions import CheckKind
from consequent.ir.sorts import Sort
from consequent.ir.values import Value
from consequent.records import record


@record(order=True)
class Place:
    """A node of the core language."""

    function: str
    site: int


@record(order=True)
class Target:
    """One check. `site` is that of:

    | Kind | Node | `part` |
    | --- | --- | --- |
    | postcondition | one of `Function.claims()`, or a `Check`'s condition | |
    | precondition | a `Call`; `HEAD`, `TAIL` or a map's `LOOKUP` | the callee's conjunct |
    | definedness | a `Call` of an axiom | |
    | invariant | a `Construct` | |
    | overflow, division | the `Primitive` | |
    | termination, with `decreases` on the whole cycle | the recursive `Call` | |
    | termination, inferred; consistency; solve | the function's `result` | |
    | the others | a `Fail`, or a `Check`'s condition | |
    """

    function: str
    site: int
    kind: CheckKind
    part: int = 0


@record(order=True)
class Variable:
    """A variable of some function."""

    function: str
    index: int


@record
class UninterpretedCall:
    """A call of a function without a body. Its type arguments are erased."""

    function: str
    type_args: tuple[Sort, ...]
    args: tuple[Value, ...]


@record
class Input:
    """All that a run needs.

    `values` has the parameters of the outermost function around the target, then those of each
    local function (without the captured ones), `forall` and escaping lambda around it, from the
    outside in. A lambda that the result holds is applied once the run has returned. The run enters
    each of the others where it is written, though a local function only if it `enters_locals`.
    """

    values: Mapping[Variable, Value]
    interpretation: Mapping[UninterpretedCall, Value] = field(default_factory=dict)
    # Values that may falsify a `forall`, by erased sort.
    witnesses: Mapping[Sort, tuple[Value, ...]] = field(default_factory=dict)
    enters_locals: bool = True
