"""What Scala writes out for `given`, `using` and context bounds."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.syntax import tree as t


def unnamed(at: int) -> t.Name:
    """A stand-in for the missing name of a `using` parameter. `with_evidence` numbers these."""
    return t.Name(at, at, "x$")


def evidence(bound: t.Type, param: t.Name, alias: t.Name | None) -> t.Param:
    """The parameter of type `Ord[T]` that `T: Ord` stands for."""
    type_: t.Type = t.Unsupported(bound.start, bound.end, "this context bound")
    if isinstance(bound, t.NamedType) and not bound.args:
        argument = t.NamedType(bound.end, bound.end, (t.Name(bound.end, bound.end, param.text),))
        type_ = replace(bound, args=(argument,))
    return t.Param(
        bound.start, bound.end, alias or t.Name(bound.start, bound.start, "evidence$"), type_
    )


def with_evidence(
    lists: tuple[t.ParamList, ...], added: Sequence[t.Param]
) -> tuple[t.ParamList, ...]:
    """The lists, with the evidence first in the last implicit one, and all names filled in."""
    if added and lists and lists[-1].implicit:
        lists = (*lists[:-1], replace(lists[-1], params=(*added, *lists[-1].params)))
    elif added:
        lists = (*lists, t.ParamList(added[0].start, added[-1].end, tuple(added), implicit=True))
    count = 0

    def numbered(param: t.Param) -> t.Param:
        nonlocal count
        if param.name.start < param.name.end or not param.name.text.endswith("$"):
            return param
        count += 1
        return replace(param, name=replace(param.name, text=f"{param.name.text}{count}"))

    return tuple(
        replace(it, params=tuple(map(numbered, it.params))) if it.implicit else it for it in lists
    )


def as_fields(lists: tuple[t.ParamList, ...]) -> tuple[t.ParamList, ...]:
    """A class's lists, in which each implicit parameter says that it is one."""
    return tuple(
        replace(it, params=tuple(map(as_implicit, it.params))) if it.implicit else it
        for it in lists
    )


def as_implicit(param: t.Param) -> t.Param:
    return replace(
        param, modifiers=replace(param.modifiers, words=param.modifiers.words | {"implicit"})
    )


def default_name(type_: t.Type) -> str:
    """The name of an anonymous given, such as `given_Ord_List` for an `Ord[List[T]]`."""
    parts = (type_, *type_.args) if isinstance(type_, t.NamedType) else (type_,)
    return "_".join(["given", *map(_head, parts)])


def _head(type_: t.Type) -> str:
    match type_:
        case t.NamedType():
            return type_.path[-1].text
        case t.TupleType():
            return "_".join(map(_head, type_.parts))
        case t.FunctionType():
            return "_".join([*map(_head, type_.params), "to", _head(type_.result)])
    return ""


def with_expected_parent(value: t.Expr | None, expected: t.Type | None) -> t.Expr | None:
    """In `def m: Ord[Int] = new Ord { … }` or `new { … }`, the declared type is the parent."""
    if isinstance(value, t.Block) and len(value.statements) == 1:
        only = value.statements[0]
        value = only if isinstance(only, t.AnonymousClass) else value
    if not (isinstance(value, t.AnonymousClass) and isinstance(expected, t.NamedType)):
        return value
    match value.definition.parents:
        case ():
            parent = t.Parent(expected.start, expected.end, expected)
        case (t.Parent(type=t.NamedType(args=()) as written) as given,) if _head(written) == _head(
            expected
        ):
            parent = replace(given, type=replace(written, args=expected.args))
        case _:
            return value
    return replace(value, definition=replace(value.definition, parents=(parent,)))
