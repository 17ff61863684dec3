"""Checks the header of a class or an object."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from consequent.semantics.access import is_private
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Callee, field_of, field_types
from consequent.semantics.bodies.definitions import check_annotations
from consequent.semantics.bodies.references import finish
from consequent.semantics.bodies.selections import arguments_of
from consequent.semantics.inheritance import definitions, is_concrete
from consequent.semantics.members import TypedMember, check_parameters
from consequent.semantics.mutability import Mutability
from consequent.semantics.notes import Notes, Rejected, error, unsupported
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import ClassSymbol, Field, FunctionSymbol
from consequent.semantics.typed import (
    FunctionDef,
    Member,
    Node,
    OwnField,
    ValDef,
    block,
    invalid,
    map_result,
    use,
)
from consequent.semantics.types import TupleType
from consequent.semantics.variables import LocalValue, Variable
from consequent.syntax import tree
from consequent.syntax.traversal import free_names


def check_header(body: Body, symbol: ClassSymbol) -> None:
    notes, name = body.notes, symbol.name
    if not symbol.is_anonymous:
        notes.use(name, symbol.reference, is_definition=True)
    notes.names.add(name.text)
    check_annotations(symbol.modifiers, notes)
    if symbol.site is None:
        _check_unique(body, symbol)
    site = symbol.site
    for param in symbol.node.type_params[site.captured_types if site else 0 :]:
        notes.use(param.name, symbol.part(f"[{param.name.text}]"), is_definition=True)
    for field in (it for it in symbol.fields if site is None or it not in site.captured):
        notes.use(field.name, symbol.part(field.name.text), is_definition=True)
    if symbol.has_instances:
        body.scope = body.types.class_scope(symbol, symbol.scope, notes)
        _note_parents(body, symbol)
        _check_replaced_members(body, symbol)


def check_constructor(body: Body, symbol: ClassSymbol) -> TypedMember | None:
    """The code in a class's header: default arguments, and the arguments for its parents."""
    scope, functions = body.scope, _defaults(body, symbol)
    for target, position in parents_with_arguments(body, symbol):
        body.scope = scope.nested()
        functions.append(_parent_arguments(body, symbol, position, target))
    has_accessors = bool(symbol.fields) and not symbol.is_final
    return (
        TypedMember(Member(symbol.node, tuple(functions))) if functions or has_accessors else None
    )


def parents_with_arguments(body: Body, symbol: ClassSymbol) -> Iterator[tuple[ClassSymbol, int]]:
    """The parents whose constructors the class runs, each with its position among all."""
    for position, parent in enumerate(symbol.parents):
        target = body.names.parent_class(symbol, parent, Notes(symbol.scope.path))
        if target is not None and _takes_arguments(body, symbol, parent, target):
            yield target, position


def _takes_arguments(
    body: Body, symbol: ClassSymbol, parent: tree.Parent, target: ClassSymbol
) -> bool:
    """Whether the class runs this parent's constructor. A trait leaves that to its subclasses."""
    if any(parent.arg_lists) or not target.fields or symbol.node.kind is tree.ClassKind.TRAIT:
        return any(parent.arg_lists)
    others = (it for it in body.names.ancestors(symbol, body.notes)[1:] if it is not target)
    classes = (it for it in others if it.node.kind is not tree.ClassKind.TRAIT)
    return all(target not in body.names.ancestors(it, body.notes) for it in classes)


def parent_arguments_name(symbol: ClassSymbol, position: int) -> str:
    return f"{symbol.key}#parent{position + 1}"


def _parent_arguments(
    body: Body, symbol: ClassSymbol, position: int, target: ClassSymbol
) -> FunctionDef:
    """A function from an instance to the tuple of the arguments that its class gives a parent."""
    notes, parent = body.notes, symbol.parents[position]
    type_ = body.hierarchy.this_type(symbol, notes)
    base = body.hierarchy.base_type(type_, target, notes)
    assert base is not None
    body.type_params = body.types.class_params(symbol, notes).all
    this = Variable("this", type_, symbol.name)
    statements: list[Node] = []
    implicit = [it.implicit for it in symbol.node.param_lists for _ in it.params]
    mutability = Mutability(body.hierarchy)
    read = set[str]().union(*(free_names(arg) for args in parent.arg_lists for arg in args))
    for index, param in enumerate(symbol.fields):
        value = field_of(body, use(this), symbol, index, param.name)
        may_change = "var" in param.modifiers.words or mutability.of(value.type, notes)
        if may_change and (implicit[index] or param.name.text in read):
            # The arguments are computed anew whenever the parent's parameter is read.
            what = f"passing a parent something of `{param.name.text}`, which can change,"
            notes.report(unsupported(parent, what))
        variable = Variable(param.name.text, value.type, param.name)
        local = LocalValue(variable, symbol.part(param.name.text), implicit=implicit[index])
        body.scope.table.terms[param.name.text] = [local]
        statements.append(ValDef(param, variable, OwnField(*vars(value).values())))
    name = tree.Name(parent.start, parent.start, target.name.text)
    callee = Callee(name, body.signatures.of_constructor(target, name, notes), target)
    suffixes = [arguments_of(parent, args) for args in parent.arg_lists or [()]]
    try:
        built = finish(body, [replace(callee, type_args=base.args)], suffixes, base, parent)
    except Rejected as rejection:
        notes.report(rejection)
        built = invalid(parent)
    result = TupleType(field_types(body, base, target, parent))
    row = map_result(built, lambda it: replace(it, type=result), result)
    key = parent_arguments_name(symbol, position)
    header = parent, symbol.name.text, symbol.name, key, body.type_params
    return FunctionDef(*header, (this,), result, block(statements, row))


def _defaults(body: Body, symbol: ClassSymbol) -> list[FunctionDef]:
    if not any(field.default for field in symbol.fields):
        return []
    notes = body.notes
    signature = body.signatures.of_constructor(symbol, symbol.name, notes)
    body.type_params, uses = signature.type_params, len(notes.uses)
    defaults = check_parameters(body, symbol, signature)[1]
    notes.uses[uses:] = [use for use in notes.uses[uses:] if use not in notes.uses[:uses]]
    has_invariant = any(it.invariants for it in body.names.ancestors(symbol, notes))
    if has_invariant and symbol.is_concrete and all(field.default for field in symbol.fields):
        defaults.append(_default_instance(body, symbol, signature))
    return defaults


def _default_instance(body: Body, symbol: ClassSymbol, signature: Signature) -> FunctionDef:
    """`C()`, since defaults for all the parameters must meet the invariant, as in Stainless."""
    at, result = symbol.name, body.hierarchy.this_type(symbol, body.notes)
    callee = Callee(tree.Name(at.start, at.start, at.text), signature, symbol)
    lists = [arguments_of(at, (), it.implicit) for it in signature.lists]
    value = finish(body, [replace(callee, type_args=result.args)], lists, result, at)
    header = symbol.node, at.text, at, f"{symbol.key}#defaults", body.type_params
    return FunctionDef(*header, (), result, value)


def _check_unique(body: Body, symbol: ClassSymbol) -> None:
    table = symbol.siblings
    name = symbol.name
    if symbol.is_singleton:
        namesakes = [
            m for m in table.terms[name.text] if isinstance(m, ClassSymbol) and m.is_singleton
        ]
        is_first = namesakes[0] is symbol
    else:
        is_first = table.types[name.text][0] is symbol
    if not is_first:
        body.notes.report(error(name, f"`{name.text}` is already defined here"))
    names = [field.name.text for field in symbol.fields]
    for position, field in enumerate(symbol.fields):
        if field.name.text in names[:position]:
            body.notes.report(error(field.name, f"`{field.name.text}` is already defined here"))


def _check_replaced_members(body: Body, symbol: ClassSymbol) -> None:
    """A parameter that is a `val` needs `override` where a `val` would."""
    notes, parents = body.notes, body.names.ancestors(symbol, body.notes)[1:]
    for position, param in enumerate(symbol.fields if parents else ()):
        name = param.name
        if is_private(Field(symbol, position)) or "override" in param.modifiers.words:
            continue
        for member in definitions(parents, name.text, notes):
            node = member.member.node if isinstance(member, FunctionSymbol) else None
            has_parameters = isinstance(node, tree.FunctionDef) and bool(node.param_lists)
            if is_concrete(member) and not (is_private(member) or has_parameters):
                message = f"`{name.text}` replaces a parent's definition: write `override val`"
                notes.report(error(name, message))
                break


def _note_parents(body: Body, symbol: ClassSymbol) -> None:
    """Records the names in the parents for an editor. The lowering reports their faults."""
    faults = len(body.notes.faults)
    for parent in symbol.parents:
        body.names.parent_class(symbol, parent, body.notes)
        for arg in parent.type.args if isinstance(parent.type, tree.NamedType) else ():
            body.read_type(arg)
    del body.notes.faults[faults:]
