"""Turns `because`, `passes` and chains of equations into connectives, matches and checks."""

from __future__ import annotations

from dataclasses import replace

from consequent.ir.expressions import CheckKind, Op
from consequent.lowering.context import Context
from consequent.lowering.nodes import Check, predicate
from consequent.semantics.specs import Because, Equations, EquationStep, Holds, Passes
from consequent.semantics.typed import (
    Block,
    Case,
    Expr,
    Match,
    Member,
    Node,
    Wildcard,
    block,
    boolean,
    unit,
)
from consequent.semantics.types import BOOLEAN


def run(member: Member, context: Context) -> Member:
    return context.rewrite(member, _rule)


def _rule(part: Node) -> Node:
    at = part.origin
    match part:
        case Because(claim=Holds() as lemma):  # the proof comes after the lemma's `require`s
            return replace(lemma, origin=at, value=_after(part.proof, lemma.value))
        case Because():
            return predicate(at, Op.AND, part.proof, part.claim)
        case Passes():
            others = Case(at, Wildcard(at, part.input.type), None, boolean(at, True))
            return Match(at, BOOLEAN, part.input, (*part.cases, others), at)
        case Equations():
            statements = [
                it for step in part.steps for it in (*step.definitions, _check(step, part))
            ]
            statements.append(Check(at, CheckKind.ASSERTION, part.conclusion, outlives=True))
            return block(statements, boolean(at, True) if part.type is BOOLEAN else unit(at))
    return part


def _after(proof: Expr, claim: Expr) -> Expr:
    if isinstance(claim, Block):
        return replace(claim, result=_after(proof, claim.result))
    return predicate(claim.origin, Op.AND, proof, claim)


def _check(step: EquationStep, chain: Equations) -> Node:
    """A step is checked on its own, so afterwards only the ends of the chain are known equal."""
    evidence: Node = step.proof
    if chain.type is BOOLEAN:
        evidence = Check(step.origin, CheckKind.ASSERTION, step.proof, outlives=True)
    condition = block([evidence], step.equality)
    return Check(step.origin, CheckKind.ASSERTION, condition, outlives=False, isolated=True)
