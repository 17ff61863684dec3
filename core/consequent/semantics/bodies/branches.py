"""`if`, and the one type that several branches share."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir import sorts
from consequent.ir.expressions import Branch, Cond, Expr
from consequent.ir.sorts import Sort
from consequent.semantics.bodies.body import Body, widening_steps
from consequent.semantics.drafts import site_of, unit
from consequent.semantics.notes import Located
from consequent.syntax import tree


def check_if(body: Body, node: tree.If, hint: Sort | None) -> Expr:
    site = site_of(node)
    if node.otherwise is None:
        hint = sorts.UNIT
    tests, values = [], []
    for branch in node.branches:
        tests.append(body.check(branch.test, sorts.BOOLEAN))
        values.append(body.infer(branch.body, hint))
    values.append(unit(site) if node.otherwise is None else body.infer(node.otherwise, hint))
    places = [*(branch.body for branch in node.branches), node.otherwise or node]
    sort, values = join_branches(body, values, places, hint)
    return Cond(tuple(map(Branch, tests, values)), values[-1], sort, site)


def join_branches(
    body: Body, values: Sequence[Expr], places: Sequence[Located], hint: Sort | None
) -> tuple[Sort, list[Expr]]:
    unknowns = body.unknowns
    if not values:
        return hint or unknowns.fresh(), []
    if hint == sorts.UNIT:
        return sorts.UNIT, [body.discard(value) for value in values]
    sort = values[0].sort
    for value in values[1:]:
        mark = unknowns.mark()
        joined = unknowns.join(sort, value.sort)
        if joined is None:
            unknowns.undo(mark)
            if widening_steps(unknowns.peek(sort), unknowns.peek(value.sort)):
                joined = value.sort
            elif not widening_steps(unknowns.peek(value.sort), unknowns.peek(sort)):
                sort = hint or sort  # blame the branches that are not what was expected
                break
        sort = joined or sort
    return sort, [body.coerce(v, sort, at) for v, at in zip(values, places, strict=True)]
