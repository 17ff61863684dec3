"""The syntax tree.

Every node covers `start:end`, in code points, counted from the `offset` of the `Member` that holds
it. So a member that only moves keeps its nodes, and what was computed from them stays valid.
Nodes compare by identity. Chains (operators of one precedence, `else if`, statements) are flat, and
no tree is deeper than `limits.MAX_DEPTH`.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, fields
from enum import StrEnum
from typing import TypeVar, dataclass_transform

from consequent.records import record

_Class = TypeVar("_Class")


@dataclass_transform(frozen_default=True, eq_default=False)
def _node(cls: type[_Class]) -> type[_Class]:
    return record(eq=False)(cls)


@_node
class Node:
    start: int
    end: int

    def __repr__(self) -> str:
        values = ", ".join(repr(getattr(self, field.name)) for field in fields(self))
        return f"{type(self).__name__}({values})"


@_node
class Name(Node):
    """An identifier or operator, without backticks; also an expression.

    `text` is `_` for an unnamed parameter, `_$1`, `_$2`, … for a placeholder, and empty where a
    name has yet to be typed (`xs.`).
    """

    text: str


@_node
class Unsupported(Node):
    """Scala outside the language, wherever it stands. `what` reads like "a `do` loop"."""

    what: str


@_node
class Invalid(Node):
    """Stands for what could not be read. The reason is among the `errors` of the `Member`."""


# Types


@_node
class NamedType(Node):
    """`BigInt`, `a.b.Tree[T]`, or `Leaf.type` (then `singleton`)."""

    path: tuple[Name, ...]
    args: tuple[Type, ...] = ()
    singleton: bool = False


@_node
class TupleType(Node):
    parts: tuple[Type, ...]


@_node
class FunctionType(Node):
    params: tuple[Type, ...]
    result: Type
    is_contextual: bool = False  # `A ?=> B`


@_node
class WildcardType(Node):
    """`_` or `?` as a type argument."""


Type = NamedType | TupleType | FunctionType | WildcardType | Unsupported | Invalid


@_node
class Refinement(Node):
    """The condition of `{name: T with condition}`, or of `name: T with condition`.

    The definition that has it gets the plain `T` as its type.
    """

    name: Name
    condition: Expr


# Expressions


class LiteralKind(StrEnum):
    BOOLEAN = "Boolean"
    INT = "Int"  # not checked for range: `BigInt` and `Long` may be expected of it
    LONG = "Long"
    CHAR = "Char"  # the value is a UTF-16 code unit
    STRING = "String"


@_node
class Literal(Node):
    """Also a pattern. `-1` is one literal."""

    kind: LiteralKind
    value: bool | int | str


@_node
class This(Node):
    qualifier: Name | None = None


@_node
class Super(Node):
    """Only as the target of a `Select`."""


@_node
class Select(Node):
    """`target.name`, or the postfix `target name`."""

    target: Expr
    name: Name


@_node
class Argument(Node):
    """`value`, `name = value`, or `value*` (then `spread`)."""

    value: Expr
    name: Name | None = None
    spread: bool = False


@_node
class Apply(Node):
    """`f(a, b)`, `f(using a)`, or `f { … }` and `f: …` with the block as the one argument."""

    function: Expr
    args: tuple[Argument, ...]
    using: bool = False


@_node
class TypeApply(Node):
    function: Expr
    args: tuple[Type, ...]


@_node
class Infix(Node):
    """`a + b - c`: operators of one precedence, with one more operand than operators.

    It groups to the left, unless the operators end in `:`. An operand that is itself an `Infix`
    binds tighter and was written without parentheses. `body ensuring (…)` is one too, and the right
    operand of `a op (b, c)` is a `Tuple`.
    """

    operands: tuple[Expr, ...]
    operators: tuple[Name, ...]

    @property
    def groups_right(self) -> bool:
        return self.operators[0].text.endswith(":")


@_node
class Prefix(Node):
    """`!a`, `-a`, `+a` or `~a`."""

    operator: Name
    operand: Expr


@_node
class Parens(Node):
    inner: Expr


@_node
class Tuple(Node):
    """`(a, b)`, or `()`."""

    parts: tuple[Expr, ...]


@_node
class Ascription(Node):
    """`value: Type`. In `value: @unchecked` there is no type."""

    value: Expr
    type: Type | None
    annotations: tuple[Annotation, ...] = ()


@_node
class New(Node):
    """`new Type(a)(b)`."""

    type: Type
    arg_lists: tuple[tuple[Argument, ...], ...]


@_node
class AnonymousClass(Node):
    """`new Parent(a) with Other { members }`. Its name is empty, and covers its parents."""

    definition: ClassDef


@_node
class Branch(Node):
    test: Expr  # without the parentheses of `if (…)`
    body: Expr


@_node
class If(Node):
    """`if … else if … else …`."""

    branches: tuple[Branch, ...]
    otherwise: Expr | None


@_node
class Case(Node):
    pattern: Pattern
    guard: Expr | None
    body: Block


@_node
class Match(Node):
    subject: Expr
    keyword: Name  # where `match` stands
    cases: tuple[Case, ...]


@_node
class CaseLambda(Node):
    """`{ case … }`."""

    cases: tuple[Case, ...]


@_node
class Lambda(Node):
    """`(x: A, y) => body`, also made from placeholders: `_ + 1` is `_$1 => _$1 + 1`."""

    params: tuple[Param, ...]
    body: Expr


@_node
class Block(Node):
    """Braces, an indented region, or the body of a case. `{ x => … }` holds one `Lambda`."""

    statements: tuple[Statement, ...]


@_node
class Generator(Node):
    """`pattern <- source` in a `for`."""

    pattern: Pattern
    source: Expr
    filters: bool = False  # `case pattern <- source`


@_node
class Guard(Node):
    """`if test` in a `for`."""

    test: Expr


@_node
class For(Node):
    """`for (…) yield body`. The first clause is a generator; `p = e` is a `ValDef`."""

    clauses: tuple[Generator | Guard | ValDef, ...]
    body: Expr
    yields: bool = True  # not so in the loop `for (…) body`


@_node
class While(Node):
    test: Expr  # without the parentheses of `while (…)`
    body: Expr


@_node
class Assign(Node):
    """`target = value`, or with an `operator`, such as `target += value`."""

    target: Expr
    value: Expr
    operator: Name | None = None


@_node
class Return(Node):
    value: Expr | None


@_node
class Throw(Node):
    exception: Expr


@_node
class EtaExpansion(Node):
    """`f _`."""

    function: Expr


Expr = (
    Name
    | Literal
    | This
    | Super
    | Select
    | Apply
    | TypeApply
    | Infix
    | Prefix
    | Parens
    | Tuple
    | Ascription
    | New
    | AnonymousClass
    | If
    | Match
    | CaseLambda
    | Lambda
    | Block
    | For
    | Throw
    | While
    | Assign
    | Return
    | EtaExpansion
    | Unsupported
    | Invalid
)


# Patterns


@_node
class WildcardPattern(Node):
    """`_`."""


@_node
class BindPattern(Node):
    """`x`, or `x @ pattern`."""

    name: Name
    pattern: Pattern | None = None


@_node
class TypedPattern(Node):
    """`x: Type` or `_: Type`."""

    pattern: Pattern
    type: Type


@_node
class StablePattern(Node):
    """`Leaf`, `Color.Red`, or a name in backticks: matches what equals it."""

    path: tuple[Name, ...]


@_node
class ExtractorPattern(Node):
    """`Node(l, v, r)`. The infix `h :: t` has the path `::` and two arguments."""

    path: tuple[Name, ...]
    args: tuple[Pattern, ...]
    type_args: tuple[Type, ...] = ()


@_node
class TuplePattern(Node):
    """`(a, b)`, or `()`."""

    parts: tuple[Pattern, ...]


@_node
class AlternativePattern(Node):
    options: tuple[Pattern, ...]


Pattern = (
    WildcardPattern
    | BindPattern
    | TypedPattern
    | StablePattern
    | ExtractorPattern
    | TuplePattern
    | AlternativePattern
    | Literal
    | Unsupported
    | Invalid
)


# Definitions


@_node
class Annotation(Node):
    """`@opaque` or `@intrinsic("List")`. `name` is the last part of its path."""

    name: Name
    args: tuple[Argument, ...] = ()


@_node
class Modifiers:
    """What stands before a definition's or parameter's name.

    `words` holds such as `sealed`, `abstract`, `case`, `implicit`, `lazy`, `override`, `private`,
    `inline`, `opaque`, and `var` for a mutable field or local, or `val` for a class's parameter.
    """

    words: frozenset[str] = frozenset()
    annotations: tuple[Annotation, ...] = ()
    doc: str | None = None  # the doc comment, without its delimiters and stars
    qualifier: str | None = None  # the `p` of `private[p]` or `protected[p]`


NO_MODIFIERS = Modifiers()


@_node
class TypeParam(Node):
    """`+T <: Upper`. A higher kind is in `unsupported`. A context bound becomes a parameter."""

    name: Name
    variance: str = ""  # "+", "-" or ""
    lower: Type | None = None
    upper: Type | None = None
    modifiers: Modifiers = NO_MODIFIERS
    unsupported: Unsupported | None = None


@_node
class Param(Node):
    """For `x: => T` and `xs: T*`, `type` is `T`. Only a lambda's may have no type."""

    name: Name
    type: Type | None
    default: Expr | None = None
    by_name: bool = False
    repeated: bool = False
    modifiers: Modifiers = NO_MODIFIERS
    refinement: Refinement | None = None


@_node
class ParamList(Node):
    params: tuple[Param, ...]
    implicit: bool = False  # `implicit` or `using`
    using: bool = False


@_node
class Extension(Node):
    """The `extension [T](x: T)` that a method stands under."""

    type_params: tuple[TypeParam, ...]
    param_lists: tuple[ParamList, ...]


@_node
class FunctionDef(Node):
    """A `def`, or a `given`, whose modifiers say so. It has no `body` if it is abstract.

    Each method of an `extension` is a member of its own, whose text starts at `extension`.
    """

    modifiers: Modifiers
    name: Name
    type_params: tuple[TypeParam, ...]
    param_lists: tuple[ParamList, ...]
    result: Type | None
    body: Expr | None
    extension: Extension | None = None
    refinement: Refinement | None = None  # of the result


@_node
class ValDef(Node):
    """`val x: T = value`, where `pattern` is a bare `BindPattern`; or `val (a, b) = value`."""

    modifiers: Modifiers
    pattern: Pattern
    type: Type | None
    value: Expr | None
    refinement: Refinement | None = None


@_node
class TypeDef(Node):
    """`type Name[T] = alias`. An abstract type's alias is `Unsupported`."""

    modifiers: Modifiers
    name: Name
    type_params: tuple[TypeParam, ...]
    alias: Type


@_node
class Selector(Node):
    """`name`, or `name => rename`. The wildcard is the name `_`; the rename `_` hides a name.

    `given` and `given Type` have the name `given`.
    """

    name: Name
    rename: Name | None = None
    type: Type | None = None


@_node
class Import(Node):
    """`import path.{selectors}`. `import a.b, c.d` is two of them."""

    path: tuple[Name, ...]
    selectors: tuple[Selector, ...]
    is_export: bool = False  # then its class gets the names as members


@_node
class UnsupportedDef(Node):
    """A secondary constructor, …, with the name that it defines, if any."""

    modifiers: Modifiers
    name: Name | None
    what: str


class ClassKind(StrEnum):
    CLASS = "class"
    TRAIT = "trait"
    OBJECT = "object"
    ENUM = "enum"
    ENUM_CASE = "case"  # a member of its enum; `case A, B` is two of them


@_node
class Parent(Node):
    type: Type
    arg_lists: tuple[tuple[Argument, ...], ...] = ()


@_node
class ClassDef(Node):
    """A class, trait, object, enum or enum case."""

    modifiers: Modifiers
    kind: ClassKind
    name: Name
    type_params: tuple[TypeParam, ...]
    param_lists: tuple[ParamList, ...]
    parents: tuple[Parent, ...]
    members: tuple[Member, ...]
    self_name: Name | None = None  # `{ self => … }`
    constructor: Modifiers = NO_MODIFIERS  # as in `class A private (x: Int)`


@_node
class LocalClass(Node):
    """A class, trait or object in a block. Its members have no offset or text of their own."""

    definition: ClassDef


@_node
class PackageDef(Node):
    """`package a.b` with the rest of the file or its braces; or a `package object`."""

    path: tuple[Name, ...]
    members: tuple[Member, ...]


Statement = FunctionDef | ValDef | TypeDef | Import | UnsupportedDef | LocalClass | Expr
Definition = Statement | ClassDef | PackageDef


@_node
class ParseError(Node):
    message: str
    keyword: str | None = None  # that the message suggests in place of the word here


@_node
class Member:
    """One statement of a file, package or class body, such as a `def` or a class's `require(…)`.

    The positions in `node` and `errors` count from `offset`, which counts from the file's start
    (that of a nested member too). `text` is the source from `offset` on, doc comment included; for
    a class or package it stops where the members start. Equal texts mean equal nodes, but for a
    class's or package's `members` and `end`, and for members that share a text (`case A, B`).
    While a `def` or `val` is not edited, its `node` stays the same object.

    A member with `errors` must get the verdict `error`, however complete its node looks.
    """

    offset: int
    text: str
    node: Definition
    errors: tuple[ParseError, ...] = ()


@_node
class SourceFile:
    text: str
    members: tuple[Member, ...]
    # The members that can be parsed again alone after an edit: their indentation, by offset.
    editable: Mapping[int, int] = field(default_factory=dict)
