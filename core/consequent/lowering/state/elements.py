"""Reads, updates and swaps of elements, and the library's methods that give a field."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from consequent.lowering.state.effects import element, release_aliases
from consequent.lowering.state.places import Element, Field, Link, Pointer, Step, Write
from consequent.lowering.state.store import Value
from consequent.lowering.state.translator import Translator
from consequent.semantics.notes import unsupported
from consequent.semantics.state import Swap
from consequent.semantics.typed import (
    Call,
    Expr,
    unit,
)
from consequent.semantics.types import (
    peek,
)

# For each such method: the package and name of the field's class, and its position.
SELECTORS = {
    "stainless.lang.Option.get": ("stainless.lang", "Some", 0),
    "stainless.collection.List.head": ("stainless.collection", "Cons", 0),
    "stainless.collection.List.tail": ("stainless.collection", "Cons", 1),
}


def _holder(t: Translator, values: Sequence[Value], key: Expr) -> tuple[Pointer, Element]:
    assert isinstance(values[0], Pointer)
    return values[0], element(t, values[1], key.type, key.origin)


def translate_element(t: Translator, node: Call) -> Value:
    values, at = t.operands(node.args), node.origin
    if not t.is_mutable(node.type) and isinstance(key := values[1], Expr):
        return replace(node, args=(t.read(values[0], node.args[0].type, node.args[0].origin), key))
    pointer = t.select(*_holder(t, values, node.args[1]))
    t.remember(pointer, t.define(t.read(pointer, node.type, at)))  # this checks the index
    return pointer


def translate_selector(t: Translator, node: Call, key: str) -> Value:
    package, case, position = SELECTORS[key]
    (receiver,) = node.args
    whole = t.evaluate(receiver)
    assert isinstance(whole, Pointer)
    owner = t.context.body.names.library_class(package, case, t.context.notes)
    checked = t.define(replace(node, args=(t.read(whole, receiver.type, receiver.origin),)))
    part = t.select(whole, Field(owner.reference, position))
    t.remember(part, checked)
    return part


def translate_update(t: Translator, node: Call) -> Value:
    values, type_ = t.operands(node.args), peek(node.args[0].type).args[-1]
    holder, step = _holder(t, values, node.args[1])
    t.assign(holder, step, values[2], type_, node.origin)
    return unit(node.origin)


def translate_swap(t: Translator, node: Swap) -> Value:
    at, values, type_ = node.origin, t.operands(node.args), peek(node.args[0].type).args[0]
    if len(values) == 2:
        cell = Field(t.context.body.classes_of(node.args[0].type)[0].reference, 0)
        pairs = [(it, cell) for it in values if isinstance(it, Pointer)]
        holders: list[tuple[Pointer, Step]] = list(pairs)
    else:
        holders = [_holder(t, values[it:], node.args[it + 1]) for it in (0, 2)]
    for holder, step in holders:
        for place in (target.place for target in holder.targets):
            if not place.path and step in t.links(place.root):
                t.stop_following(Link(place.root, step), at)
    sides = [t.select(*it) for it in holders]
    writes = [Write(target.place) for side in sides for target in side.targets]
    places = [write.place for write in writes]
    if any(a.may_hold(b) and len(a.path) < len(b.path) for a in places for b in places):
        raise unsupported(at, "swapping a value with a part of itself")
    release_aliases(t, writes, at)
    old = [t.settle(t.read(side, type_, at)) for side in sides]
    for side, new in zip(sides, reversed(old), strict=True):
        for target in side.targets:
            t.put(target, new, at)
    for write in writes:
        t.note_write(write, at)
    return unit(at)
