"""`ghost { … }`, which the JVM never runs. So only its changes to what is `@ghost` outlive it."""

from __future__ import annotations

from consequent.lowering.sources import is_within
from consequent.lowering.state.places import Field, Place, Root, Stored
from consequent.lowering.state.store import Value
from consequent.lowering.state.translator import Translator
from consequent.semantics.notes import Range, unsupported
from consequent.semantics.specs import Ghost
from consequent.semantics.symbols import Scope
from consequent.semantics.typed import block
from consequent.syntax import traversal, tree
from consequent.syntax.inspection import annotated


def translate_ghost(t: Translator, node: Ghost) -> Value:
    symbol = t.context.body.symbol
    if _is_marked(symbol.modifiers, symbol.scope):
        return t.evaluate(node.code)
    first_serial, before = t.next_serial(), t.state
    count, writes, returns = len(t.statements), len(t.writes), t.returns
    try:
        code = t.value(node.code)
    finally:
        if t.returns != returns:
            raise unsupported(node.origin, "`return` in ghost code")
    outside = [it.place for it in t.writes[writes:] if it.place.root.serial < first_serial]
    are_ghost = [_is_ghost(t, place) for place in outside]
    if all(are_ghost):
        return code
    if any(are_ghost):
        raise unsupported(node.origin, "ghost code that changes both `@ghost` and other values")
    code = block(t.statements[count:], code, node.origin)
    del t.statements[count:], t.writes[writes:]
    t.state, t.is_needed = before, True
    return code


def _is_ghost(t: Translator, place: Place[Root]) -> bool:
    """Whether it is inside a `@ghost` field, parameter or local definition."""
    for step in place.path:
        if isinstance(step, Field | Stored) and step.owner is not None:
            field = t.parts.member(step)
            if field.owner is not None and _is_marked(field.modifiers, field.owner.scope):
                return True
    symbol = t.context.body.symbol
    definitions = [
        Range(it.start, it.end)
        for it in traversal.walk(symbol.member.node)
        if isinstance(it, tree.Param | tree.ValDef | tree.FunctionDef)
        and _is_marked(it.modifiers, symbol.scope)
    ]
    return is_within(place.root.origin, definitions)


def _is_marked(modifiers: tree.Modifiers, scope: Scope) -> bool:
    """Files that use both `ghost { … }` and `@ghost` often import one under another name."""
    selectors = (
        it for outer in scope.outwards() if outer.imported for it in outer.imported.selectors
    )
    names = (it.rename.text for it in selectors if it.rename and it.name.text == "ghost")
    return any(annotated(modifiers, name) for name in ("ghost", *names))
