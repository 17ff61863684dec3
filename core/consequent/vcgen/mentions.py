"""The names that occur in a definition."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from consequent.ir.definitions import once_per_definition
from consequent.ir.expressions import Block, Call, Define, Expr, Forall, Unfold, walk
from consequent.ir.program import DataType, Function
from consequent.ir.references import sorts_within
from consequent.ir.sorts import Kind, Sort
from consequent.records import record


class Name(NamedTuple):
    """The name of a function or of a data type. The two kinds can have the same text."""

    text: str
    is_type: bool = False


@record
class Mentions:
    """What occurs in a definition, or in a part of one."""

    names: tuple[Name, ...] = ()  # sorted
    # The functions whose bodies it shows even if they are opaque: its parent, and what it unfolds.
    revealed: frozenset[str] = frozenset()
    quantifies_over_types: bool = False  # it has a `forall` over a type with a type parameter in it


@once_per_definition
def mentions(definition: Function | DataType) -> Mentions:
    if isinstance(definition, Function):
        return _in_function(definition, definition.expressions())
    cases = definition.constructors
    fields = [field for case in cases for field in case.fields]
    return Mentions(_names([case.invariant for case in cases], fields))


def contract_mentions(function: Function) -> Mentions:
    """What occurs in a function's signature and contract."""
    return _in_function(function, (*function.preconditions, *function.postconditions))


def _in_function(function: Function, roots: tuple[Expr, ...]) -> Mentions:
    functions = [function.parent]
    revealed = set(filter(None, functions))
    sorts = [variable.sort for variable in (*function.params, function.result)]
    ranges: list[Sort] = []
    for node in walk(*roots):
        sorts.append(node.sort)
        if isinstance(node, Call):
            functions.append(node.function)
            sorts.extend(node.type_args)
        elif isinstance(node, Block):
            for step in node.steps:
                if isinstance(step, Define):
                    functions.append(step.function)
                elif isinstance(step, Unfold):
                    revealed.add(step.call.function)
        elif isinstance(node, Forall):
            ranges.extend(param.sort for param in node.params)
    over_types = any(sort.kind is Kind.VARIABLE for sort in sorts_within(ranges))
    return Mentions(_names(functions, sorts + ranges), frozenset(revealed), over_types)


def _names(functions: Iterable[str | None], sorts: Iterable[Sort]) -> tuple[Name, ...]:
    names = {Name(name) for name in functions if name is not None}
    names.update(Name(it.name, is_type=True) for it in sorts_within(sorts) if it.kind is Kind.DATA)
    return tuple(sorted(names))
