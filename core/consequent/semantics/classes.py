"""Checks the header of a class or an object."""

from __future__ import annotations

from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.definitions import check_annotations
from consequent.semantics.members import TypedMember, check_parameters
from consequent.semantics.notes import error
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.typed import Member
from consequent.syntax import tree


def check_header(body: Body, symbol: ClassSymbol) -> None:
    notes, name = body.notes, symbol.name
    notes.use(name, symbol.reference, is_definition=True)
    notes.names.add(name.text)
    check_annotations(symbol.modifiers, notes)
    _check_unique(body, symbol)
    for param in symbol.node.type_params:
        notes.use(param.name, symbol.part(f"[{param.name.text}]"), is_definition=True)
    for field in symbol.fields:
        notes.use(field.name, symbol.part(field.name.text), is_definition=True)
    if symbol.has_instances:
        body.scope = body.types.class_scope(symbol, symbol.scope, notes)
        _note_parents(body, symbol)


def check_defaults(body: Body, symbol: ClassSymbol) -> TypedMember | None:
    """The default arguments of a case class, if it has any."""
    if not any(field.default for field in symbol.fields):
        return None
    notes = body.notes
    signature = body.signatures.of_constructor(symbol, symbol.name, notes)
    body.type_params, uses = signature.type_params, len(notes.uses)
    defaults = check_parameters(body, symbol, signature)[1]
    notes.uses[uses:] = [use for use in notes.uses[uses:] if use not in notes.uses[:uses]]
    return TypedMember(Member(symbol.node, tuple(defaults)))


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


def _note_parents(body: Body, symbol: ClassSymbol) -> None:
    """For an editor. What is wrong with a parent is reported by the lowering."""
    faults = len(body.notes.faults)
    for parent in symbol.parents:
        body.names.parent_class(symbol, parent, body.notes)
        for arg in parent.type.args if isinstance(parent.type, tree.NamedType) else ():
            body.read_type(arg)
    del body.notes.faults[faults:]
