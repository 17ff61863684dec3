"""Building a model's values, such that what differs in the model differs in fact."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence

from consequent import tuning
from consequent.ir.sorts import Kind, Sort
from consequent.ir.values import Value
from consequent.smt.terms import INTEGER_KINDS, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues, Unbuildable
from consequent.smt.theories.theory import Theory

_NEVER_COLLIDE = INTEGER_KINDS | {Kind.BOOLEAN, Kind.VARIABLE, Kind.FUNCTION}


def build_values(
    context: Context, theories: Sequence[Theory], model: Model, wanted: Sequence[Term]
) -> ModelValues | None:
    """None if there are no such values. Then lemmas have been added, if any would help."""
    banned: defaultdict[Sort, set[Value]] = defaultdict(set)
    for _ in range(tuning.MODEL_BUILDING_TRIES):
        values = ModelValues(context, model, banned)
        for theory in theories:
            theory.build(values)
        try:
            for term in (*values.doubtful, *wanted):
                values.of(term)
            collisions = list(_collisions(context, values))
            if _ban_clashes(context, values, banned):
                continue
        except Unbuildable:
            return None
        for left, right in collisions:
            for theory in theories:
                theory.separate(left, right)
        return None if collisions else values
    return None


def _compared(context: Context, model: Model, sort: Sort) -> Iterator[Term]:
    """The equations that matter by being false."""
    return (
        e for e in context.index.equations[sort] if e in context.index.denied and not model.holds(e)
    )


def _collisions(context: Context, values: ModelValues) -> Iterator[tuple[Term, Term]]:
    model = values.model
    for sort in list(context.index.by_sort):
        if sort.kind in _NEVER_COLLIDE:
            continue
        owners: dict[Value, Term] = {}
        for term, *_ in model.classes(context.index.whole_values[sort]).values():
            owner = owners.setdefault(values.of(term), term)
            if owner is not term:
                yield owner, term
        for equation in _compared(context, model, sort):
            left, right = equation.args
            if values.of(left) == values.of(right):
                yield left, right


def _ban_clashes(
    context: Context, values: ModelValues, banned: defaultdict[Sort, set[Value]]
) -> bool:
    """Whether a fresh value turned out to be that of another class."""
    model, has_clashed = values.model, False
    for sort, handed_out in list(values.handed_out.items()):
        if sort.kind in _NEVER_COLLIDE:
            continue
        rivals = list(values.rivals[sort])
        if any(owner is not None for owner in handed_out.values()):
            rivals += context.index.whole_values[sort]
            rivals += [side for e in _compared(context, model, sort) for side in e.args]
        built = {(values.of(term), model.key(term)) for term in rivals}
        taken = {
            value for value, key in built if value not in handed_out or handed_out[value] != key
        }
        if not taken.isdisjoint(handed_out):
            banned[sort] |= taken
            has_clashed = True
    return has_clashed
