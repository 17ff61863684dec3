"""How a function starts and ends: its parameters, its result with the outputs, and `ensuring`.

A function that changes some of its parameters returns a tuple of its result and their new values.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

from consequent.lowering.state.places import Argument, Element, Place, Pointer, Root, Write
from consequent.lowering.state.sharing import Region, Share, merged, shared_among
from consequent.lowering.state.store import State, Value
from consequent.lowering.state.summary import CONSTANTS, RESULT, Summary
from consequent.lowering.state.translator import Activation, Jump, Translator
from consequent.semantics.notes import Located, unsupported
from consequent.semantics.specs import Assertion, Ensuring
from consequent.semantics.state import Old, Return
from consequent.semantics.typed import Expr, FieldAccess, New, ValDef, use
from consequent.semantics.types import BOOLEAN, UNIT, TupleType, Type, TypeParam
from consequent.semantics.variables import Variable


def packed_type(result: Type, params: Sequence[Type], outputs: Sequence[int]) -> Type:
    return TupleType((result, *(params[it] for it in outputs))) if outputs else result


@contextmanager
def activated(
    t: Translator,
    type_params: tuple[TypeParam, ...],
    params: tuple[Variable, ...],
    outputs: tuple[int, ...],
    result: Type,
    stand_ins: Mapping[Variable, Variable] | None = None,
) -> Iterator[Activation]:
    """Enters a function. `stand_ins` gives the outer variable that a parameter is passed for."""
    outer, returns = t.activation, t.returns
    with t.aside():
        first_serial, roots, stand_ins = t.next_serial(), {}, stand_ins or {}
        for position, param in enumerate(params):
            if t.is_mutable(param.type) or param in stand_ins:
                roots[position] = t.adopt(param)
                t.point(stand_ins.get(param, param), Pointer.to(roots[position]))
        packed = packed_type(result, [param.type for param in params], outputs)
        t.is_needed |= bool(outputs)
        t.activation = Activation(
            type_params, params, roots, outputs, result, packed, t.state, first_serial
        )
        t.parts.type_params = type_params
        try:
            yield t.activation
        finally:
            t.parts.type_params = outer.type_params
            t.activation, t.returns = outer, returns


def leave(t: Translator, value: Value, at: Located) -> Expr:
    """What the function returns, if it ends here with this value."""
    own = t.activation
    result = t.read(value, own.result, at)
    for root in own.roots.values():
        t.require_current(root, root.origin)
    found = _sharing(t, value, at)
    own.summary = found if own.summary is None else own.summary.join(found)
    if not own.outputs:
        return result
    result = t.settle(result)
    changed = (
        t.current(own.roots[it], at) if it in own.roots else use(own.params[it], at)
        for it in own.outputs
    )
    return New(at, own.packed, (result, *changed))


def _sharing(t: Translator, value: Value, at: Located) -> Summary:
    """What the parameters and the result share at this exit."""
    own = t.activation
    result = t.root(None, own.result, at)
    numbers = {root: it for it, root in own.roots.items()} | {
        result: RESULT,
        t.constants: CONSTANTS,
    }
    with t.aside():
        if isinstance(value, Pointer):
            _share_result(t, Place(result), value)
        shares = t.state.hazards.shares

    def is_kept(root: Root) -> bool:
        return root in numbers or root.serial < own.first_serial

    def numbered(region: Region[Root]) -> Region[int]:
        return Region(Place(numbers[region.place.root], region.place.path), region.only_inside)

    found = []
    starts = [it for it in shares if it.copy.place.root in numbers]
    for share in shared_among(shares, starts, is_kept):
        if share.source.place.root in numbers:
            found.append(Share(numbered(share.copy), numbered(share.source)))
        else:
            own.outer_sources.append(share.source.place)
    place = value.only if isinstance(value, Pointer) else None
    return Summary((), merged((), found), _alias(own, place) if place else None)


def _share_result(t: Translator, copy: Place[Root], value: Pointer) -> None:
    """Notes, part by part, where the objects in the result come from."""
    places = dict.fromkeys(target.place for target in value.targets)
    for place in places:
        links = {} if place.path else t.links(place.root)
        t.add_shares([Share(Region(copy), Region(place))])
        for step, linked in links.items():
            _share_result(t, copy.then(step), linked)


def _alias(own: Activation, place: Place[Root]) -> Place[int] | None:
    """The place as a caller can name it, if it can."""
    position = next((it for it, root in own.roots.items() if root is place.root), None)
    path = list(place.path)
    for depth, step in enumerate(path):
        if isinstance(step, Element) and isinstance(step.key, Variable):
            if step.key not in own.params or own.params.index(step.key) in own.roots:
                return None
            path[depth] = Element(Argument(own.params.index(step.key)))
    return None if position is None else Place(position, tuple(path))


def summary_of(t: Translator, own: Activation, first_write: int) -> Summary:
    """The summary of a function whose body has just been translated."""
    numbers = {root: position for position, root in own.roots.items()}
    writes = (
        Write(Place(numbers[it.place.root], it.place.path), it.is_deep).generalised()
        for it in t.writes[first_write:]
        if it.place.root in numbers
    )
    found = own.summary or Summary()
    return replace(found, writes=tuple(dict.fromkeys(writes)), captures=t.has_captured)


def translate_return(t: Translator, node: Return) -> Value:
    own, at = t.activation, node.origin
    if not own.may_return:
        raise unsupported(at, "`return` in a function literal or a by-name argument")
    value = leave(t, t.evaluate(node.value), at)
    claims = [it for loop, _ in own.loops for it in loop.invariants if it.holds_at_return]
    if claims:
        value = t.settle(value)
    for claim in claims:
        condition = t.specification(claim.condition, "an invariant")
        t.statements.append(Assertion(claim.origin, UNIT, "assert", condition))
    t.returns += 1
    raise Jump(Return(at, node.type, through_loops(t, value)))


def through_loops(t: Translator, value: Expr) -> Expr:
    """What the innermost loop, if there is one, gives when the function returns the value."""
    loops = t.activation.loops
    return loops[-1][1](value) if loops else value


def postcondition(t: Translator, claim: Ensuring, before: State, packed: Expr) -> Expr:
    """The claim's condition, for a function that has returned `packed`."""
    own, at = t.activation, claim.condition.origin

    def run() -> Expr:
        result = FieldAccess(at, own.result, packed, None, 0) if own.outputs else packed
        t.statements.append(ValDef(at, claim.result, result))
        t.enter([claim.result])
        for column, position in enumerate(own.outputs, 1):
            if (root := own.roots.get(position)) is not None:
                part = FieldAccess(at, root.type, packed, None, column)
                t.set_value(root, t.define(part, root.name))
        return t.specification(claim.condition, "a postcondition")

    return t.branch(run, before).code(BOOLEAN)


def translate_old(t: Translator, node: Old) -> Expr:
    """Names that were defined after the function's entry keep their present meaning."""
    now, entry = t.state, t.activation.entry
    then = State({**now.values, **entry.values}, {**now.pointers, **entry.pointers}, now.known)
    with t.aside(then):
        return t.specification(node.value, "`old`")
