"""Definitions of one name that Scala does not allow side by side."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.semantics import builtins
from consequent.semantics.access import is_private
from consequent.semantics.bodies.body import Body
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Rejected, error
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.types import ERROR, ClassType, Type, TypeParam, is_any, peek, upper_bound
from consequent.syntax.inspection import annotated

_OBJECT = "Object"


def check_unique(body: Body, symbol: FunctionSymbol, signature: Signature) -> None:
    """No earlier definition of the name may have the same parameters."""
    notes, name = body.notes, symbol.name
    notes.names.add(name.text)
    others = symbol.siblings.terms[name.text]
    for other in others[: others.index(symbol)]:
        clashes = not signature.params
        if isinstance(other, FunctionSymbol):
            try:
                key = body.inheritance.parameter_key
                clashes = key(other, name, notes) == key(symbol, name, notes)
            except Rejected:  # it is reported where that signature is
                continue
        if clashes:
            notes.report(error(name, f"`{name.text}` is already defined here"))
            return


def check_overloads(body: Body, symbol: FunctionSymbol, own: Signature, result: Type) -> None:
    """Overloads must differ on the JVM, which has no type arguments. Only one may have defaults."""
    name, notes = symbol.name, body.notes
    if not own.params or notes.first_fault() is not None or body.is_library(symbol):
        return
    try:
        for other in _other_overloads(body, symbol):
            theirs = body.signatures.of(other, name, notes)
            if all(any(param.has_default for param in it.params) for it in (own, theirs)):
                message = f"only one overload of `{name.text}` may have default arguments"
            elif (
                _erased_parameters(own) == _erased_parameters(theirs)
                and not any(annotated(it.modifiers, "targetName") for it in (symbol, other))
                and _erased(result) == _erased(theirs.result or body.result_of(other, name, notes))
            ):
                message = (
                    f"two overloads of `{name.text}` differ only in type arguments, which the JVM "
                    "erases: rename one, or give it a `@targetName`"
                )
            else:
                continue
            notes.report(error(name, message))
            return
    except Rejected:  # it is reported where that definition is
        return


def _other_overloads(body: Body, symbol: FunctionSymbol) -> Iterator[FunctionSymbol]:
    """The overloads that stand before the function, and those that its class inherits."""
    name, notes = symbol.name, body.notes
    siblings = symbol.siblings.terms[name.text]
    found = list(siblings[: siblings.index(symbol)])
    if symbol.receiver and symbol.receiver.parents and "override" not in symbol.modifiers.words:
        inherited = definitions(body.names.ancestors(symbol.receiver, notes)[1:], name.text, notes)
        visible = body.inheritance.members(symbol.receiver, name.text, name, notes)
        found += (it for it in inherited if it in visible and not is_private(symbol))
    return (it for it in found if isinstance(it, FunctionSymbol))


def _erased_parameters(signature: Signature) -> list[object]:
    return [_erased(param.held) for param in signature.params]


def _erased(type_: Type) -> object:
    """A value that is equal for two types if the JVM has one class for both."""
    type_ = upper_bound(peek(type_))
    if isinstance(type_, TypeParam) or is_any(type_):
        return _OBJECT
    if type_ is ERROR:
        return object()
    if not isinstance(type_, ClassType):
        return (type(type_), len(type_.args)) if type_.args else type_
    if type_.reference.key != builtins.ARRAY:
        return type_.reference
    element = upper_bound(peek(type_.args[0]))
    return _OBJECT if isinstance(element, TypeParam) else (builtins.ARRAY, _erased(element))
