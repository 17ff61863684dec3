"""What a test of a value's class says about its type."""

from __future__ import annotations

from collections.abc import Iterator

from consequent.semantics.bodies.body import Body
from consequent.semantics.notes import Located, error, unsupported
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.typed import Invalid
from consequent.semantics.types import (
    ClassType,
    InferenceVariable,
    Type,
    TypeParam,
    is_any,
    is_unsolved,
    peek,
    show,
    solved,
    substitute,
    with_args,
)
from consequent.syntax import tree

_EXISTENTIAL = TypeParam("?")


def common_class(body: Body, subject: Type, symbol: ClassSymbol) -> ClassSymbol | None:
    """The topmost class that both a `subject` and an instance of the class belong to."""
    known = body.classes_of(subject)
    ancestors = reversed(body.names.ancestors(symbol, body.notes))
    return next((it for it in ancestors if it in known), None)


def as_instance(body: Body, subject: Type, symbol: ClassSymbol, at: Located) -> Type:
    """The type that a `subject` has if it is an instance of the class."""
    hierarchy, notes = body.hierarchy, body.notes
    this = body.signatures.usable_class(symbol, at, notes)
    if is_unsolved(subject):
        root = body.classes_of(this)[-1]
        fresh = tuple(InferenceVariable() for _ in hierarchy.this_type(root, notes).args)
        body.inference.fits(subject, ClassType(root.reference, fresh))
    subject = body.head(Invalid(at, subject), at)
    if isinstance(subject, TypeParam):
        raise unsupported(at, "testing the class of a value of a type parameter")
    classes = body.classes_of(subject)
    if symbol in classes:
        return subject
    common = common_class(body, subject, symbol)
    if common is None and classes and (is_any(subject) or classes[0].is_open or symbol.is_open):
        raise unsupported(at, f"testing a `{show(subject)}` for the unrelated `{symbol.name.text}`")
    if common is None:
        raise error(at, f"expected a case of `{show(subject)}`, found `{symbol.name.text}`")
    _check_unseen_mixtures(body, classes[0], symbol, at)
    given, own = (hierarchy.base_type(type_, common, notes) for type_ in (subject, this))
    assert given is not None and own is not None
    arguments: dict[TypeParam, Type] = {}
    for pattern, actual in _leaves(own, given):
        if isinstance(pattern, TypeParam):
            if arguments.setdefault(pattern, actual) == actual:
                continue
        elif isinstance(actual, InferenceVariable):
            body.inference.fits(actual, pattern)
            continue
        elif not isinstance(actual, TypeParam):
            if body.inference.comparable(pattern, actual):
                continue
            raise error(at, f"expected a case of `{show(subject)}`, found `{symbol.name.text}`")
        else:
            arguments = _projections(pattern, actual.name) | arguments
        if any(it.is_open for it in body.classes_of(this)[1:]):
            what = f"testing a `{show(subject)}` for a class that fixes its type argument"
            raise unsupported(at, what)
    params = body.types.class_params(symbol, notes).all
    return substitute(this, dict.fromkeys(params, _EXISTENTIAL) | arguments)


def with_equations(body: Body, subject: Type, instance: Type) -> dict[TypeParam, Type]:
    """The body's equations, and those that hold if a `subject` is such an `instance`."""
    classes = body.classes_of(instance)
    common = common_class(body, subject, classes[0]) if classes and peek(subject).args else None
    if common is None:
        return body.equations
    own, given = (
        body.hierarchy.base_type(peek(it), common, body.notes) for it in (instance, subject)
    )
    assert given is not None and own is not None
    found = {
        actual: solved(fixed)
        for fixed, actual in _leaves(own, given)
        if isinstance(actual, TypeParam)
        and fixed != actual
        and not isinstance(fixed, InferenceVariable)
    }
    return body.equations | found if found else body.equations


def _leaves(left: Type, right: Type) -> Iterator[tuple[Type, Type]]:
    """The pairs of parts at which two types of one shape stop having one shape."""
    for first, second in zip(map(peek, left.args), map(peek, right.args), strict=True):
        has_one_shape = (
            len(first.args) == len(second.args) and with_args(first, second.args) == second
        )
        if first.args and has_one_shape:
            yield from _leaves(first, second)
        else:
            yield first, second


def _projections(pattern: Type, name: str) -> dict[TypeParam, Type]:
    """Names the type parameters in the pattern after their places in the type that is `name`."""
    if isinstance(pattern, TypeParam):
        return {pattern: _EXISTENTIAL if name.startswith("?") else TypeParam(name)}
    parts = (_projections(arg, f"{name}.{position}") for position, arg in enumerate(pattern.args))
    return {param: type_ for part in parts for param, type_ in part.items()}


def _check_unseen_mixtures(
    body: Body, known: ClassSymbol, tested: ClassSymbol, at: Located
) -> None:
    """An unseen subclass is taken to have one parent. A test must not be able to show a second."""
    hierarchy, notes = body.hierarchy, body.notes
    below = hierarchy.descendants(tested, notes)
    inside = [it for it in below if it.is_open]
    related = {*below, *body.names.ancestors(tested, notes)}
    for other in hierarchy.descendants(known, notes) if inside else ():
        is_beside = other not in related or (other is known and known not in related)
        can_mix = any(it.node.kind is tree.ClassKind.TRAIT for it in (other, *inside))
        if other.is_open and is_beside and can_mix:
            names = f"`{tested.name.text}`, which an unseen class may mix with `{other.name.text}`,"
            raise unsupported(at, f"testing for {names}")
