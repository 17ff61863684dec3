"""`x = v`, `a.x = v`, `a(i) = v`, and the same with an operator such as `+=`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.semantics.bodies import selections
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Argument, Arguments
from consequent.semantics.bodies.operands import Operand, typed, unwrapped
from consequent.semantics.bodies.references import added_member
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.state import Assign
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.typed import Call, Expr, FieldAccess, Local, Node, block, named, shared
from consequent.semantics.types import ERROR, UNIT, peek
from consequent.syntax import tree


def check_assignment(body: Body, node: tree.Assign) -> Expr:
    target = unwrapped(node.target)
    if node.operator is not None and _has_operator(body, target, node.operator):
        return _call(body, body.infer(target), node.operator, [node.value], node)
    statements: list[Node] = []
    if isinstance(target, tree.Apply):
        return block(statements, _update(body, node, target, statements), node)
    place = body.infer(target)
    if place.type is ERROR:
        body.infer(node.value, ERROR)
        raise Rejected
    if node.operator is not None:  # the receiver is evaluated once
        place = _with_named_receiver(place, statements)
    return block(statements, _assign(body, node, place), node)


def _has_operator(body: Body, target: Operand, operator: tree.Name) -> bool:
    """Whether `+=` is a method of the target, which Scala tries first."""
    if not body.names.is_redefined(operator.text, body.notes):
        return False
    with body.speculate():
        value = body.infer(target)
        return value.type is not ERROR and bool(
            definitions(body.classes_of(value.type), operator.text, body.notes)
            or added_member(body, value, operator, operator)
        )


def _call(
    body: Body, receiver: Expr, name: tree.Name, args: Sequence[Operand], at: Located
) -> Expr:
    arguments = Arguments(at.start, at.end, tuple(map(Argument, args)))
    return selections.call_member(body, receiver, name, [arguments], None, at)


def _combined(body: Body, node: tree.Assign, operator: tree.Name, current: Expr) -> Operand:
    """`target + value`, for `target += value`."""
    name = tree.Name(operator.start, operator.end - 1, operator.text[:-1])
    return typed(_call(body, current, name, [node.value], node), node)


def _update(body: Body, node: tree.Assign, target: tree.Apply, statements: list[Node]) -> Expr:
    receiver = body.infer(target.function)
    args: list[Operand] = [argument.value for argument in target.args]
    value: Operand = node.value
    position = target.function.end
    if node.operator is not None:
        receiver = named(receiver, statements)
        args = [typed(shared(body.infer(arg), statements), arg) for arg in args]
        current = _call(body, receiver, tree.Name(position, position, "apply"), args, target)
        value = _combined(body, node, node.operator, current)
    return _call(body, receiver, tree.Name(position, position, "update"), [*args, value], node)


def _with_named_receiver(place: Expr, statements: list[Node]) -> Expr:
    if isinstance(place, FieldAccess):
        return replace(place, target=named(place.target, statements))
    if isinstance(place, Call) and len(place.args) == 1:
        return replace(place, args=(named(place.args[0], statements),))
    return place


def _assign(body: Body, node: tree.Assign, place: Expr) -> Expr:
    value = node.value if node.operator is None else _combined(body, node, node.operator, place)
    if _is_var(place):
        return Assign(node, UNIT, place, body.check(value, place.type))
    if isinstance(place, Call) and isinstance(getter := place.target, FunctionSymbol):
        name = tree.Name(node.target.end, node.target.end, f"{getter.name.text}_=")
        if getter.receiver is None and "var" in getter.modifiers.words:
            raise unsupported(node.target, "a `var` in the body of an object")
        classes = body.classes_of(peek(place.args[0].type)) if len(place.args) == 1 else ()
        if definitions(classes, name.text, body.notes):
            return _call(body, place.args[0], name, [value], node)
    if node.operator is None:
        body.infer(node.value, ERROR)
    written = body.symbol.member.text[node.target.start : node.target.end]
    raise error(node.target, f"`{written}` cannot be assigned: it is not a `var`")


def _is_var(place: Expr) -> bool:
    match place:
        case Local():
            return place.variable.is_var
        case FieldAccess(owner=owner) if owner is not None:
            return "var" in owner.fields[place.position].modifiers.words
        case Call(target=FunctionSymbol() as getter):
            return "var" in getter.modifiers.words and getter.receiver is not None
    return False
