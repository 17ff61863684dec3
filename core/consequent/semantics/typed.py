"""The typed tree: a member's code, with every name resolved and every expression typed.

It still looks like the source, but what Scala leaves unsaid is written out: type arguments, the
chosen overload, implicit and default arguments, conversions, and the calls that a `for` means.
Nodes compare by identity. A node's children are those of its fields that are nodes or tuples of
nodes, in the order in which Scala evaluates them, so `traversal` needs no case for a new node.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeVar, dataclass_transform

from consequent.records import record
from consequent.semantics.notes import Located
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.types import BOOLEAN, ERROR, UNIT, TupleType, Type, TypeParam
from consequent.semantics.variables import LocalFunction, Variable

_Class = TypeVar("_Class")


@dataclass_transform(frozen_default=True, eq_default=False)
def node(cls: type[_Class]) -> type[_Class]:
    """Declares a kind of node. It has no slots, since `traversal` reads its `__dict__`."""
    return record(eq=False, slots=False)(cls)


@node
class Node:
    """A part of the tree. Its `origin` is the source text that it stands for, or was made from."""

    origin: Located


@node
class Expr(Node):
    """An expression."""

    type: Type


class Invalid(Expr):
    """What could not be checked. Its fault has been reported."""


@node
class Literal(Expr):
    """`true`, `3`, `'a'` (as its UTF-16 code unit) or `"text"`."""

    value: bool | int | str


@node
class Local(Expr):
    """A use of a parameter, of a local `val`, or of `this`."""

    variable: Variable


@node
class Call(Expr):
    """A call of a `def`, or a use of a member `val`. A receiver is the first argument."""

    target: FunctionSymbol | LocalFunction
    type_args: tuple[Type, ...]  # for its class's parameters, then for its own
    args: tuple[Expr, ...]


class SuperCall(Call):
    """`super.m(…)`, which runs the target's own body."""


@node
class DefaultArgument(Expr):
    """The default of the target's parameter at `position`, given the earlier argument lists."""

    target: FunctionSymbol | ClassSymbol
    position: int
    type_args: tuple[Type, ...]
    args: tuple[Expr, ...]


@node
class New(Expr):
    """An instance of the case class, case object or tuple that its type names."""

    args: tuple[Expr, ...]


class Collection(New):
    """`List(…)`, `Set(…)`, `Map(…)` or `Bag(…)`; also the arguments of a repeated parameter."""


@node
class FieldAccess(Expr):
    """A field of an instance of the case class `owner`. Without one, it is a part of a tuple."""

    target: Expr
    owner: ClassSymbol | None
    position: int


class OwnField(FieldAccess):
    """A parameter as the class's own constructor gets it, whatever overrides it in a subclass."""


@node
class Operation(Expr):
    """A built-in member, such as `+`, `==` or `abs`. A chain of `&&`, `||` or `::` is one node."""

    name: str
    args: tuple[Expr, ...]


@node
class Convert(Expr):
    """A number as another type of number."""

    value: Expr


@node
class Ascription(Expr):
    """`value: Type`."""

    value: Expr


class EnumValue(Ascription):
    """`Shape.Circle(1)`, to which Scala gives the enum's type unless the case's own is needed."""


@node
class Retype(Expr):
    """A value at a type that is its own just here, as `T` is `Int` in one case of `Expr[T]`."""

    value: Expr


@node
class InstanceTest(Expr):
    """`value.isInstanceOf[tested]`."""

    value: Expr
    tested: Type


@node
class Cast(Expr):
    """`value.asInstanceOf[Type]`."""

    value: Expr


@node
class Lambda(Expr):
    """A function literal. A by-name argument is one without parameters."""

    params: tuple[Variable, ...]
    body: Expr


@node
class Apply(Expr):
    """`function(args)` for a function value, or a use of a by-name parameter."""

    function: Expr
    args: tuple[Expr, ...]


@node
class Branch(Node):
    """`if (test) body`."""

    test: Expr
    body: Expr


@node
class If(Expr):
    """A chain of `if` and `else if`."""

    branches: tuple[Branch, ...]
    otherwise: Expr


@node
class Block(Expr):
    """`{ statements; result }`. A statement is a definition, or an expression that is dropped."""

    statements: tuple[Node, ...]
    result: Expr


@node
class Pattern(Node):
    """A pattern, with the type that a value has once it has matched."""

    type: Type


class Wildcard(Pattern):
    """`_`."""


@node
class Bind(Pattern):
    """`variable @ pattern`."""

    variable: Variable
    pattern: Pattern


@node
class TypePattern(Pattern):
    """`pattern: Type`."""

    pattern: Pattern


@node
class ValuePattern(Pattern):
    """A literal or a stable name. `test` compares it with `subject`, the value that is matched."""

    subject: Variable
    test: Expr


@node
class CasePattern(Pattern):
    """`Node(l, v, r)`, or without an `owner`, `(a, b)`."""

    owner: ClassSymbol | None
    field_types: tuple[Type, ...]
    parts: tuple[Pattern, ...]


@node
class Extractor(Pattern):
    """A pattern with an `unapply`: `call` applies that to `subject`, and must match `result`."""

    subject: Variable
    call: Expr
    result: Pattern


@node
class Alternatives(Pattern):
    """`first | second`."""

    options: tuple[Pattern, ...]


@node
class Case(Node):
    """`case pattern if guard => body`."""

    pattern: Pattern
    guard: Expr | None
    body: Expr


@node
class Match(Expr):
    """`subject match { cases }`. A missing case is blamed on `keyword`."""

    subject: Expr
    cases: tuple[Case, ...]
    keyword: Located


@node
class ValDef(Node):
    """`val variable = value`."""

    variable: Variable
    value: Expr


@node
class PatternDef(Node):
    """`val pattern = value`."""

    value: Expr
    pattern: Pattern


@node
class Contract(Node):
    """What the `contracts` pass takes out of a body. `results` all stand for the result."""

    preconditions: tuple[Expr, ...] = ()
    measure: tuple[Expr, ...] = ()
    postconditions: tuple[Expr, ...] = ()
    results: tuple[Variable, ...] = ()
    holds: Variable | None = None  # the result of a lemma
    requires: int = 0  # how many `require`s were read


@node
class FunctionDef(Node):
    """A `def`, a member `val`, a local `lazy val`, a default argument, or a class's statement."""

    name: str
    name_origin: Located
    identity: str | LocalFunction  # a member's is the name of its core function
    type_params: tuple[TypeParam, ...]  # those around it, then its own
    params: tuple[Variable, ...]
    result: Type
    body: Expr | None
    annotations: frozenset[str] = frozenset()
    induct: tuple[int, ...] = ()  # the positions of the parameters that `@induct` names
    captured: tuple[Local, ...] = ()  # of a local function: see the `closures` pass
    contract: Contract | None = None
    outputs: tuple[int, ...] = ()  # the parameters that it changes: see the `state` pass
    receiver_cases: tuple[str, ...] = ()  # if `dispatch` runs it on only some of its class's cases


class LocalDef(FunctionDef):
    """A function that is a statement of a block."""


@node
class Member(Node):
    """The functions of one member of a file or a class: its own, then its default arguments."""

    functions: tuple[FunctionDef, ...]


def local_callee(part: Node) -> LocalFunction | None:
    """The local function that the node itself calls, if any."""
    return (
        part.target if isinstance(part, Call) and isinstance(part.target, LocalFunction) else None
    )


def as_enum_case(expr: Expr) -> Expr:
    """The expression with the type of its case, if it is an `EnumValue`."""
    return expr.value if isinstance(expr, EnumValue) else expr


def invalid(at: Located) -> Expr:
    return Invalid(at, ERROR)


def unit(at: Located) -> Expr:
    return New(at, UNIT, ())


def boolean(at: Located, value: bool) -> Expr:
    return Literal(at, BOOLEAN, value)


def tuple_of(at: Located, parts: Sequence[Expr]) -> Expr:
    return New(at, TupleType(tuple([part.type for part in parts])), tuple(parts))


def use(variable: Variable, at: Located | None = None) -> Local:
    return Local(at or variable.origin, variable.type, variable)


def block(statements: Sequence[Node], result: Expr, at: Located | None = None) -> Expr:
    if not statements:
        return result
    return Block(at or result.origin, result.type, tuple(statements), result)


def named(value: Expr, statements: list[Node]) -> Local:
    """A variable that holds the value. If one is needed, its definition is added."""
    if isinstance(value, Local) and not value.variable.is_var:
        return value
    variable = Variable(None, value.type, value.origin)
    statements.append(ValDef(value.origin, variable, value))
    return use(variable)


def shared(value: Expr, statements: list[Node]) -> Expr:
    """Something that can be used many times in place of the value."""
    return value if isinstance(value, Literal) else named(value, statements)


def map_result(expr: Expr, change: Callable[[Expr], Expr], type_: Type) -> Expr:
    """Applies `change`, which gives a `type_`, to the value of each branch."""
    match expr:
        case Block():
            return replace(expr, type=type_, result=map_result(expr.result, change, type_))
        case If():
            branches = (replace(b, body=map_result(b.body, change, type_)) for b in expr.branches)
            return If(
                expr.origin, type_, tuple(branches), map_result(expr.otherwise, change, type_)
            )
        case Match():
            cases = (replace(c, body=map_result(c.body, change, type_)) for c in expr.cases)
            return replace(expr, type=type_, cases=tuple(cases))
    return change(expr)
