"""Refuses the ways in which a type parameter without `@mutable` could hide a changing object."""

from __future__ import annotations

from consequent.lowering.state.translator import Translator
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.typed import FieldAccess
from consequent.semantics.types import ClassType, FunctionType, Type, TypeParam, parts, peek, show


def has_unmarked_parameter(type_: Type) -> bool:
    return any(isinstance(it, TypeParam) and not it.is_mutable for it in parts(type_))


def holds_functions(t: Translator, type_: Type, at: Located) -> bool:
    return t.context.data.holds_functions(t.context.sort(type_, at), t.context.notes)


def require_agreement(
    t: Translator, declared: Type, actual: Type, at: Located, is_taken: bool = False
) -> None:
    """Function values inside other values are not adapted, so they must have the same outputs.

    One that `is_taken` from generic code might also return an object that has another name.
    """
    declared, actual = peek(declared), peek(actual)
    if isinstance(declared, FunctionType) and isinstance(actual, FunctionType):
        may_return_shared = is_taken or bool(t.context.changed_by(actual))
        count = len(actual.args) - (not may_return_shared)
        pairs = zip(declared.args[:count], actual.args, strict=False)
        differ = [t.is_mutable(one) != t.is_mutable(other) for one, other in pairs]
        if may_return_shared and not t.is_mutable(actual.args[-1]):
            differ.pop()
        require_no_hidden_reader(t, declared, actual, at)
        if any(differ):
            what = f"using a `{show(actual)}` as a `{show(declared)}`"
            raise unsupported(at, f"{what}, which differ in what is `@mutable`,")
    for inner, given in zip(declared.args, actual.args, strict=False):
        require_agreement(t, inner, given, at, is_taken)


def require_field_agreement(t: Translator, node: FieldAccess) -> None:
    if node.owner is not None:
        declared = t.context.body.types.fields(node.owner, node.origin, t.context.notes)
        require_agreement(t, declared[node.position], node.type, node.origin, is_taken=True)


def require_no_hidden_reader(t: Translator, declared: Type, actual: Type, at: Located) -> None:
    """A function could give generic code another function, which reads one of its arguments."""
    outputs = t.context.changed_by(declared)
    for position in (*outputs, -1) if outputs else ():
        wanted, given = declared.args[position], actual.args[position]
        is_hidden = has_unmarked_parameter(wanted) and not holds_functions(t, wanted, at)
        if is_hidden and holds_functions(t, given, at):
            what = f"using a `{show(actual)}` as a `{show(declared)}`"
            raise unsupported(at, f"{what}, which may keep a mutable value in a function,")


def require_mutable_parents(t: Translator, type_: Type, at: Located) -> None:
    """A value that is mutable only by a type argument must not pass for a parent without that."""
    type_, body = peek(type_), t.context.body
    if not isinstance(type_, ClassType) or not any(map(t.is_mutable, type_.args)):
        return
    for parent in body.names.ancestors(body.hierarchy.symbol_of(type_), body.notes):
        base = body.hierarchy.base_type(type_, parent, body.notes)
        if base is not None and not t.is_mutable(base):
            what = f"a `{show(type_)}`, which is mutable though its parent `{show(base)}` is not,"
            raise unsupported(at, what)
