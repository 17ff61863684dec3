"""Scala's types, as the type checker sees them.

A type that holds no `InferenceVariable` is a value: it compares equal across versions of a project.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field, replace
from functools import cache

from consequent.records import record
from consequent.semantics.notes import Located, Reference, Rejected, unsupported

MAX_TYPE_SIZE = 2000


class Type:
    """Any type. `args` are the types that it is made of."""

    __slots__ = ()
    args: tuple[Type, ...] = ()


class BuiltinType(Type):
    """A type that needs no definition. There is one object for each."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


class BitVectorType(BuiltinType):
    """One of Stainless's integers of any width, such as `UInt3`. `bit_vector` makes them."""

    __slots__ = ("bits", "is_signed")

    def __init__(self, bits: int, is_signed: bool) -> None:
        super().__init__(f"{'' if is_signed else 'U'}Int{bits}")
        self.bits = bits
        self.is_signed = is_signed


@cache
def bit_vector(bits: int, is_signed: bool, /) -> BitVectorType:
    return BitVectorType(bits, is_signed)


@record
class ClassType(Type):
    """A class, trait or case object, with an argument for each of its `ClassParams`."""

    reference: Reference
    args: tuple[Type, ...] = ()


@record
class TupleType(Type):
    """`(A, B)`. The tuple of nothing is `Unit`."""

    args: tuple[Type, ...] = ()


@record
class FunctionType(Type):
    """`(A, B) => R`. The result is the last of the `args`."""

    args: tuple[Type, ...] = ()


class CoreFunctionType(FunctionType):
    """The type of a lambda in the lowered tree, whose result holds its outputs already."""

    __slots__ = ()


@record
class ContextFunctionType(FunctionType):
    """`A ?=> R`. As a `def`'s result it is one more implicit parameter list. It has no values."""


@record
class TypeParam(Type):
    """A type parameter with its bounds. Primes in its name set it apart from one that it hides."""

    name: str
    lower: Type | None = None
    upper: Type | None = field(default=None, compare=False)  # it may mention the parameter itself
    is_mutable: bool = field(default=False, compare=False)  # `@mutable T`


class InferenceVariable(Type):
    """A type that is still being inferred, called an unknown for short. Only `Inference` sets it.

    While it `is_open`, its solution is only a lower bound: a later value may widen it, as from
    `Leaf` to `Tree`. While it has `lower_bounds`, its solution is only an upper bound, taken from
    the expected type: it may still narrow as far as those.
    """

    __slots__ = ("is_open", "lower_bounds", "solution")

    def __init__(self) -> None:
        self.solution: Type | None = None
        self.is_open = False
        self.lower_bounds: tuple[Type, ...] | None = None


BOOLEAN = BuiltinType("Boolean")
BIG_INT = BuiltinType("BigInt")
BYTE = BuiltinType("Byte")
SHORT = BuiltinType("Short")
INT = BuiltinType("Int")
LONG = BuiltinType("Long")
CHAR = BuiltinType("Char")
STRING = BuiltinType("String")
NOTHING = BuiltinType("Nothing")
ANY = BuiltinType("Any")
UNIT = TupleType()
# The type of what could not be checked. It fits everywhere, so that one fault is reported once.
ERROR = BuiltinType("?")

HIDDEN_NOTHING = "Nothing''"  # how the name of a function's type parameter for `Nothing` starts
BOXED = "consequent.predef.Boxed"  # the library's class that stands for a written `Any`

_BITS: dict[Type, int] = {BYTE: 8, SHORT: 16, CHAR: 16, INT: 32, LONG: 64}
_LIST_CLASSES = tuple(f"stainless.collection.{name}" for name in ("List", "Cons", "Nil"))


class TooLarge(Exception):
    """Types share their parts, so a short program can have one of exponential size."""


def too_large(at: Located) -> Rejected:
    return unsupported(at, f"a type with more than {MAX_TYPE_SIZE} parts")


def function_type(params: tuple[Type, ...], result: Type) -> FunctionType:
    return FunctionType((*params, result))


def peek(type_: Type) -> Type:
    """What the type is so far. An open unknown may still grow: see `Inference.head`."""
    while isinstance(type_, InferenceVariable) and type_.solution is not None:
        type_ = type_.solution
    return type_


def follow(type_: Type) -> Type:
    """What the type is for good: like `peek`, but it stops at a solution that may still change."""
    while isinstance(type_, InferenceVariable) and type_.solution is not None:
        if type_.is_open or type_.lower_bounds is not None:
            break
        type_ = type_.solution
    return type_


def is_open(type_: Type) -> bool:
    """Whether it is an unknown that has a lower bound, and may still grow."""
    type_ = follow(type_)
    return isinstance(type_, InferenceVariable) and type_.is_open


def is_open_number(type_: Type) -> bool:
    """Whether it is an open unknown with a number as its bound. Scala converts nothing to that."""
    return isinstance(type_, InferenceVariable) and is_open(type_) and is_number(peek(type_))


def is_settled(type_: Type) -> bool:
    """Whether it is no unknown, or one whose solution is final."""
    return not isinstance(follow(type_), InferenceVariable)


def upper_bound(type_: Type) -> Type:
    """The bound of a type parameter: `Shape` for `T <: Shape`. Any other type is its own."""
    while isinstance(type_, TypeParam) and type_.upper is not None:
        type_ = type_.upper
    return type_


def has_bounded_parameter(type_: Type) -> bool:
    """Such a type is erased to one with more values, so a quantifier over it would mean another."""
    return any(isinstance(it, TypeParam) and it.upper is not None for it in parts(type_))


def is_unsolved(type_: Type) -> bool:
    return isinstance(peek(type_), InferenceVariable)


def parts(type_: Type) -> list[Type]:
    """The type and all that it is made of, at any depth."""
    pending = [type_]
    for part in pending:
        is_solved = isinstance(part, InferenceVariable) and part.solution
        pending += (is_solved,) if is_solved else part.args
        if len(pending) > MAX_TYPE_SIZE:
            raise TooLarge
    return pending


def with_args(type_: Type, args: tuple[Type, ...]) -> Type:
    if isinstance(type_, ClassType):
        return ClassType(type_.reference, args)
    return replace(type_, args=args) if isinstance(type_, TupleType | FunctionType) else type_


def solved(type_: Type, default: Type | None = None) -> Type:
    """The type with its solutions put in, and `default` for the unknowns that have none."""
    type_ = peek(type_)
    if not type_.args:
        return default if default is not None and isinstance(type_, InferenceVariable) else type_
    return with_args(type_, tuple([solved(arg, default) for arg in type_.args]))


def substitute(type_: Type, arguments: Mapping[TypeParam, Type]) -> Type:
    """The type with its parameters replaced, all at once."""
    if isinstance(type_, TypeParam):
        return arguments.get(type_, type_)
    if not type_.args or not arguments:
        return type_
    return with_args(type_, tuple([substitute(arg, arguments) for arg in type_.args]))


def is_any(type_: Type) -> bool:
    """Whether it is the `Any` that a user has written."""
    return isinstance(type_, ClassType) and type_.reference.key == BOXED


def is_list(type_: Type) -> bool:
    """Whether it is the library's `List`, or one of its cases."""
    return isinstance(type_, ClassType) and type_.reference.key in _LIST_CLASSES


def is_number(type_: Type) -> bool:
    return type_ is BIG_INT or (isinstance(type_, BuiltinType) and type_ in _BITS)


def widens(source: Type, target: Type) -> bool:
    """Whether `target` is a wider number, to which Scala converts `source` unasked."""
    if source is target or source is BIG_INT or target is CHAR:
        return False
    if not (is_number(source) and is_number(target)):
        return False
    return source in (INT, LONG) if target is BIG_INT else _BITS[source] < _BITS[target]


def bounds(type_: Type) -> tuple[int, int] | None:
    """The least and greatest value of a machine integer or `Char`."""
    if isinstance(type_, BitVectorType):
        least = -(2 ** (type_.bits - 1)) if type_.is_signed else 0
        return least, least + 2**type_.bits - 1
    if not is_number(type_) or type_ is BIG_INT:
        return None
    bits = _BITS[type_]
    return (0, 2**bits - 1) if type_ is CHAR else (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


def holds_number(type_: Type, number: int) -> bool:
    limits = bounds(type_)
    return limits is None or limits[0] <= number <= limits[1]


def show(type_: Type) -> str:
    """The type as Scala source."""
    type_ = peek(type_)
    args = [show(arg) for arg in type_.args]
    match type_:
        case TupleType():
            return f"({', '.join(args)})" if args else "Unit"
        case FunctionType():
            first = peek(type_.args[0])
            is_bare = len(args) == 2 and (isinstance(first, ClassType) or not first.args)
            arrow = "?=>" if isinstance(type_, ContextFunctionType) else "=>"
            return f"{args[0] if is_bare else '(' + ', '.join(args[:-1]) + ')'} {arrow} {args[-1]}"
        case ClassType() if type_.reference.key == BOXED:
            return "Any"
        case ClassType():
            name = type_.reference.key.rpartition(".")[2].partition("#")[0]
            return f"{name}[{', '.join(args)}]" if args else name
        case BuiltinType() | TypeParam():
            return type_.name.rstrip("'")
    return "?"
