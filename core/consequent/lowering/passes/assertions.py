"""Turns `require`, `assert`, `check`, `decreases` and `error` into checks."""

from __future__ import annotations

from dataclasses import replace

from consequent.ir.expressions import CheckKind
from consequent.lowering.context import Context
from consequent.lowering.nodes import Check, Fail, conjuncts, spliced
from consequent.semantics.specs import Assertion, Decreases, Forall, Unreachable
from consequent.semantics.typed import Block, Lambda, Member, Node, tuple_of


def run(member: Member, context: Context) -> Member:
    return context.rewrite(member, _rule)


def _rule(part: Node) -> Node:
    at = part.origin
    match part:
        case Assertion(form="require"):
            return spliced(at, [Check(at, CheckKind.PRECONDITION, part.condition, outlives=True)])
        case Assertion(form=form):
            claims = conjuncts(part.condition)
            return spliced(
                at, [Check(at, CheckKind.ASSERTION, it, form == "check") for it in claims]
            )
        case Decreases():
            measure = tuple_of(at, part.measure)
            return spliced(at, [Check(at, CheckKind.TERMINATION, measure, outlives=True)])
        case Unreachable():
            return Fail(at, part.type, CheckKind.ASSERTION)
        case Lambda(body=Block() as body) | Forall(body=Block() as body):
            statements = tuple(map(_asserted, body.statements))
            return replace(part, body=replace(body, statements=statements))
    return part


def _asserted(statement: Node) -> Node:
    """No caller of a function value sees its `require`, so that is an assertion."""
    if isinstance(statement, Check) and statement.kind is CheckKind.PRECONDITION:
        return replace(statement, kind=CheckKind.ASSERTION, outlives=False)
    return statement
