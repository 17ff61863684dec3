"""Anonymous and local classes, where they stand in a body."""

from __future__ import annotations

from consequent.semantics.bodies.adaptations import ascribed
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import Arguments
from consequent.semantics.bodies.denotations import creation_callee
from consequent.semantics.bodies.references import finish
from consequent.semantics.notes import Rejected, unsupported
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.typed import Expr
from consequent.semantics.types import peek
from consequent.syntax import tree


def local_class(body: Body, node: tree.ClassDef) -> ClassSymbol:
    """The symbol of a class in the member that is being checked."""
    declared = body.names.files[body.scope.path].symbols.local_classes.get(body.symbol, ())
    for symbol in declared:
        if symbol.node.start == node.start:
            return symbol
    raise Rejected() if body.symbol.member.errors else unsupported(node, "a class in this place")


def check_anonymous(body: Body, node: tree.AnonymousClass) -> Expr:
    symbol = local_class(body, node.definition)
    name = tree.Name(node.start, node.start, symbol.shown_name)
    arguments = Arguments(node.start, node.end, ())
    value = finish(body, [creation_callee(body, symbol, name)], [arguments], None, node)
    parents = body.names.parents(symbol, body.notes)
    base = (
        body.hierarchy.base_type(peek(value.type), parents[0], body.notes)
        if len(parents) == 1
        else None
    )
    return value if base is None else ascribed(value, base)
