"""The nodes that only lowering passes make. Each has a direct counterpart in the core language."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.ir.expressions import CheckKind, Op
from consequent.semantics.notes import Located
from consequent.semantics.specs import Choose
from consequent.semantics.typed import (
    Block,
    Branch,
    Expr,
    If,
    Local,
    Node,
    OwnField,
    boolean,
    node,
    unit,
)
from consequent.semantics.types import BOOLEAN, UNIT, Type


@node
class Primitive(Expr):
    """An operation of the core language."""

    op: Op
    args: tuple[Expr, ...]


class SameValue(Primitive):
    """An `==` that compares arrays by their elements. No source code can write it."""


class CaseBranch(Branch):
    """A branch that tests a pattern and a guard."""


class SomeValue(Choose):
    """A `choose` whose value is known to exist."""


@node
class IsCase(Expr):
    """Whether the value is built by one of the constructors."""

    value: Expr
    cases: tuple[str, ...]


@node
class CoreCall(Expr):
    """A call of a core function that no symbol stands for. Its type arguments are in core order."""

    function: str
    type_args: tuple[Type, ...]
    args: tuple[Expr, ...]


class UnseenField(OwnField):
    """A field of an instance of an unseen subclass: see `Family.stores_fields`."""


@node
class Fail(Expr):
    """A place that no run may reach. `subject` holds the value that no case matched."""

    kind: CheckKind
    subject: Local | None = None


@node
class Check(Node):
    """A statement whose condition is an obligation. The core's `Check` explains the flags."""

    kind: CheckKind
    condition: Expr
    outlives: bool
    isolated: bool = False


@node
class Reveal(Node):
    """A statement that makes the call, and shows its body even if it is `@opaque`."""

    call: Expr


class Spliced(Block):
    """A block that, as a statement, hands its statements to the block around it."""


def spliced(at: Located, statements: Sequence[Node]) -> Expr:
    return Spliced(at, UNIT, tuple(statements), unit(at))


def splice(part: Node) -> Node:
    """The node with its `Spliced` statements opened, if it is a block."""
    if not isinstance(part, Block) or not any(isinstance(it, Spliced) for it in part.statements):
        return part
    groups = (it.statements if isinstance(it, Spliced) else (it,) for it in part.statements)
    return replace(part, statements=tuple(statement for group in groups for statement in group))


def predicate(at: Located, op: Op, *args: Expr) -> Expr:
    return Primitive(at, BOOLEAN, op, args)


def connect(at: Located, op: Op, operands: Sequence[Expr]) -> Expr:
    """`&&` or `||` of any number of operands."""
    if len(operands) > 1:
        return predicate(at, op, *operands)
    return operands[0] if operands else boolean(at, op is Op.AND)


def conjuncts(expr: Expr) -> list[Expr]:
    if isinstance(expr, Primitive) and expr.op is Op.AND:
        return [part for arg in expr.args for part in conjuncts(arg)]
    return [expr]


def choice(at: Located, type_: Type, test: Expr, value: Expr, otherwise: Expr) -> Expr:
    return If(at, type_, (Branch(at, test, value),), otherwise)
