"""`new Array[T](n)`."""

from __future__ import annotations

from consequent.semantics.bodies.body import Body
from consequent.semantics.notes import error, unsupported
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.typed import Expr, Literal, Operation
from consequent.semantics.types import BIG_INT, BOOLEAN, INT, Type, is_number, peek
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
