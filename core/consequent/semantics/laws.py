"""Which methods are laws: Boolean methods that every instance makes true for all arguments."""

from __future__ import annotations

from consequent.semantics.inheritance import Inheritance, definitions
from consequent.semantics.notes import Notes, Rejected
from consequent.semantics.symbols import ClassSymbol, FunctionSymbol
from consequent.syntax.inspection import annotated


def is_law(inheritance: Inheritance, method: FunctionSymbol, notes: Notes) -> bool:
    """Whether it is marked `@law`, or has the name of an inherited method that is."""
    if method.receiver is None or method.is_statement:
        return False
    classes = inheritance.names.ancestors(method.receiver, notes)
    found = definitions(classes, method.name.text, notes)
    if not any(annotated(it.modifiers, "law") for it in found):
        return False
    try:
        own = [method, *inheritance.overridden(method, method.name, notes)]
    except Rejected:  # it is reported where that signature is
        own = found
    return any(annotated(it.modifiers, "law") for it in own)


def laws_of(
    inheritance: Inheritance, symbol: ClassSymbol, notes: Notes
) -> list[list[FunctionSymbol]]:
    """The definitions of each law that the class has, in linearisation order."""
    found: dict[tuple[FunctionSymbol, ...], None] = {}
    for owner in reversed(inheritance.names.ancestors(symbol, notes)):
        for law in owner.members:
            if isinstance(law, FunctionSymbol) and annotated(law.modifiers, "law"):
                try:
                    matching = inheritance.matching(symbol, law, law.name, notes)
                except Rejected:  # it is reported where that signature is
                    matching = [law]
                methods = (it for it in matching if isinstance(it, FunctionSymbol))
                found[tuple(it for it in methods if not it.is_abstract)] = None
    return [list(it) for it in found if it]
