"""The rules for building an array."""

from __future__ import annotations

from consequent.semantics import builtins
from consequent.semantics.bodies.body import Body
from consequent.semantics.notes import Located, error, unsupported
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.semantics.typed import Call, Collection, Expr, Literal, Operation
from consequent.semantics.types import (
    BIG_INT,
    BOOLEAN,
    INT,
    UNIT,
    ClassType,
    Type,
    bounds,
    is_number,
    peek,
)
from consequent.syntax import tree


def check_new(body: Body, node: tree.New, symbol: ClassSymbol, hint: Type | None) -> Expr:
    """An array of zeros or of `false`. Elements of any other type would be `null`."""
    assert isinstance(node.type, tree.NamedType)
    if [len(args) for args in node.arg_lists] != [1]:
        raise error(node, "`new Array` takes one argument, the length")
    length = body.check(node.arg_lists[0][0].value, INT)
    type_ = body.read_type(node.type) if node.type.args else hint and peek(hint)
    if type_ is None or symbol not in body.classes_of(type_):
        raise unsupported(node, "`new Array` without an element type")
    element = peek(type_.args[0])
    if element is not BOOLEAN and (element is BIG_INT or not is_number(element)):
        raise unsupported(node, "`new Array` with elements that would be `null`")
    zero = Literal(node, element, False if element is BOOLEAN else 0)
    return Operation(node, type_, "fill", (length, zero))


def require_no_class_tag(applied: Expr, arguments: Located) -> None:
    """Scala takes the arguments that follow `Array.fill(n)(x)` for its implicit `ClassTag`."""
    type_ = peek(applied.type)
    if not (isinstance(type_, ClassType) and type_.reference.key == builtins.ARRAY):
        return
    if isinstance(applied, Call) and isinstance(target := applied.target, FunctionSymbol):
        takes_tag = target.key in (f"{builtins.ARRAY}.fill", f"{builtins.ARRAY}.empty")
    else:  # `Array(…)` has overloads without one, for the JVM's own types
        element = peek(type_.args[0])
        takes_tag = isinstance(applied, Collection) and not (
            element in (BOOLEAN, UNIT) or bounds(element)
        )
    if takes_tag:
        raise error(arguments, "Scala expects a `ClassTag` here: write `.apply(…)` for an element")
