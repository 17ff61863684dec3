"""The formulas behind a goal's facts, and what they say of the shapes of values."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from consequent.ir.expressions import Expr, Is, Op, Primitive, Select, walk
from consequent.ir.runs import Place
from consequent.ir.sorts import CONS
from consequent.records import record


@record
class Known:
    """Without a formula, the source at `place` must do."""

    formula: Expr | None
    reason: str
    place: Place | None = None


@record
class Part:
    """A field of a value, or the head or tail of a list."""

    whole: Expr
    constructor: str
    position: int


def part_of(value: Expr) -> Part | None:
    match value:
        case Select():
            return Part(value.target, value.constructor, value.field)
        case Primitive(op=Op.HEAD | Op.TAIL, args=(whole,)):
            return Part(whole, CONS, int(value.op is Op.TAIL))
    return None


def shape_tested(formula: Expr) -> tuple[Expr, str] | None:
    """The value and its constructor, if that is what the formula says."""
    match formula:
        case Is():
            return formula.target, formula.constructor
        case Primitive(op=Op.NOT, args=(Primitive(op=Op.IS_EMPTY, args=(whole,)),)):
            return whole, CONS
    return None


def without_history(
    known: Sequence[Known], claim: Expr | None, outdated: Collection[Expr]
) -> list[Known]:
    """Leaves out the definitions of those `outdated` values that nothing else mentions."""

    def defined_by(fact: Known) -> Expr | None:
        match fact:
            case Known(Primitive(op=Op.EQUALS, args=(variable, _)), "") if variable in outdated:
                return variable
        return None

    others = [it.formula for it in known if defined_by(it) is None]
    mentioned, kept = set(walk(*filter(None, [claim, *others]))), []
    for fact in reversed(known):
        if defined_by(fact) is None:
            kept.append(fact)
        elif fact.formula is not None and defined_by(fact) in mentioned:
            kept.append(fact)
            mentioned.update(walk(fact.formula))
    return kept[::-1]
