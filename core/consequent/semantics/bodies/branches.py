"""`if`, and the one type that several branches share."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.semantics.bodies.body import Body
from consequent.semantics.notes import Located
from consequent.semantics.typed import Branch, Expr, If, Literal, unit
from consequent.semantics.types import (
    ANY,
    BOOLEAN,
    INT,
    UNIT,
    ClassType,
    InferenceVariable,
    Type,
    bounds,
    is_any,
    peek,
)
from consequent.syntax import tree


def check_if(body: Body, node: tree.If, hint: Type | None) -> Expr:
    if node.otherwise is None:
        hint = UNIT
    tests, values = [], []
    for branch in node.branches:
        tests.append(body.check(branch.test, BOOLEAN))
        values.append(body.infer(branch.body, hint))
    values.append(unit(node) if node.otherwise is None else body.infer(node.otherwise, hint))
    places = [*(branch.body for branch in node.branches), node.otherwise or node]
    type_, values = join_branches(body, values, places, hint)
    return If(node, type_, tuple(map(Branch, node.branches, tests, values)), values[-1])


def join_branches(
    body: Body, values: Sequence[Expr], places: Sequence[Located], hint: Type | None
) -> tuple[Type, list[Expr]]:
    """Their type, which is `Any` where Scala's is a union, and the branches as values of it."""
    inference = body.inference
    if not values:
        return hint or InferenceVariable(), []
    if hint == UNIT:
        return UNIT, [body.discard(value) for value in values]
    if hint is not None and is_any(peek(hint)):  # each keeps its own type, as a test can tell
        return hint, [body.coerce(v, hint, at) for v, at in zip(values, places, strict=True)]
    values = _harmonised(body, values)
    type_ = values[0].type
    for value in values[1:]:
        mark = inference.mark()
        joined = inference.join(type_, value.type)
        if joined is None:
            inference.undo(mark)
            type_ = hint or ANY  # blame the branches that are not what was expected
            break
        type_ = joined
    if (
        isinstance(type_, ClassType)
        and hint
        and not _is_below(body, type_, hint)
        and (all(_is_below(body, value.type, hint) for value in values))
    ):
        type_ = hint  # another of the traits that they share
    return type_, [body.coerce(v, type_, at) for v, at in zip(values, places, strict=True)]


def _is_below(body: Body, type_: Type, other: Type) -> bool:
    return set(body.classes_of(other)[:1]).issubset(body.classes_of(type_))


def _harmonised(body: Body, values: Sequence[Expr]) -> Sequence[Expr]:
    """`Int` literals take the type of the other branches, if that is one machine integer."""
    others = {peek(v.type) for v in values if not (isinstance(v, Literal) and v.type is INT)}
    if len(others) != 1 or bounds(common := others.pop()) is None:
        return values
    return [body.adapt(value, common) for value in values]
