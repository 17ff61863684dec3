"""Frame conditions: what some writes leave as it is, such as the length of an array.

A caller that cannot look into a loop or a recursion needs to be told. They are proved like any
other contract.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from consequent.ir.expressions import Op
from consequent.lowering.nodes import Primitive, SameValue, predicate
from consequent.lowering.state.parts import is_array
from consequent.lowering.state.places import Content, Element, Field, Place, Step, Write
from consequent.lowering.state.store import Store
from consequent.semantics.notes import Located
from consequent.semantics.specs import Forall
from consequent.semantics.typed import Expr, Literal, use
from consequent.semantics.types import BOOLEAN, INT, ClassType, TupleType, Type, peek
from consequent.semantics.variables import Variable

Writes = Sequence[Write[int]]  # to one object, so their roots do not matter


def writes_inside(writes: Writes, step: Step) -> list[Write[int]]:
    """The writes that change the object at this step, as seen from there."""
    found = []
    for write in writes:
        path = write.place.path
        if path[:1] == (step,) and (path[1:] or write.is_deep):
            found.append(Write(Place(0, path[1:]), write.is_deep))
        elif not path:
            found.append(write)
    return found


def may_replace(store: Store, writes: Writes, step: Step) -> bool:
    return store.parts.is_assignable(step) and any(
        not it.place.path or (it.place.path == (step,) and not it.is_deep) for it in writes
    )


def frame(
    store: Store, before: Expr, after: Expr, writes: Writes, is_var: bool, at: Located
) -> list[Expr]:
    """What `before` and `after` have in common, if only these writes lie between them."""
    if is_var and may_replace(store, writes, Content()):
        return []
    inner = writes_inside(writes, Content()) if is_var else writes
    return list(_frame(store, before, after, inner, at, ()))


def _frame(
    store: Store, before: Expr, after: Expr, writes: Writes, at: Located, around: tuple[Type, ...]
) -> Iterator[Expr]:
    context, type_ = store.context, peek(before.type)
    is_same = not writes or not store.is_mutable(type_)
    if is_same and not context.data.holds_functions(context.sort(type_, at), context.notes):
        yield SameValue(at, BOOLEAN, Op.EQUALS, (after, before))
    elif is_array(type_):
        yield predicate(at, Op.EQUALS, _length(after, at), _length(before, at))
        if is_array(type_.args[0]) and not may_replace(store, writes, Element()):
            yield _same_rows(store, before, after, at)
    elif type_ not in around:
        for step in _fields(store, type_):
            if not may_replace(store, writes, step):
                old, new = (store.parts.read(it, step, at) for it in (before, after))
                yield from _frame(
                    store, old, new, writes_inside(writes, step), at, (*around, type_)
                )


def _same_rows(store: Store, before: Expr, after: Expr, at: Located) -> Expr:
    """The claim that each row of an array of arrays keeps its length."""
    index = Variable("row", INT, at)
    rows = (store.parts.read(it, Element(index), at) for it in (after, before))
    is_inside = predicate(
        at,
        Op.AND,
        predicate(at, Op.AT_MOST, Literal(at, INT, 0), use(index)),
        predicate(at, Op.LESS, use(index), _length(before, at)),
    )
    is_same = predicate(at, Op.EQUALS, *(_length(it, at) for it in rows))
    return Forall(at, BOOLEAN, (index,), predicate(at, Op.IMPLIES, is_inside, is_same))


def _length(array: Expr, at: Located) -> Expr:
    return Primitive(at, INT, Op.ARRAY_LENGTH, (array,))


def _fields(store: Store, type_: Type) -> list[Field]:
    """The fields that every value of the type has."""
    if isinstance(type_, TupleType):
        return [Field(None, position) for position in range(len(type_.args))]
    if not isinstance(type_, ClassType):
        return []
    symbol = store.context.body.hierarchy.symbol_of(type_)
    if not symbol.is_concrete or store.context.body.is_library(symbol):
        return []
    return [Field(symbol.reference, position) for position in range(len(symbol.fields))]
