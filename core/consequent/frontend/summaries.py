"""Finds what members do to mutable objects. Those that call one another are solved together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from consequent.lowering.context import Context, Effects
from consequent.lowering.data_types import DataTypes
from consequent.lowering.pipeline import run_passes
from consequent.lowering.state.members import dependencies, summarise
from consequent.lowering.state.summary import Summary
from consequent.records import record
from consequent.semantics.bodies.body import Body
from consequent.semantics.members import check_function
from consequent.semantics.notes import Reference, Rejected
from consequent.semantics.symbols import FunctionSymbol
from consequent.semantics.typed import FunctionDef
from consequent.semantics.types import TooLarge

_GIVEN_UP = (Rejected, TooLarge, RecursionError)  # the member's own check reports why


@record
class Prepared:
    """A function's typed tree, as the `state` pass gets it."""

    context: Context
    function: FunctionDef | None  # None if its check has given up


def prepare(body: Body, data: DataTypes, effects: Effects) -> Prepared:
    assert isinstance(body.symbol, FunctionSymbol)
    context = Context(body, data, effects)
    try:
        typed = check_function(body, body.symbol)
        return Prepared(context, run_passes(typed.tree, context, until="state").functions[0])
    except _GIVEN_UP:
        return Prepared(context, None)


def summary_dependencies(member: Prepared) -> tuple[Reference, ...]:
    try:
        found = () if member.function is None else dependencies(member.context, member.function)
        return tuple(dict.fromkeys(symbol.reference for symbol in found))
    except _GIVEN_UP:
        return ()


def find_summaries(
    members: Sequence[Prepared], others: Effects, is_recursive: bool
) -> dict[Reference, Summary]:
    """Starts from no effects at all, and adds to the summaries until they are stable."""
    group = {it.context.body.symbol.reference: it for it in members}
    found: dict[Reference, Summary] = {}

    def effects(symbol: FunctionSymbol) -> Summary:
        return (
            found.get(symbol.reference, Summary()) if symbol.reference in group else others(symbol)
        )

    steps = {
        reference: partial(summarise, replace(it.context, effects=effects), it.function)
        for reference, it in group.items()
        if it.function is not None
    }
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
