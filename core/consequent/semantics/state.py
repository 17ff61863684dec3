"""The nodes of the typed tree that change state, or refer to an earlier one.

A local `var` needs none: it is a `ValDef` whose variable `is_var`.
"""

from __future__ import annotations

from consequent.semantics.notes import Located
from consequent.semantics.typed import Expr, Node, node


@node
class Assign(Expr):
    """`target = value`. The target is a local `var` or a `var` field."""

    target: Expr
    value: Expr


@node
class Swap(Expr):
    """`swap(array, index, array, index)` or `swap(cell, cell)`."""

    args: tuple[Expr, ...]


@node
class LoopInvariant(Node):
    """`.invariant(condition)`. A `.noReturnInvariant` need not hold at a `return`."""

    condition: Expr
    holds_at_return: bool


@node
class While(Expr):
    """`while (test) body`. A `for` loop is one too, as `name` says."""

    name: str
    keyword: Located
    test: Expr
    body: Expr
    invariants: tuple[LoopInvariant, ...] = ()
    is_opaque: bool = False


@node
class Return(Expr):
    """`return value`."""

    value: Expr


@node
class Snapshot(Expr):
    """`snapshot(value)`: a deep copy."""

    value: Expr


class FreshCopy(Snapshot):
    """`freshCopy(value)`, which is for the program and not only for its proof."""


class Old(Snapshot):
    """`old(value)`: a copy of the value as it was when the function was called."""
