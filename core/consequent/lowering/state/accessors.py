"""An abstract `var` or `val` of a trait, as what implements it in each class."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from consequent.lowering.context import Context
from consequent.lowering.nodes import IsCase
from consequent.lowering.overrides import implementations
from consequent.lowering.state.instances import is_stored, read_member
from consequent.lowering.state.places import Stored
from consequent.semantics.bodies.class_tests import as_instance
from consequent.semantics.inheritance import ClassMember, definitions, is_concrete
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.state import Assign
from consequent.semantics.symbols import Field, FunctionSymbol
from consequent.semantics.typed import (
    Branch,
    Call,
    Expr,
    If,
    Node,
    ValDef,
    block,
    named,
    node,
    use,
)
from consequent.semantics.types import BOOLEAN, UNIT, Type
from consequent.semantics.variables import Variable


@node
class StoredAccess(Expr):
    """An abstract `val` or `var` of an instance of an unseen subclass."""

    target: Expr
    step: Stored


def expand_read(context: Context, call: Call) -> Expr | None:
    """The read as one of a field, if its object is mutable and every class keeps it in one."""
    getter, at = call.target, call.origin
    if not isinstance(getter, FunctionSymbol) or not getter.is_abstract or len(call.args) != 1:
        return None
    if getter.receiver is None or not context.is_mutable(call.type):
        return None
    found = _holders(context, getter, at)
    if not all(isinstance(it, Field) or is_stored(it) for it in found.values()):
        return None
    statements: list[Node] = []
    receiver = named(call.args[0], statements)
    read = partial(_access, context, at)
    return block(statements, _by_class(context, found, receiver, call.type, read))


def expand_write(context: Context, getter: Call, assignment: Assign) -> Expr:
    at, statements = assignment.origin, list[Node]()
    receiver, value = named(getter.args[0], statements), named(assignment.value, statements)

    def write(instance: Expr, member: ClassMember) -> Expr:
        if "var" in member.modifiers.words and (isinstance(member, Field) or is_stored(member)):
            return Assign(at, UNIT, _access(context, at, instance, member), value)
        if (setter := setter_of(context, member)) is None:
            raise unsupported(
                at, "assigning a `var` that is in the body of a class, or has no setter,"
            )
        return Call(at, UNIT, setter, instance.type.args, (instance, value))

    assert isinstance(getter.target, FunctionSymbol)
    found = _holders(context, getter.target, at)
    return block(statements, _by_class(context, found, receiver, UNIT, write))


def _access(context: Context, at: Located, instance: Expr, member: ClassMember) -> Expr:
    read = read_member(context, instance, member, at)
    if isinstance(member, Field):
        return read
    assert member.owner is not None
    return StoredAccess(at, read.type, instance, Stored(member.owner.reference, member.name.text))


def _holders(context: Context, getter: FunctionSymbol, at: Located) -> dict[str, ClassMember]:
    """What implements it in each class. An unseen subclass adds a field, if it has to add any."""
    assert getter.owner is not None
    body, found = context.body, {}
    for case, member in implementations(context, getter, at).items():
        if not isinstance(member, Field | FunctionSymbol):
            symbol = context.families.family(getter.owner, context.notes).constructors[case]
            matching = body.inheritance.matching(symbol, getter, at, context.notes)
            member = next(filter(is_concrete, matching), matching[-1])
        found[case] = member
    return found


def setter_of(context: Context, member: object) -> FunctionSymbol | None:
    """The `x_=` beside a method `x`."""
    if not isinstance(member, FunctionSymbol) or member.owner is None:
        return None
    found = definitions([member.owner], f"{member.name.text}_=", context.notes)
    return found[0] if len(found) == 1 and isinstance(found[0], FunctionSymbol) else None


def _by_class(
    context: Context,
    found: dict[str, ClassMember],
    receiver: Expr,
    type_: Type,
    code: Callable[[Expr, ClassMember], Expr],
) -> Expr:
    at, branches = receiver.origin, []
    possible = context.sort(receiver.type, at).cases or found
    for member in dict.fromkeys(it for case, it in found.items() if case in possible):
        assert member.owner is not None
        cases = tuple(case for case, it in found.items() if it == member)
        instance = Variable(None, as_instance(context.body, receiver.type, member.owner, at), at)
        value = block([ValDef(at, instance, receiver)], code(use(instance), member))
        branches.append(Branch(at, IsCase(at, BOOLEAN, receiver, cases), value))
    *others, last = branches
    return If(at, type_, tuple(others), last.body) if others else last.body
