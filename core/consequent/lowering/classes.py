"""Checks the header of a class or an object."""

from __future__ import annotations

from consequent.lowering.functions import Lowering
from consequent.lowering.members import draft_parameters, lower_defaults, new_draft
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.definitions import check_annotations
from consequent.semantics.notes import Rejected, cannot_use, error
from consequent.semantics.symbols import ClassSymbol
from consequent.syntax import tree


def check_class(body: Body, symbol: ClassSymbol) -> Lowering | None:
    """The functions are those of its default arguments."""
    notes, name = body.notes, symbol.name
    notes.use(name, symbol.reference, is_definition=True)
    notes.names.add(name.text)
    check_annotations(symbol.modifiers, notes)
    _check_unique(body, symbol)
    for param in symbol.node.type_params:
        notes.use(param.name, symbol.part(f"[{param.name.text}]"), is_definition=True)
    for field in symbol.fields:
        notes.use(field.name, symbol.part(field.name.text), is_definition=True)
    if not symbol.has_instances:
        return None
    body.scope = body.signatures.types.class_scope(symbol, symbol.scope, notes)
    _note_parents(body, symbol)
    if symbol.is_wrapper:
        body.data.read_fields(symbol, notes)
        return None
    family = body.hierarchy.family(symbol, notes)
    if symbol in family.faults:
        if not symbol.member.errors:
            notes.faults.append(family.faults[symbol])
        return None
    if family.faults:
        notes.report(cannot_use(name, symbol, next(iter(family.faults.values()))))
        return None
    for field, sort in zip(symbol.fields, body.data.read_fields(symbol, notes), strict=False):
        if notes.first_fault() is None and body.hierarchy.family_of(sort, notes) is not family:
            try:
                body.data.require_usable(sort, field, notes)
            except Rejected as rejection:
                if body.data.recursion_fault(family, notes) is None:
                    notes.report(rejection)
    if symbol is family.root and (fault := body.data.recursion_fault(family, notes)):
        notes.faults.append(fault)
    if body.data.fault(family, notes) or not any(field.default for field in symbol.fields):
        return None
    signature = body.signatures.of_constructor(symbol, name, notes)
    body.type_params, uses = signature.type_params, len(notes.uses)
    defaults = draft_parameters(body, symbol, signature, new_draft(body, symbol, body.type_params))
    notes.uses[uses:] = [use for use in notes.uses[uses:] if use not in notes.uses[:uses]]
    lowering = Lowering(body)
    lower_defaults(lowering, defaults)
    return lowering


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
    """For an editor. What is wrong with a parent is among the family's faults."""
    faults = len(body.notes.faults)
    for parent in symbol.parents:
        body.names.parent_class(symbol, parent, body.notes)
        for arg in parent.type.args if isinstance(parent.type, tree.NamedType) else ():
            body.sort(arg)
    del body.notes.faults[faults:]
