"""Takes the contract out of a draft's body."""

from __future__ import annotations

from dataclasses import dataclass, field

from consequent.ir.expressions import (
    Block,
    Call,
    Check,
    CheckKind,
    Construct,
    Define,
    Expr,
    Let,
    Op,
    Primitive,
    Step,
    Var,
)
from consequent.lowering.captures import Captures
from consequent.semantics.drafts import Draft, Drafts, block, local_number


@dataclass(slots=True)
class Contract:
    body: Expr | None = None
    preconditions: list[Expr] = field(default_factory=list)
    postconditions: list[Expr] = field(default_factory=list)
    measure: list[Expr] = field(default_factory=list)
    results: list[Var] = field(default_factory=list)  # the variables that stand for the result
    holds: Var | None = None
    requires: int = 0  # how many `require`s were read
    is_partial: bool = False  # what could not be read is left out


def split_contract(draft: Draft, drafts: Drafts, captures: Captures) -> Contract:
    """A `require` or `decreases` after a statement stays in the body, where it is refused."""
    contract = Contract()
    if draft.choice is not None:
        contract.results, contract.postconditions = [draft.choice[0]], [draft.choice[1]]
    if draft.body is None:
        return contract
    expr, site = draft.body, None
    steps: list[Step] = []
    is_leading = True
    evaluated = 0  # how many of the steps an earlier precondition has run
    while isinstance(expr, Block):
        result = drafts.specified(expr)
        if result is not None:
            assert isinstance(expr.steps[0], Let)
            if result.index in drafts.held:
                contract.holds = result
            elif is_leading:
                checks = [step.condition for step in expr.steps if isinstance(step, Check)]
                parts = [part for check in checks for part in _conjuncts(check, captures)]
                contract.postconditions[:0] = [block(captures.needed(steps, [p]), p) for p in parts]
            else:
                break
            contract.results.append(result)
            expr = expr.steps[0].value
            continue
        site = expr.site if site is None and expr.steps else site
        for step in expr.steps:
            kind = step.kind if isinstance(step, Check) else None
            if is_leading and isinstance(step, Check) and kind is CheckKind.PRECONDITION:
                contract.requires += 1
                for part in _conjuncts(step.condition, captures):
                    contract.preconditions.append(
                        block(captures.needed(steps, [part], evaluated), part)
                    )
                    evaluated = len(steps)
            elif isinstance(step, Check) and kind is CheckKind.TERMINATION and not contract.measure:
                assert isinstance(step.condition, Construct)
                contract.measure = [
                    block(captures.needed(steps, [m]), m) for m in step.condition.args
                ]
            else:
                steps.append(step)
                is_leading &= _is_definition(step, drafts)
        expr = expr.result
    number = local_number(expr.function) if isinstance(expr, Call) else None
    is_open = is_leading and number is not None and drafts.local[number].is_hole
    if not (is_open or draft.external):
        contract.body = block(steps, expr, site)
    return contract


def _is_definition(step: Step, drafts: Drafts) -> bool:
    if isinstance(step, Let):
        return step.variable.index not in drafts.dropped
    return isinstance(step, Define) or (
        isinstance(step, Check) and step.kind is CheckKind.EXHAUSTIVENESS
    )


def _conjuncts(expr: Expr, captures: Captures) -> list[Expr]:
    """Under a block, the first runs all of its steps, and the others those that they need."""
    if isinstance(expr, Primitive) and expr.op is Op.AND:
        return [part for arg in expr.args for part in _conjuncts(arg, captures)]
    if not isinstance(expr, Block):
        return [expr]
    first, *rest = _conjuncts(expr.result, captures)
    return [block(expr.steps, first), *(block(captures.needed(expr.steps, [p]), p) for p in rest)]
