"""Picks among overloads as Scala 3 does: those that apply, and of them the most specific."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeVar

from consequent.semantics.bodies.arguments import assign, check_anyway
from consequent.semantics.bodies.body import Body
from consequent.semantics.bodies.callees import (
    Argument,
    Arguments,
    Callee,
    Suffix,
    TypeArguments,
    result_type,
    with_type_arguments,
)
from consequent.semantics.bodies.calls import Application, observed
from consequent.semantics.bodies.constants import is_adaptable_constant
from consequent.semantics.bodies.operands import Operand, TypedOperand, typed, unwrapped
from consequent.semantics.inheritance import definitions
from consequent.semantics.notes import Located, Rejected, error, unsupported
from consequent.semantics.signatures import Signature
from consequent.semantics.symbols import ClassSymbol
from consequent.semantics.typed import Expr, Invalid, as_enum_case
from consequent.semantics.types import (
    BIG_INT,
    ERROR,
    UNIT,
    FunctionType,
    InferenceVariable,
    Type,
    TypeParam,
    is_any,
    is_open,
    peek,
    show,
    substitute,
    widens,
)
from consequent.syntax import tree

_Item = TypeVar("_Item")


def choose_overload(
    body: Body, callees: Sequence[Callee], suffixes: Sequence[Suffix], hint: Type | None
) -> tuple[Callee, Sequence[Suffix]]:
    """The callee, and the suffixes with those arguments that had to be checked to find it."""
    if len(callees) == 1:
        if suffixes and isinstance(suffixes[0], TypeArguments):
            return with_type_arguments(body, callees[0], suffixes[0]), suffixes[1:]
        return callees[0], suffixes
    if any(isinstance(it, Arguments) and it.using for it in suffixes):
        return _choose(body, callees, suffixes, hint)
    written = [_without_inner_contexts(callee) for callee in callees]
    chosen, rest = _choose(body, written, suffixes, hint)
    whole = next(
        a for a, b in zip(callees, written, strict=True) if b.signature is chosen.signature
    )
    return replace(chosen, signature=whole.signature), rest


def _without_inner_contexts(callee: Callee) -> Callee:
    """The callee without the `using` clauses that a call skips on the way to its arguments."""
    lists = callee.signature.lists
    last = max((index for index, it in enumerate(lists) if not it.using), default=0)
    kept = tuple(it for index, it in enumerate(lists) if index >= last or not it.using)
    if len(kept) == len(lists):
        return callee
    return replace(callee, signature=replace(callee.signature, lists=kept))


def _choose(
    body: Body, callees: Sequence[Callee], suffixes: Sequence[Suffix], hint: Type | None
) -> tuple[Callee, Sequence[Suffix]]:
    name, viable, rest = callees[0].name, list(callees), list(suffixes)
    if any(is_any(param.type) for callee in callees for param in callee.signature.params):
        raise unsupported(name, "choosing between overloads of which one takes `Any`")
    types = rest.pop(0) if rest and isinstance(rest[0], TypeArguments) else None
    if isinstance(types, TypeArguments):
        viable = [c for c in viable if len(c.signature.written_types) == len(types.args)]
        viable = [with_type_arguments(body, callee, types) for callee in viable]
    wanted = peek(hint) if hint is not None else UNIT
    applicable = viable
    if rest and isinstance(rest[0], Arguments):
        if body.observations is not None:
            body.observations.calls += (observed(callee, rest[0]) for callee in callees)
        values = [c for c in viable if not c.signature.lists]
        methods = [c for c in viable if has_shape(c, rest[0])]
        if methods and any(_can_be_applied(body, it.signature.result) for it in values):
            raise unsupported(name, "choosing between a method and a value that takes arguments")
        if not (methods or values) and any(_takes_tuple(it, rest[0]) for it in viable):
            raise unsupported(name, "passing several arguments to an overload as one tuple")
        viable = methods or values
        for index, arguments in enumerate(rest):  # a later list only breaks a tie
            if len(viable) < 2 or not isinstance(arguments, Arguments):
                break
            rest[index] = arguments = checked_arguments(body, arguments)
            tried = [it for it in viable if has_shape(it, arguments, index)]
            applicable, viable = _resolve(body, viable, arguments, index)
            if any(_may_widen(body, it, index) for it in tried if it not in applicable):
                raise unsupported(name, "choosing an overload on a value whose type is inferred")
            if _depends_on_function_literal(applicable, arguments, index):
                raise unsupported(name, "choosing an overload by the body of a function literal")
    elif isinstance(wanted, FunctionType) and all(c.signature.lists for c in viable):
        viable = _resolve(body, viable, _probe(wanted.args[:-1], name), 0)[1]
    else:
        viable = [c for c in viable if not c.signature.lists] or [
            c for c in viable if all(it.implicit or not it.params for it in c.signature.lists)
        ]
    if len(viable) > 1:
        viable = _break_tie(viable)
    if len(viable) == 1:
        if hint is not None and len(applicable) > 1 and len(rest) == len(viable[0].signature.lists):
            _require_result_fits(body, viable[0], applicable, hint)
        return viable[0], rest
    if _has_errors(rest):
        raise Rejected
    check_anyway(body, rest)
    shapes = " or ".join(
        f"({', '.join(show(p.type) for p in c.signature.params)})" for c in viable or callees
    )
    problem = "is ambiguous here: it" if viable else "does not fit these arguments: it"
    raise error(name, f"`{name.text}` {problem} takes {shapes}")


def _can_be_applied(body: Body, type_: Type | None) -> bool:
    """A type that is inferred may be anything."""
    if type_ is None or isinstance(type_, FunctionType):
        return True
    return bool(definitions(body.classes_of(type_), "apply", body.notes))


def _may_widen(body: Body, callee: Callee, index: int) -> bool:
    """Whether a parameter has a type argument of the receiver that Scala may widen to a union."""
    with body.speculate():
        call = Application(body, callee, 0)
        params = callee.signature.lists[index].params
        return call.accepts_receiver() and any(is_open(call.instance(it.type)) for it in params)


def _takes_tuple(callee: Callee, arguments: Arguments) -> bool:
    return len(arguments.args) > 1 and len(callee.signature.lists[0].params) == 1


def _depends_on_function_literal(callees: list[Callee], arguments: Arguments, index: int) -> bool:
    """Whether they differ in what a function, which has not been checked yet, must return."""
    results: dict[int, set[Type]] = {}
    for callee in callees if len(callees) > 1 else ():
        params = callee.signature.lists[index]
        for param, operands in zip(params.params, assign("", params, arguments), strict=True):
            if operands and not isinstance(operands[0], TypedOperand):
                results.setdefault(operands[0].start, set()).update(param.type.args[-1:])
    return any(len(types) > 1 for types in results.values())


def _has_errors(suffixes: Sequence[Suffix]) -> bool:
    lists = (suffix.args for suffix in suffixes if isinstance(suffix, Arguments))
    values = (argument.value for arguments in lists for argument in arguments)
    return any(
        isinstance(value, TypedOperand) and peek(value.expr.type) is ERROR for value in values
    )


def _resolve(
    body: Body, callees: list[Callee], arguments: Arguments, index: int
) -> tuple[list[Callee], list[Callee]]:
    """The applicable callees, and the best of them. Implicit conversions count only if need be."""
    for converts in (False, True):
        found = [c for c in callees if is_applicable(body, c, arguments, converts, index)]
        wrappers = {c.owner for c in found if c.owner is not None and c.owner.is_implicit_class}
        if len(wrappers) > 1:  # a conversion is chosen by its receiver alone
            return found, found
        if found:
            is_as_good = partial(_is_as_specific, body, converts, index)
            return found, most_specific(body, found, is_as_good, lambda callee: callee.owner)
    return [], []


def most_specific(
    body: Body,
    items: Sequence[_Item],
    is_as_specific: Callable[[_Item, _Item], bool],
    owner: Callable[[_Item], ClassSymbol | None],
) -> list[_Item]:
    """The items that no other beats, by its type or by being defined in a subclass."""

    def score(item: _Item, other: _Item) -> int:
        return is_as_specific(item, other) + _is_derived(body, owner(item), owner(other))

    return [
        item
        for item in items
        if not any(it is not item and score(it, item) > score(item, it) for it in items)
    ] or list(items)


def _is_derived(body: Body, first: ClassSymbol | None, second: ClassSymbol | None) -> bool:
    """A companion object counts as its class does."""
    if first is None or second is None or first is second:
        return False
    ancestors = partial(body.names.ancestors, notes=body.notes)
    if second in ancestors(first):
        return True
    theirs = second.with_companions if second.is_object and first.is_object else ()
    return any(it in theirs for own in first.with_companions for it in ancestors(own)[1:])


def _break_tie(callees: list[Callee]) -> list[Callee]:
    """The best of equally specific overloads: a written `apply`, or one without defaults."""
    if len(set(map(_parameter_types, callees))) == 1 and isinstance(
        callees[-1].target, ClassSymbol
    ):
        return callees[:-1]
    plain = [c for c in callees if not any(param.has_default for param in c.signature.params)]
    return plain if len(plain) == 1 else callees


def _parameter_types(callee: Callee) -> tuple[Type, ...]:
    """They are equal for two callees that differ only in the names of their type parameters."""
    own = enumerate(callee.signature.written_types)
    numbered: dict[TypeParam, Type] = {param: TypeParam(str(number)) for number, param in own}
    return tuple(substitute(param.type, numbered) for param in callee.signature.params)


def _require_result_fits(body: Body, chosen: Callee, others: list[Callee], hint: Type) -> None:
    def fits(callee: Callee) -> bool:
        with body.speculate():
            result = Application(body, callee, 0).instance(result_type(body, callee))
            return hint == UNIT or is_compatible(body, Invalid(callee.name, result), hint, True)

    is_known = chosen.signature.result is not None
    if is_known and not fits(chosen) and any(it.signature.result and fits(it) for it in others):
        raise unsupported(chosen.name, "choosing an overload by its result type")


def checked_arguments(body: Body, arguments: Arguments) -> Arguments:
    """The arguments, checked without an expected type; but for functions that need one."""

    def check(argument: Argument) -> Argument:
        inner = unwrapped(argument.value)
        if argument.spread:
            raise unsupported(inner, "passing a sequence with `*` to an overloaded function")
        if isinstance(inner, tree.CaseLambda) or (
            isinstance(inner, tree.Lambda) and not all(param.type for param in inner.params)
        ):
            return argument
        value = body.infer(argument.value)
        body.inexact.require_exact(value.type, argument.value)
        return Argument(typed(value, argument.value), argument.name)

    return replace(arguments, args=tuple(map(check, arguments.args)))


def has_shape(callee: Callee, arguments: Arguments, index: int = 0) -> bool:
    """Whether the number and the names of the arguments suit the parameter list."""
    if index >= len(callee.signature.lists):
        return False
    params = callee.signature.lists[index]
    try:
        assign("", params, arguments)
    except Rejected:
        return False
    return len(arguments.args) <= len(params.params) or params.params[-1].repeated


def is_applicable(
    body: Body, callee: Callee, arguments: Arguments, converts: bool, index: int = 0
) -> bool:
    """Whether the checked arguments fit; with `converts`, also by implicit conversions."""
    if not has_shape(callee, arguments, index):
        return False
    params = callee.signature.lists[index]
    with body.speculate():
        call = Application(body, callee, arguments.start)
        call.accepts_receiver()
        # A bare type parameter takes any values, as Scala can solve it as their union.
        free = [it for it in callee.signature.written_types if not (it.upper or it.lower)]
        return all(
            _accepts(body, call.instance(param.type), operand, converts)
            or (param.type in free and is_open(call.instance(param.type)))
            for param, operands in zip(params.params, assign("", params, arguments), strict=True)
            for operand in operands
        )


def _accepts(body: Body, expected: Type, operand: Operand, converts: bool) -> bool:
    if isinstance(operand, TypedOperand):
        return is_compatible(body, operand.expr, expected, converts)
    inner, wanted = unwrapped(operand), peek(expected)
    if isinstance(inner, tree.Tuple):  # `()`, for a call without arguments
        return body.inference.fits(UNIT, expected)
    if not isinstance(wanted, FunctionType):
        return isinstance(wanted, InferenceVariable)
    if not isinstance(inner, tree.Lambda) or len(inner.params) == len(wanted.args) - 1:
        return True
    return len(wanted.args) == 2 and len(peek(wanted.args[0]).args) == len(inner.params)


def is_compatible(body: Body, value: Expr, expected: Type, converts: bool) -> bool:
    """Whether an overload can take the value. Here no literal is narrowed."""
    if body.inference.fits(value.type, expected):
        return True
    if converts and body.inference.fits(as_enum_case(value).type, expected):
        return True
    wanted = peek(expected)
    if widens(peek(value.type), wanted) and (converts or wanted is not BIG_INT):
        return True
    if converts and wanted is BIG_INT and is_adaptable_constant(value, wanted):
        raise unsupported(value.origin, "converting a constant that is no `Int` to `BigInt`")
    return converts and body.find_conversion(value, expected, value.origin) is not None


def _probe(types: Sequence[Type], at: Located) -> Arguments:
    values = (Argument(typed(Invalid(at, type_), at)) for type_ in types)
    return Arguments(at.start, at.end, tuple(values))


def _is_as_specific(body: Body, converts: bool, index: int, callee: Callee, other: Callee) -> bool:
    """Whether `other` takes all arguments that `callee` takes."""
    repeats = [any(p.repeated for p in it.signature.lists[index].params) for it in (callee, other)]
    if repeats == [True, False]:
        return False
    rigid = {it: TypeParam(f"{it.name} ") for it in callee.signature.written_types}
    with body.speculate():
        own = Application(body, callee, 0)
        own.accepts_receiver()
        params = callee.signature.lists[index].params
        types = [own.instance(substitute(param.type, rigid)) for param in params]
        return is_applicable(body, other, _probe(types, callee.name), converts, index)


def takes_all(body: Body, general: Signature, taken: Type, specific: Type) -> bool:
    """Whether a `specific` is a `taken`, for some arguments of the type parameters of `general`."""
    fresh: dict[TypeParam, Type] = {param: InferenceVariable() for param in general.type_params}
    with body.speculate():
        return body.inference.fits(specific, substitute(taken, fresh))
