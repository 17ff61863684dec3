"""Translates a whole member, and finds its summary."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from consequent.lowering.context import Context
from consequent.lowering.overrides import Implementation, Unseen, implementations, is_dispatched
from consequent.lowering.passes.closures import free_variables
from consequent.lowering.state import accessors, calls
from consequent.lowering.state.expressions import ExpressionTranslator
from consequent.lowering.state.functions import is_open, translate_function
from consequent.lowering.state.instances import is_stored
from consequent.lowering.state.parts import Parts
from consequent.lowering.state.sharing import Share, merged
from consequent.lowering.state.summary import CONSTANTS, RESULT, Summary, changing, sharing
from consequent.lowering.state.translator import LocalFacts
from consequent.records import record
from consequent.semantics import state
from consequent.semantics.bodies.definitions import ROLES
from consequent.semantics.notes import Rejected, error, unsupported
from consequent.semantics.symbols import Field, FunctionSymbol
from consequent.semantics.traversal import walk
from consequent.semantics.typed import (
    Call,
    Expr,
    FieldAccess,
    FunctionDef,
    Invalid,
    LocalDef,
    Node,
    ValDef,
)
from consequent.syntax import tree
from consequent.syntax.inspection import annotated

_STATE_NODES = (state.Assign, state.While, state.Return, state.Snapshot, state.Swap)


def is_stateful(node: Node) -> bool:
    return isinstance(node, _STATE_NODES) or (isinstance(node, ValDef) and node.variable.is_var)


@record
class Translation:
    """A function as pure code, with its effects and what had to be refused."""

    function: FunctionDef
    summary: Summary  # of the body itself
    refusals: list[Rejected]


def translate(context: Context, function: FunctionDef, summary: Summary) -> Translation:
    """The function as callers that know `summary` expect it. One without effects is kept."""
    nodes = walk(function)
    facts = LocalFacts(free_variables([it for it in nodes if isinstance(it, LocalDef)]))
    for key, free in facts.free.items():  # a contract must hold for any value of a `var`
        facts.passed[key] = tuple(it for it in free if it.is_var)
    while True:
        t, assumed = ExpressionTranslator(context, facts), dict(facts.summaries)
        pure, _, found = translate_function(t, function, summary)
        for capture in dict.fromkeys(t.outdated_captures):
            assert isinstance(capture.function, LocalDef)
            passed = facts.passed.get(capture.function.identity, ())
            facts.passed[capture.function.identity] = tuple(
                dict.fromkeys((*passed, capture.variable))
            )
        if t.outdated_captures:
            facts.summaries.clear()
        elif assumed == facts.summaries:
            break
    is_needed = t.is_needed or bool(t.writes) or any(map(is_stateful, nodes))
    return Translation(pure if is_needed or t.refusals else function, found, t.refusals)


def summarise(context: Context, function: FunctionDef) -> Summary:
    """The summary of the member being checked, given those of its `dependencies`."""
    symbol = context.body.symbol
    assert isinstance(symbol, FunctionSymbol)
    is_read = not any(isinstance(it, Invalid) for it in walk(function))
    if "extern" in function.annotations or is_open(function.body):
        found = _unknown(context, symbol, function)
        if function.body is not None and not is_open(function.body):
            shares = _hidden_shares(context, function, is_read, found.outputs)
            found = replace(found, shares=shares)
    elif function.body is None:
        found = Summary()
        if Unseen.OVERRIDE in implementations(context, symbol, symbol.name).values():
            found = Summary() if is_stored(symbol) else _unknown(context, symbol, function)
            # If its class has no state, what it gives twice may be one object all the same.
            kept = [] if context.is_mutable(function.params[0].type) else [CONSTANTS]
            found = replace(found, shares=sharing(RESULT, [*range(len(function.params)), *kept]))
    else:
        translation = translate(context, function, Summary())
        found = replace(translation.summary, hides_body="opaque" in function.annotations)
        if translation.refusals or not is_read:
            found = found.join(_unknown(context, symbol, function))
        elif not found.writes and not _reads_state(context, function, lambda _: False):
            found = replace(found, ignores_state=not _overrides(context, symbol))
    if _is_value(symbol) and not symbol.is_abstract:
        found = Summary(shares=sharing(RESULT, [CONSTANTS, *range(len(function.params))]))
    for other in _overrides(context, symbol):
        if isinstance(other, FunctionSymbol):
            found = found.join(context.summary(other))
        elif isinstance(other, Field):
            found = found.join(Summary(shares=sharing(RESULT, [0])))
        # An unseen override is taken to change no more than the definitions that we see.
        found = replace(found, alias=None, hides_body=found.hides_body or other is Unseen.OVERRIDE)
    writes = (it for it in found.writes if context.is_mutable(function.params[it.place.root].type))
    return replace(found, writes=tuple(writes))


def _hidden_shares(
    context: Context, function: FunctionDef, is_read: bool, changed: tuple[int, ...]
) -> tuple[Share[int], ...]:
    """What an `@extern` function shares. No contract can say that, so its body has to."""
    if is_read and not (translation := translate(context, function, Summary())).refusals:
        return translation.summary.shares
    mutable = [i for i, it in enumerate(function.params) if context.is_mutable(it.type)]
    shares = sharing(RESULT, mutable if context.is_mutable(function.result) else ())
    if is_read:  # only a statement's aliases were beyond us; the others show what is stored
        return merged(shares, translation.summary.shares)
    for holder in changed:
        if Parts(context).holds_mutable(function.params[holder].type):
            shares += sharing(holder, (it for it in mutable if it != holder), only_inside=True)
    return shares


def _is_value(symbol: FunctionSymbol) -> bool:
    """Whether it is computed only once: a `val`, or a `given` without parameters."""
    node = symbol.member.node
    if isinstance(node, tree.FunctionDef) and "given" in symbol.modifiers.words:
        return not node.param_lists and not node.type_params
    return isinstance(node, tree.ValDef)


def _unknown(context: Context, symbol: FunctionSymbol, function: FunctionDef) -> Summary:
    """Code that we cannot see may change every mutable parameter that is not `@pure`."""
    signature = context.body.signatures.of(symbol, symbol.name, context.notes)
    first = len(function.params) - len(signature.params)
    pure = {
        position
        for position, param in enumerate(signature.params, first)
        if param.node is not None and annotated(param.node.modifiers, "pure")
    }
    mutable = (i for i, it in enumerate(function.params) if context.is_mutable(it.type))
    changed = [] if "pure" in function.annotations else [it for it in mutable if it not in pure]
    return Summary(changing(changed), hides_body=True)


def _overrides(context: Context, symbol: FunctionSymbol) -> list[Implementation]:
    if not is_dispatched(context, symbol, symbol.name):
        return []
    found = implementations(context, symbol, symbol.name).values()
    return [it for it in dict.fromkeys(found) if it is not symbol]


def dependencies(context: Context, function: FunctionDef) -> Iterator[FunctionSymbol]:
    """The members whose summaries that of this one is made from."""
    symbol = context.body.symbol
    assert isinstance(symbol, FunctionSymbol)
    yield from (it for it in _overrides(context, symbol) if isinstance(it, FunctionSymbol))
    for node in walk(function):
        if isinstance(node, state.Assign) and isinstance(getter := node.target, Call):
            assert isinstance(getter.target, FunctionSymbol)
            members = implementations(context, getter.target, node.origin).values()
            yield from filter(None, (accessors.setter_of(context, it) for it in members))
        elif isinstance(node, Call) and calls.needs_summary(context, node):
            assert isinstance(node.target, FunctionSymbol)
            yield node.target


def check_member(context: Context, function: FunctionDef, own: Summary) -> None:
    """Refuses a member whose effects its kind or its annotations rule out."""
    symbol, at = context.body.symbol, function.name_origin
    if not isinstance(symbol, FunctionSymbol) or function.identity != symbol.key:
        if own.writes or (
            own.shares and any(it.source.place.root == CONSTANTS for it in own.shares)
        ):
            raise unsupported(at, "a default argument that changes or shares a mutable value")
        return
    if _is_value(symbol) and _reads_state(
        context, function, lambda callee: context.effects(callee).ignores_state
    ):
        raise unsupported(at, "a `val` that is computed from a part of its class that can change")
    if not own.writes or "extern" in function.annotations:
        return
    changed = function.params[own.outputs[0]].name
    if "pure" in function.annotations:
        raise error(at, f"`{function.name}` is `@pure`, but changes `{changed}`")
    if symbol.is_statement or not function.annotations.isdisjoint((*ROLES, "invariant", "law")):
        raise unsupported(at, f"changing `{changed}` in an invariant, a law or an axiom")
    for parent in context.body.inheritance.overridden(symbol, at, context.notes):
        if isinstance(parent, FunctionSymbol):
            signature = context.body.signatures.of(parent, at, context.notes)
            types = [signature.receiver, *(param.held for param in signature.params)]
            if annotated(parent.modifiers, "pure"):
                raise error(
                    at, f"`{function.name}` overrides a `@pure` method, but changes `{changed}`"
                )
            if not all(
                (it := types[position]) and context.is_mutable(it) for position in own.outputs
            ):
                raise unsupported(at, "changing a value whose type in the parent is not `@mutable`")


def _reads_state(
    context: Context, function: FunctionDef, ignores_state: Callable[[FunctionSymbol], bool]
) -> bool:
    """The core language computes a member `val` where it is read, which may be after a change."""

    def reads(node: Node) -> bool:
        if isinstance(node, FieldAccess) and node.owner is not None:
            return "var" in node.owner.fields[node.position].modifiers.words
        if isinstance(node, state.Snapshot):
            return context.is_mutable(node.type)
        args: tuple[Expr, ...] = getattr(node, "args", ())  # those of a call or an operation
        if not any(context.is_mutable(it.type) for it in args):
            return False
        if isinstance(node, Call) and isinstance(node.target, FunctionSymbol):
            is_length = node.target.name.text in ("length", "size") and context.body.is_library(
                node.target
            )
            is_value = (
                isinstance(node.target.member.node, tree.ValDef)
                and "var" not in node.target.modifiers.words
            )
            if is_length or is_value:
                return False
            # Neither generic code nor an intrinsic shows in its body what it reads.
            is_hidden = any(map(context.is_mutable, node.type_args))
            return (
                is_hidden or context.body.is_library(node.target) or not ignores_state(node.target)
            )
        return True

    has_state = any(context.is_mutable(it.type) for it in function.params)
    return has_state and any(map(reads, walk(function)))
