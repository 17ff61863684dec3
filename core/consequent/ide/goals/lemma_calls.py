"""What the call of a lemma adds to the facts of a goal."""

from __future__ import annotations

from dataclasses import replace

from consequent.ir.expressions import Branch, Call, Cond, Expr, Op, Primitive, walk
from consequent.ir.formulas import TRUE, conjunction, operands
from consequent.ir.inlining import Substitution
from consequent.ir.program import Function, Program, Role

LEMMAS = (Role.LEMMA, Role.FACT, Role.AXIOM)


def is_lemma_call(program: Program, expr: Expr) -> bool:
    return isinstance(expr, Call) and program.functions[expr.function].role in LEMMAS


def statement_of(program: Program, lemma: Function, inside: Substitution) -> Expr | None:
    """What a lemma says, without the conjuncts that are its proof."""
    formula = None if lemma.body is None else inside.inline(lemma.body)
    if formula is None:
        claims = filter(None, map(inside.inline, lemma.claims()))
        formula = conjunction(claims)
    parts = operands(Op.AND, formula)
    stated = conjunction(p for p in parts if not any(is_lemma_call(program, n) for n in walk(p)))
    if stated == TRUE:
        stated = _without_lemmas(program, formula)
    return None if stated == TRUE else stated


def _without_lemmas(program: Program, formula: Expr) -> Expr:
    """For a lemma whose claim stands in the branches of its proof."""
    match formula:
        case Cond():
            branches = (
                Branch(it.test, _without_lemmas(program, it.body)) for it in formula.branches
            )
            last = _without_lemmas(program, formula.otherwise)
            stripped = replace(formula, branches=tuple(branches), otherwise=last)
            return last if all(it.body == last for it in stripped.branches) else stripped
        case Primitive(op=Op.AND):
            return conjunction(_without_lemmas(program, part) for part in formula.args)
    return TRUE if is_lemma_call(program, formula) else formula
