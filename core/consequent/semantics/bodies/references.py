"""From what a name denotes to a value, with the extensions and implicits that this may need."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir import sorts
from consequent.ir.expressions import Expr
from consequent.ir.sorts import Kind, Sort
from consequent.semantics import builtins
from consequent.semantics.bodies import implicits
from consequent.semantics.bodies.body import Body, Operand, typed
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Callee,
    Suffix,
    TypeArguments,
    constructor_callee,
    function_callee,
    value_callee,
)
from consequent.semantics.bodies.calls import Application, check_anyway, choose_overload
from consequent.semantics.bodies.denotations import (
    Denotation,
    Static,
    applicable,
    class_member,
    denote_name,
    static_member,
)
from consequent.semantics.inference import ERROR
from consequent.semantics.names import not_found
from consequent.semantics.notes import Located, Range, Rejected, error, unsupported
from consequent.semantics.symbols import (
    Builtin,
    ClassSymbol,
    Foreign,
    FunctionSymbol,
    LocalFunction,
    Package,
    Space,
)
from consequent.syntax import tree

_MAX_IMPLICIT_DEPTH = 4


def denote_path(body: Body, path: Sequence[tree.Name]) -> Denotation:
    denotation = denote_name(body, path[0])
    for name in path[1:]:
        at = Range(path[0].start, name.end)
        member = (
            static_member(body, denotation, name, at) if isinstance(denotation, Static) else None
        )
        denotation = member or value_member(body, finish(body, denotation, (), None, at), name, at)
    return denotation


def value_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation:
    member = _find_member(body, receiver, name, at)
    if member is not None:
        return member
    sort = body.head(receiver, at)
    classes = body.inheritance.classes_of(sort, body.notes)
    is_users = bool(classes) and not body.is_library(classes[0])
    is_foreign = name.text in builtins.FOREIGN_MEMBERS or sort == sorts.STRING
    if name.text in builtins.UNIVERSAL_MEMBERS or (is_foreign and not is_users):
        raise unsupported(name, f"`{name.text}` on `{body.show(sort)}`")
    raise not_found(name, Space.TERM, body.show(sort))


def _find_member(body: Body, receiver: Expr, name: tree.Name, at: Located) -> Denotation | None:
    """A member of the value's class, an extension method, or a member of its conversion."""
    if not name.text:
        raise Rejected  # the parser has reported it
    member = class_member(body, receiver, name, at)
    if member is not None:
        return member
    classes = body.inheritance.classes_of(body.head(receiver, at), body.notes)
    if callees := extension_member(body, receiver, name, classes):
        return callees
    for converted in _conversions(body, receiver, at):
        if body.unknowns.peek(converted.sort).kind is Kind.DATA:
            member = class_member(body, converted, name, at)
            if member is not None:
                return member
    return None


def extension_member(
    body: Body, receiver: Expr, name: tree.Name, classes: list[ClassSymbol]
) -> list[Callee]:
    companions = implicits.companions_of(body, classes)
    for methods in implicits.extension_methods(body, name.text, companions):
        callees = [function_callee(body, method, name, receiver) for method in methods]
        callees = [callee for callee in callees if _accepts_receiver(body, callee)]
        if len(callees) == 1 and callees[0].reference is not None:
            body.notes.use(name, callees[0].reference)
        if callees:
            return callees
    return []


def _accepts_receiver(body: Body, callee: Callee) -> bool:
    mark = body.unknowns.mark()
    accepts = Application(body, callee, 0).accepts_receiver()
    body.unknowns.undo(mark)
    return accepts


def finish(
    body: Body, denotation: Denotation, suffixes: Sequence[Suffix], hint: Sort | None, at: Located
) -> Expr:
    """Applies the suffixes, and gives the value. `at` starts where the whole expression does."""
    while True:
        if isinstance(denotation, Static):
            denotation = _static_callees(body, denotation, suffixes, hint)
        if isinstance(denotation, list):
            callee, suffixes = choose_overload(body, denotation, suffixes, hint)
            is_named = isinstance(callee.target, FunctionSymbol | LocalFunction)
            if is_named and (len(denotation) > 1 or isinstance(callee.target, LocalFunction)):
                assert callee.reference is not None
                body.notes.use(callee.name, callee.reference)
            expr, suffixes = Application(body, callee, at.start).run(suffixes, hint, find_implicit)
        else:
            expr = denotation.expr
        if not suffixes:
            return expr
        if body.unknowns.peek(expr.sort) is ERROR:
            check_anyway(body, suffixes)
            raise Rejected
        sort, suffix = body.head(expr, at), suffixes[0]
        name = tree.Name(suffix.start, suffix.start, "apply")
        if sort.kind is Kind.FUNCTION:
            denotation = [value_callee(expr, sort, name)]
            continue
        member = _find_member(body, expr, name, at)
        if member is None and sort == sorts.STRING:
            raise unsupported(suffix, "indexing a `String`")
        if member is None:
            what = "type arguments" if isinstance(suffix, TypeArguments) else "arguments"
            raise error(suffix, f"a value of type `{body.show(sort)}` takes no {what}")
        denotation = member
        if isinstance(denotation, list) and not all(c.signature.lists for c in denotation):
            raise unsupported(suffix, "an `apply` without parameters")


def _static_callees(
    body: Body, static: Static, suffixes: Sequence[Suffix], hint: Sort | None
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
    wants_function = hint is not None and body.unknowns.peek(hint).kind is Kind.FUNCTION
    is_bare_case = case is not None and not case.fields and body.is_library(case)
    if not (is_called or wants_function or is_bare_case or hint is ERROR):
        if case is not None:
            raise error(name, f"`{name.text}` needs its arguments: write `{name.text}(…)`")
        raise unsupported(name, f"the object `{name.text}` as a value")
    callees = applicable(body, static)
    if not callees:
        raise not_found(tree.Name(name.start, name.end, "apply"), Space.TERM, name.text)
    return callees


def call_with(body: Body, denotation: Denotation, args: Sequence[Operand], at: Located) -> Expr:
    arguments = Arguments(at.start, at.end, tuple(map(Argument, args)))
    return finish(body, denotation, [arguments], None, at)


def _implicit_candidates(body: Body, name: str, at: Located) -> Denotation | None:
    try:
        return denote_name(body, tree.Name(at.start, at.start, name))
    except Rejected:
        return None


def _conversions(body: Body, value: Expr, at: Located) -> list[Expr]:
    """The results of the implicit functions that take the value."""
    if body.implicit_depth:
        return []
    converted = []
    for names in implicits.implicit_names(body):
        for name in names:
            found = _implicit_candidates(body, name, at)
            for callee in found if isinstance(found, list) else ():
                lists = callee.signature.lists
                if not lists or lists[0].implicit or len(lists[0].params) != 1:
                    continue
                mark = body.unknowns.mark()
                wanted = Application(body, callee, 0).instance(lists[0].params[0].sort)
                fits = body.unknowns.fits(value.sort, wanted)
                body.unknowns.undo(mark)
                if fits and callee.target is not body.symbol:
                    converted.append(call_with(body, [callee], [typed(value, at)], at))
    return converted


def convert_implicitly(body: Body, value: Expr, expected: Sort, at: Located) -> Expr | None:
    try:
        found = _conversions(body, value, at)
    except Rejected:
        return None
    return next((expr for expr in found if body.unknowns.fits(expr.sort, expected)), None)


def find_implicit(body: Body, sort: Sort, at: Located) -> Expr:
    def attempt(name: str) -> Expr | None:
        found = _implicit_candidates(body, name, at)
        if found is None or (
            isinstance(found, list) and any(not p.implicit for p in found[0].signature.lists)
        ):
            return None
        try:
            value = finish(body, found, (), sort, at)
        except Rejected:
            return None
        return value if body.unknowns.fits(value.sort, sort) else None

    def fits(name: str) -> bool:
        mark = body.unknowns.mark()
        value = attempt(name)
        body.unknowns.undo(mark)
        return value is not None

    body.implicit_depth += 1
    try:
        for names in (
            implicits.implicit_names(body) if body.implicit_depth <= _MAX_IMPLICIT_DEPTH else ()
        ):
            fitting = list(filter(fits, names))
            if len(fitting) > 1:
                raise error(
                    at, f"both `{fitting[0]}` and `{fitting[1]}` are an implicit value here"
                )
            if fitting and (value := attempt(fitting[0])) is not None:
                return value
    finally:
        body.implicit_depth -= 1
    raise error(at, f"expected an implicit `{body.show(sort)}` in scope, found none")
