"""Splits a method that is abstract or overridden in two.

The function of the method's name calls the implementation of the receiver's case. The method's own
body becomes another function, whose name ends in `OWN_BODY`.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.nodes import IsCase
from consequent.lowering.overrides import OWN_BODY, implementations, is_dispatched
from consequent.semantics.bodies.callees import field_types
from consequent.semantics.bodies.definitions import ROLES
from consequent.semantics.bodies.patterns import as_instance
from consequent.semantics.declarations import SUPER
from consequent.semantics.inheritance import ClassMember
from consequent.semantics.notes import Rejected, error, unsupported
from consequent.semantics.symbols import Field, FunctionSymbol
from consequent.semantics.typed import (
    Branch,
    Expr,
    FieldAccess,
    FunctionDef,
    If,
    Member,
    SuperCall,
    use,
)
from consequent.semantics.types import BOOLEAN, Type, TypeParam, parts, show, solved, substitute


def run(member: Member, context: Context) -> Member:
    symbol, notes = context.body.symbol, context.notes
    if not isinstance(symbol, FunctionSymbol) or notes.first_fault() is not None:
        return member
    try:
        if not is_dispatched(context, symbol, symbol.name):
            return member
        own, *defaults = member.functions
        return replace(member, functions=(*_split(context, symbol, own), *defaults))
    except Rejected as rejection:
        notes.report(rejection)
        return member


def _split(
    context: Context, method: FunctionSymbol, function: FunctionDef
) -> Iterator[FunctionDef]:
    for role in function.annotations.intersection(ROLES):
        raise unsupported(method.name, f"overriding a `@{role}`")
    found = implementations(context, method, method.name)
    # An override is trusted only if it says so itself.
    is_trusted = all(
        isinstance(m, FunctionSymbol) and m.is_marked("library") for m in found.values()
    )
    assert function.contract is not None
    yield replace(
        function,
        body=_choice(context, method, function, found),
        contract=replace(function.contract, measure=()),
        annotations=function.annotations - (set() if is_trusted else {"library"}),
    )
    if method.is_abstract:
        return
    own = replace(function, identity=method.key + OWN_BODY)
    cases = _own_cases(context, method, found)
    if cases and (function.body is not None or method in found.values()):
        yield replace(own, receiver_cases=tuple(cases) if len(cases) < len(found) else ())
    else:  # nothing runs it, unless a `super` call reaches its `???`
        yield replace(own, body=None, annotations=own.annotations | {"library"})


def _own_cases(
    context: Context, method: FunctionSymbol, found: Mapping[str, ClassMember | None]
) -> list[str]:
    """Those on which the method's own body can run: by a call, by `super`, or as an initialiser."""
    assert method.owner is not None
    context.notes.names.add(SUPER)
    classes = context.families.family(method.owner, context.notes).classes
    has_super = any(SUPER in it.member.text for symbol in classes for it in symbol.members)
    runs_on_all = has_super or method.is_strict_value
    return sorted(case for case, member in found.items() if runs_on_all or member is method)


def _choice(
    context: Context,
    method: FunctionSymbol,
    function: FunctionDef,
    found: Mapping[str, ClassMember | None],
) -> Expr:
    at, this = method.name, use(function.params[0])
    cases: dict[ClassMember, list[str]] = {}
    for case, member in found.items():
        if member is None:
            raise error(at, f"`{case.rpartition('.')[2]}` does not implement `{at.text}`")
        cases.setdefault(member, []).append(case)
    *branches, last = (
        Branch(at, IsCase(at, BOOLEAN, this, tuple(names)), _call(context, member, function))
        for member, names in cases.items()
    )
    return If(at, function.result, tuple(branches), last.body) if branches else last.body


def _call(context: Context, member: ClassMember, function: FunctionDef) -> Expr:
    body, at, owner, this = context.body, function.name_origin, member.owner, function.params[0]
    assert owner is not None
    instance = as_instance(body, this.type, owner, at)
    base = body.hierarchy.base_type(instance, owner, body.notes) or instance
    if isinstance(member, Field):
        type_ = field_types(body, base, owner, at)[member.position]
        value: Expr = FieldAccess(at, type_, use(this), owner, member.position)
    else:
        signature = body.signatures.of(member, at, body.notes)
        type_args = (*base.args, *function.type_params[len(this.type.args) :])
        if len(type_args) != len(signature.type_params):
            raise error(at, f"an override of `{function.name}` has other type parameters")
        result = function.result
        if member is not body.symbol:
            if any(param.has_default for param in signature.params):
                raise unsupported(at, f"a default argument in an override of `{function.name}`")
            declared = signature.result or body.result_of(member, at, body.notes)
            result = substitute(declared, dict(zip(signature.type_params, type_args, strict=True)))
        value = SuperCall(at, result, member, type_args, tuple(map(use, function.params)))
    if not body.unknowns.fits(_unbounded(value.type), _unbounded(function.result)):
        found = f"`{show(value.type)}` in `{owner.name.text}`"
        raise error(
            at, f"expected `{function.name}` to be a `{show(function.result)}`, found {found}"
        )
    return value


def _unbounded(type_: Type) -> Type:
    """The type with `T` for each `B >: T`, as a call instantiates them."""
    bounded = (part for part in parts(type_) if isinstance(part, TypeParam))
    return substitute(solved(type_), {it: it.lower for it in bounded if it.lower is not None})
