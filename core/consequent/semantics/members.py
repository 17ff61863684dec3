"""Checks one `def`, `val` or statement of a file or a class, and gives its typed tree."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial

from consequent.records import record
from consequent.semantics import builtins
from consequent.semantics.access import is_private
from consequent.semantics.bodies import blocks, refinements
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.definitions import declare_parameters, with_annotations
from consequent.semantics.bodies.forms import holds
from consequent.semantics.bodies.ghost_code import note_ghost_code
from consequent.semantics.bodies.warnings import warn_of_partial_claim
from consequent.semantics.clashes import check_overloads, check_unique
from consequent.semantics.inheritance import ClassMember, definitions, is_concrete
from consequent.semantics.laws import is_law
from consequent.semantics.notes import Fault, Notes, Rejected, error, unsupported
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import Field, FunctionSymbol, Symbol
from consequent.semantics.typed import (
    Contract,
    Expr,
    FunctionDef,
    Member,
    block,
    invalid,
    unit,
    use,
)
from consequent.semantics.types import BOOLEAN, ERROR, Type, TypeParam, peek, show
from consequent.semantics.variables import LocalValue, Variable
from consequent.syntax import tree
from consequent.syntax.inspection import annotated, simple_name

_UNIVERSAL = re.compile(r"(toString|hashCode|equals|canEqual|clone|finalize|product[A-Z]\w*)$")


@record
class TypedMember:
    """The typed tree of a member, before it is lowered."""

    tree: Member
    body_faults: tuple[Fault, ...] = ()  # apart from the notes, as `@extern` may excuse them


def check_function(body: Body, symbol: FunctionSymbol) -> TypedMember:
    notes = body.notes
    signature, body.scope = body.signatures.read(symbol, notes)
    body.type_params = signature.type_params
    if not symbol.is_statement and symbol.name.text != "_":
        notes.use(symbol.name, symbol.reference, is_definition=True)
        check_unique(body, symbol, signature)
        _check_override(body, symbol)
    if annotated(symbol.modifiers, "ghost") and not symbol.is_strict_value:  # that runs unasked
        note_ghost_code(body, symbol.member.node)
    params, defaults = check_parameters(body, symbol, signature)
    if symbol.is_extension and params:
        body.extended = params[body.this is not None]
    count = len(notes.faults)
    value, result = _check_body(body, symbol, signature)
    if value is not None and is_law(body.inheritance, symbol, notes):
        value, result = _as_law(body, symbol, value), BOOLEAN
    elif annotated(symbol.modifiers, "law"):
        notes.report(error(symbol.name, "expected a method of a class, with a body, after `@law`"))
    body_faults = tuple(notes.faults[count:])
    del notes.faults[count:]
    if isinstance(symbol.member.node, tree.FunctionDef):
        check_overloads(body, symbol, signature, result)
    node = symbol.member.node
    if isinstance(node, tree.FunctionDef):
        value = refinements.with_contract(body, node, params, value, result)
    elif isinstance(node, tree.ValDef) and node.refinement is not None:
        notes.report(unsupported(node.refinement, "a refinement type on a `val` that is not local"))
    function = _function(body, symbol.key, params, result, value)
    function = with_annotations(body, function, symbol.modifiers, signature)
    is_predicate = len(params) == 1 and body.this and peek(result) in (BOOLEAN, ERROR)
    if "invariant" in function.annotations and not is_predicate:
        message = "expected a Boolean method without parameters after `@invariant`"
        notes.report(error(symbol.name, message))
    return TypedMember(Member(symbol.member.node, (function, *defaults)), body_faults)


def _as_law(body: Body, symbol: FunctionSymbol, value: Expr) -> Expr:
    """The body of a law. In a class without subclasses it is a lemma, and may be recursive."""
    is_lemma = symbol.owner is not None and symbol.owner.is_final
    return (
        holds(body, value, value.origin) if is_lemma else body.coerce(value, BOOLEAN, symbol.name)
    )


def unread_function(body: Body, symbol: FunctionSymbol) -> FunctionDef:
    """Only the signature of a function whose check had to be given up."""
    signature, body.scope = body.signatures.read(symbol, Notes(symbol.scope.path))
    body.type_params = signature.type_params
    receiver = [] if signature.receiver is None else [signature.receiver]
    types = [*receiver, *(param.held for param in signature.params)]
    params = tuple(Variable(None, type_, symbol.name) for type_ in types)
    function = _function(body, symbol.key, params, signature.result or ERROR, None)
    function = replace(function, contract=Contract(symbol.name))
    return with_annotations(body, function, symbol.modifiers, signature)


def _function(
    body: Body, key: str, params: tuple[Variable, ...], result: Type, value: Expr | None
) -> FunctionDef:
    """A function of the member, with the annotations that pass on from the classes around it."""
    symbol, name, marks = body.symbol, body.symbol.name, set()
    if symbol.is_marked("library") and not body.is_library(symbol):
        marks.add("library")
    if key == symbol.key and symbol.is_marked("extern"):
        marks.add("extern")
    header = symbol.member.node, name.text, name, key, body.type_params
    return FunctionDef(*header, params, result, value, frozenset(marks))


def default_name(key: str, position: int) -> str:
    return f"{key}#default{position + 1}"


def _check_override(body: Body, symbol: FunctionSymbol) -> None:
    name, notes = symbol.name, body.notes
    if symbol.receiver is None or notes.first_fault() is not None:
        return
    parents = body.names.ancestors(symbol.receiver, notes)[1:]
    is_inherited = [it for it in definitions(parents, name.text, notes) if not is_private(it)]
    says_so = "override" in symbol.modifiers.words
    # After a slip in its name, the parent's definition would be checked in its place.
    if says_so and not (is_inherited or _UNIVERSAL.match(name.text)):
        if body.names.unseen_parent(symbol.receiver, notes):
            return
        notes.report(error(name, f"`{name.text}` overrides nothing"))
    try:
        overridden = body.inheritance.overridden(symbol, name, notes) if is_inherited else []
        key = partial(body.inheritance.parameter_key, at=name, notes=notes, seen_from=symbol.owner)
        if is_private(symbol) and key(symbol) in map(key, is_inherited):
            notes.report(_private_override(symbol))
        is_of_any = name.text in ("hashCode", "toString") and not key(symbol)
    except Rejected:  # it is reported where that signature is
        return
    if any("final" in member.modifiers.words for member in overridden):
        notes.report(error(name, f"`{name.text}` is final in a parent class"))
    elif isinstance(symbol.member.node, tree.FunctionDef) and any(
        _is_value(it) and "var" not in it.modifiers.words for it in overridden
    ):
        notes.report(error(name, f"`{name.text}` is a `val` in a parent class: write `val`"))
    elif name.text not in builtins.JAVA_METHODS and any(
        _differs_in_parentheses(symbol, it) for it in overridden
    ):
        notes.report(
            error(name, f"`{name.text}` and the method that it overrides differ in their `()`")
        )
    elif (is_of_any or any(map(is_concrete, overridden))) and not (says_so or symbol.is_abstract):
        notes.report(error(name, f"`{name.text}` replaces a parent's definition: write `override`"))


def _differs_in_parentheses(symbol: FunctionSymbol, parent: ClassMember) -> bool:
    own, theirs = symbol.member.node, None if isinstance(parent, Field) else parent.member.node
    if not (isinstance(own, tree.FunctionDef) and isinstance(theirs, tree.FunctionDef)):
        return False
    has_none = not any(it.params for node in (own, theirs) for it in node.param_lists)
    return has_none and bool(own.param_lists) != bool(theirs.param_lists)


def _private_override(symbol: FunctionSymbol) -> Rejected:
    """Scala allows a plain `val`, provided that it is only ever read from `this`."""
    name = symbol.name
    if _is_value(symbol) and symbol.modifiers.words.isdisjoint(("var", "lazy", "override")):
        return unsupported(name, "a private `val` with the name of an inherited member")
    return error(name, f"`{name.text}` is private, so it cannot override")


def _is_value(member: ClassMember) -> bool:
    return isinstance(member, Field) or isinstance(member.member.node, tree.ValDef)


def check_parameters(
    body: Body, symbol: Symbol, signature: Signature
) -> tuple[tuple[Variable, ...], list[FunctionDef]]:
    """The parameters, and for each default a function of the receiver and the earlier lists."""
    params: list[Variable] = []
    if signature.receiver is not None and (owner := symbol.owner) is not None:
        name = owner.fields[0].name.text if owner.is_implicit_class and owner.fields else "this"
        params.append(Variable(name, signature.receiver, symbol.name))
        body.this = owner, params[0]
        if owner.node.self_name is not None:
            alias = owner.node.self_name.text
            body.scope.table.terms[alias] = [LocalValue(params[0], owner.part(alias))]
    defaults = []
    count = 0
    for params_list in signature.lists:
        for param in params_list.params:
            if param.node is not None and param.node.default is not None:
                key = default_name(symbol.key, count)
                value = _check_default(body, param.node.default, param.type)
                defaults.append(_function(body, key, tuple(params), param.type, value))
            count += 1
        params += declare_parameters(body, params_list)
    return tuple(params), defaults


def _check_default(body: Body, node: tree.Expr, type_: Type) -> Expr:
    value = body.infer(node, type_)
    if isinstance(type_, TypeParam) and not body.would_fit(value.type, type_):
        body.notes.report(unsupported(node, "a default argument that fixes a type parameter"))
        return invalid(node)
    return body.coerce(value, type_, node)


def _check_body(
    body: Body, symbol: FunctionSymbol, signature: Signature
) -> tuple[Expr | None, Type]:
    """The body, and the result type."""
    node = symbol.member.node
    result = signature.result or body.inheritance.inherited_result(symbol, body.notes)
    if "var" in symbol.modifiers.words and (symbol.receiver is None or not symbol.is_abstract):
        body.notes.report(unsupported(symbol.name, "a `var` in the body of a class or an object"))
    if isinstance(node, tree.ValDef) and simple_name(node) is None:
        part = _pattern_part(body, symbol, node)
        return part, part.type
    if isinstance(node, tree.FunctionDef | tree.ValDef):
        written = node.body if isinstance(node, tree.FunctionDef) else node.value
    else:
        assert isinstance(node, tree.Expr)
        written = node
    if written is None:
        if symbol.receiver is None and not symbol.member.errors:
            body.notes.report(error(symbol.name, f"expected a body for `{symbol.name.text}`"))
        return None, result or ERROR
    warn_of_partial_claim(written, body.notes)
    if isinstance(node, tree.FunctionDef) and node.result is not None:
        body.returns = result
    if result is not None:
        return body.check(written, result), result
    value = body.infer(written)
    if (shared := body.inexact.intersection_in(value.type)) is not None:
        what = f"an inferred result that is a `{show(shared)}` and has a second type too"
        body.notes.report(unsupported(symbol.name, f"{what} (write its type)"))
        return invalid(written), ERROR
    return value, body.inference.without_enum_case(peek(value.type))


def _pattern_part(body: Body, symbol: FunctionSymbol, node: tree.ValDef) -> Expr:
    """The value of one name of `val (a, b) = …`, which matches the whole pattern."""
    value = blocks.value_of(body, node)
    uses = len(body.notes.uses)
    with body.inside():
        definition = blocks.bind_pattern(body, node, value)
        found = body.scope.table.terms.get(symbol.name.text)
    body.notes.uses[uses:] = [it for it in body.notes.uses[uses:] if not it.is_definition]
    match found:
        case [LocalValue(variable=Variable() as variable)]:
            return block([definition], use(variable))
    return block([definition], unit(node))
