"""Finds what members do to mutable objects. Those that call one another are solved together."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from consequent.lowering.context import Context, Effects
from consequent.lowering.data_types import DataTypes
from consequent.lowering.pipeline import run_passes
from consequent.lowering.state.members import dependencies, summarise
from consequent.lowering.state.summary import Summary
from consequent.semantics.bodies.body import Body
from consequent.semantics.members import check_function
from consequent.semantics.notes import Reference, Rejected
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.typed import FunctionDef
from consequent.semantics.types import TooLarge

_GIVEN_UP = (Rejected, TooLarge, RecursionError)  # the member's own check reports why


def _prepared(body: Body, data: DataTypes, effects: Effects) -> tuple[Context, FunctionDef]:
    assert isinstance(body.symbol, FunctionSymbol)
    context, typed = Context(body, data, effects), check_function(body, body.symbol)
    return context, run_passes(typed.tree, context, until="state").functions[0]


def summary_dependencies(body: Body, data: DataTypes, effects: Effects) -> tuple[Reference, ...]:
    try:
        found = dependencies(*_prepared(body, data, effects))
        return tuple(dict.fromkeys(symbol.reference for symbol in found))
    except _GIVEN_UP:
        return ()


def find_summaries(
    bodies: Sequence[Body], data: DataTypes, others: Effects, is_recursive: bool
) -> dict[Reference, Summary]:
    """Starts from no effects at all, and adds to the summaries until they are stable."""
    group = {body.symbol.reference for body in bodies}
    found: dict[Reference, Summary] = {}

    def effects(symbol: FunctionSymbol) -> Summary:
        return (
            found.get(symbol.reference, Summary()) if symbol.reference in group else others(symbol)
        )

    steps: dict[Reference, Callable[[], Summary]] = {}
    for body in bodies:
        try:
            steps[body.symbol.reference] = partial(summarise, *_prepared(body, data, effects))
        except _GIVEN_UP:
            continue
    while True:
        before = dict(found)
        for reference, step in steps.items():
            try:
                own = step()
            except _GIVEN_UP:
                continue
            own = replace(own, hides_body=own.hides_body or is_recursive)
            found[reference] = found[reference].join(own) if reference in found else own
        if found == before or not is_recursive:
            return found
