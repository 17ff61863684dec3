"""Values that use each rule of a fold as often as a model says."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice

from consequent.interpreter.enumeration import values_of
from consequent.ir.budget import Budget
from consequent.ir.program import Program
from consequent.ir.sorts import BIG_INT, BOOLEAN, Kind, Sort
from consequent.ir.values import Data, ListValue, Value
from consequent.records import record
from consequent.smt.theories.folds.cases import Representative, constructors_of
from consequent.smt.theories.folds.ranges import Rule


@record
class Use:
    """A rule, how often it is used, and what each summed field comes to over those uses."""

    rule: Rule
    times: int
    totals: Mapping[int, int]


def assemble(
    program: Program, sort: Sort, uses: Sequence[Use], args: Mapping[int, Value], budget: Budget
) -> Iterator[Value]:
    """Each has its nodes in another order, and other values in the fields that do not matter.

    `args` has the fold's other arguments by position.
    """
    sorts = dict(constructors_of(program, sort))

    def node(use: Use, is_first: bool, children: list[Value], fillers: list[Value]) -> Value:
        budget.spend(4)
        fields = dict(enumerate(fillers))
        fields.update(zip(use.rule.children, children, strict=True))
        fields.update({field: total if is_first else 0 for field, total in use.totals.items()})
        for it in use.rule.tested:
            fields[it.field] = _represented(
                program, it, sorts[use.rule.constructor][it.field], args
            )
        if sort.kind is not Kind.LIST:
            return Data(use.rule.constructor, tuple(fields.values()))
        rest = fields.get(1, ListValue())
        assert isinstance(rest, ListValue)
        return rest.cons(fields[0]) if fields else rest

    for variant in count():
        fillers = {
            name: [[*islice(values_of(program, field), variant + 1)][-1] for field in fields]
            for name, fields in sorts.items()
        }
        nodes = [(use, n == 0) for use in uses for n in range(use.times)]
        leaves = [it for it in nodes if not it[0].rule.children]
        inner = [it for it in nodes if it[0].rule.children]
        turn = variant % max(len(inner), 1)
        built: list[Value] = []
        for use, is_first in (*leaves, *inner[turn:], *inner[:turn]):
            children = [built.pop() for _ in use.rule.children]
            built.append(node(use, is_first, children, fillers[use.rule.constructor]))
        yield built[0]


def _represented(
    program: Program, tested: Representative, sort: Sort, args: Mapping[int, Value]
) -> Value:
    if tested.parameter is None:
        return bool(tested.offset) if sort == BOOLEAN else tested.offset
    anchor = args[tested.parameter]
    if sort == BIG_INT and isinstance(anchor, int):
        return anchor + tested.offset
    others = (value for value in values_of(program, sort) if value != anchor)
    return next(others, anchor) if tested.offset else anchor
