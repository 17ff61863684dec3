"""From what a name denotes to a value, through members, extensions and calls."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics import builtins
from consequent.semantics.access import is_private
from consequent.semantics.bodies import arrays
from consequent.semantics.bodies.arguments import check_anyway
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Callee,
    Suffix,
    TypeArguments,
    constructor_callee,
    value_callee,
)
from consequent.semantics.bodies.calls import Application
from consequent.semantics.bodies.denotations import (
    Denotation,
    StaticPath,
    applicable,
    class_member,
    denote_name,
    is_scala_object,
    static_member,
)
from consequent.semantics.bodies.extensions import extension_member
from consequent.semantics.bodies.implicits import convert_for_member
from consequent.semantics.bodies.operands import Operand
from consequent.semantics.bodies.overloads import choose_overload
from consequent.semantics.bodies.predef import predefined_member
from consequent.semantics.bodies.primitives import has_member
from consequent.semantics.inheritance import definitions
from consequent.semantics.name_errors import inaccessible, not_found
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.problems import Severity
from consequent.semantics.symbols import Builtin, Foreign, FunctionSymbol, Namespace, Package
from consequent.semantics.typed import Call, Expr, as_enum_case
from consequent.semantics.types import ERROR, STRING, FunctionType, TupleType, Type, peek, show
from consequent.semantics.variables import LocalFunction
from consequent.syntax import tree


def denote_path(body: Body, path: Sequence[tree.Name]) -> Denotation:
    denotation = denote_name(body, path[0])
    for name in path[1:]:
        at = Range(path[0].start, name.end)
        member = (
            static_member(body, denotation, name, at)
            if isinstance(denotation, StaticPath)
            else None
        )
        denotation = member or value_member(body, finish(body, denotation, (), None, at), name, at)
    return denotation


def value_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation:
    case = as_enum_case(receiver)
    if case is not receiver and (own := class_member(body, case, name, at)):
        return class_member(body, receiver, name, at) or own
    member = _find_member(body, receiver, name, at)
    if member is not None:
        return member
    if case is not receiver:
        return value_member(body, case, name, at)
    type_ = body.head(receiver, at)
    classes = body.classes_of(type_)
    is_users = bool(classes) and not body.is_library(classes[0])
    is_foreign = name.text in builtins.FOREIGN_MEMBERS or type_ is STRING
    is_foreign |= any(symbol.key == builtins.ARRAY for symbol in classes)
    is_foreign |= not classes and name.text in builtins.RICH_MEMBERS
    is_foreign |= any(symbol.is_modelled_in_part for symbol in classes)
    has_unseen = bool(classes) and body.names.unseen_parent(classes[0], body.notes)
    if has_unseen or has_member(body, type_, name.text) or (is_foreign and not is_users):
        raise unsupported(name, f"`{name.text}` on `{show(type_)}`")
    if lacking := extension_member(body, receiver, name, needs_context=False):
        return lacking  # its call says which implicit value is missing
    given = receiver.target if isinstance(receiver, Call) else None
    if (
        isinstance(given, FunctionSymbol)
        and "given" in given.modifiers.words
        and name.text in given.member.text
    ):
        raise unsupported(name, f"`{name.text}`, which the given has and its type does not,")
    if found := definitions(classes, name.text, body.notes):
        if is_private(found[0]) and body.names.accessible(found[1:], body.scope, body.notes):
            raise unsupported(name, f"`{name.text}`, which is both private and inherited,")
        raise inaccessible(name)
    for it in body.names.lookup(body.scope, Namespace.TERM, name.text, body.notes)[:1]:
        if isinstance(it, Foreign) and not it.is_certain:  # unseen code may add it
            body.names.note(name, [it], body.notes)
            raise unsupported(name, f"`{name.text}` on `{show(type_)}`")
    is_unread = any(fault.severity is Severity.UNSUPPORTED for fault in body.notes.faults)
    if is_unread and body.names.is_redefined(name.text, body.notes):
        raise Rejected  # a local definition that we cannot read may add the member
    known = (word for symbol in classes for word in symbol.table.terms)
    raise not_found(name, Namespace.TERM, show(type_), known)


def _find_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation | None:
    """A member of the value's type; failing that, an extension or a member of its conversion."""
    if not name.text:
        raise Rejected  # the parser has reported it
    if _is_added(body, receiver.type, name.text) and (
        added := added_member(body, receiver, name, at)
    ):
        return added
    member = class_member(body, receiver, name, at)
    if member is not None or has_member(body, peek(receiver.type), name.text):
        return member or predefined_member(body, receiver, name)
    return added_member(body, receiver, name, at) or predefined_member(body, receiver, name)


def _is_added(body: Body, type_: Type, name: str) -> bool:
    """Whether the prelude's member is really an extension, which one of the user's hides."""
    key = next((symbol.key for symbol in body.classes_of(type_)), "")
    if key == builtins.ARRAY:
        return name not in builtins.ARRAY_MEMBERS
    return name in builtins.ADDED_MEMBERS.get(key, ()) and body.names.is_redefined(name, body.notes)


def added_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation | None:
    """An extension method of the value, or a member of an implicit conversion of it."""
    body.inexact.require_exact(receiver.type, name)
    callees = extension_member(body, receiver, name)
    if not callees or (callees[0].owner is not None and callees[0].owner.is_implicit_class):
        converted = convert_for_member(body, receiver, name, at)
        if converted is not None and callees:
            what = f"choosing between an implicit class and an implicit `def` for `{name.text}`"
            raise unsupported(name, what)
        if converted is not None:
            if member := class_member(body, converted, name, at):
                return member
            raise unsupported(name, f"a conversion to `{show(converted.type)}` for `{name.text}`")
    if len(callees) == 1 and callees[0].reference is not None:
        body.notes.use(name, callees[0].reference)
    return callees or None


def finish(
    body: Body, denotation: Denotation, suffixes: Sequence[Suffix], hint: Type | None, at: Located
) -> Expr:
    """Applies the suffixes, and gives the value. `at` starts where the whole expression does."""
    while True:
        if isinstance(denotation, StaticPath):
            denotation = _static_callees(body, denotation, suffixes, hint)
        if isinstance(denotation, list):
            types = suffixes[0] if suffixes and isinstance(suffixes[0], TypeArguments) else None
            end = types.end if types else at.start
            callee, suffixes = choose_overload(body, denotation, suffixes, hint)
            is_named = isinstance(callee.target, FunctionSymbol | LocalFunction)
            if is_named and (len(denotation) > 1 or isinstance(callee.target, LocalFunction)):
                assert callee.reference is not None
                body.notes.use(callee.name, callee.reference)
            call = Application(body, callee, at.start)
            call.range = Range(at.start, max(call.range.end, end))
            expr, suffixes = call.run(suffixes, hint)
        else:
            expr = denotation.expr
        if not suffixes:
            return expr
        if peek(expr.type) is ERROR:
            check_anyway(body, suffixes)
            raise Rejected
        type_, suffix = body.head(expr, at), suffixes[0]
        if isinstance(suffix, Arguments) and suffix.using:  # such as the `ClassTag` of an array
            raise unsupported(suffix, "this `using` clause")
        arrays.require_no_class_tag(expr, suffix)
        name = tree.Name(suffix.start, suffix.start, "apply")
        if isinstance(type_, FunctionType):
            denotation = [value_callee(expr, type_, name)]
            continue
        member = _find_member(body, expr, name, at)
        if member is None and isinstance(type_, TupleType) and type_.args:
            raise unsupported(suffix, "indexing a tuple")
        if member is None:
            what = "type arguments" if isinstance(suffix, TypeArguments) else "arguments"
            raise error(suffix, f"a value of type `{show(type_)}` takes no {what}")
        denotation = member
        if isinstance(denotation, list) and not all(c.signature.lists for c in denotation):
            raise unsupported(suffix, "an `apply` without parameters")


def _static_callees(
    body: Body, static: StaticPath, suffixes: Sequence[Suffix], hint: Type | None
) -> list[Callee]:
    name, first, case = static.name, static.meanings[0], static.case
    if isinstance(first, Foreign):
        raise unsupported(name, f"`{first.name}`")
    if isinstance(first, Package):
        raise error(name, f"expected a value, found the package `{name.text}`")
    if isinstance(first, Builtin):
        raise unsupported(name, f"`{name.text}` used in this way")
    if case is not None and case.is_singleton:
        return [constructor_callee(body, case, name)]
    is_called = any(isinstance(suffix, Arguments) for suffix in suffixes)
    is_called |= bool(suffixes) and case is None  # `Ord[T]`, whose `apply` has only `using`
    wants_function = hint is not None and isinstance(peek(hint), FunctionType)
    is_bare_case = is_scala_object(body, static)
    if not (is_called or wants_function or is_bare_case or hint is ERROR):
        if case is not None and not case.fields:
            what = (
                f"the companion object `{name.text}` as a value (its instance is `{name.text}()`)"
            )
            raise unsupported(name, what)
        if case is not None:
            raise error(name, f"`{name.text}` needs its arguments: write `{name.text}(…)`")
        raise unsupported(name, f"the object `{name.text}` as a value")
    callees = applicable(body, static)
    if not callees:
        raise not_found(tree.Name(name.start, name.end, "apply"), Namespace.TERM, name.text)
    return callees


def call_with(body: Body, denotation: Denotation, args: Sequence[Operand], at: Located) -> Expr:
    arguments = Arguments(at.start, at.end, tuple(map(Argument, args)))
    return finish(body, denotation, [arguments], None, at)
