"""What every theory implements."""

from __future__ import annotations

from collections.abc import Callable, Collection
from typing import Any, TypeVar

from consequent.ir.sorts import Kind
from consequent.smt.terms import Operator, Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.model_values import ModelValues

_Notice = TypeVar("_Notice", bound=Callable[[Any, Term], None])


def sees(*heads: Operator, kinds: Collection[Kind] = ()) -> Callable[[_Notice], _Notice]:
    """Has a `notice` called only for terms with one of these heads, or a sort of these kinds."""

    def mark(notice: _Notice) -> _Notice:
        vars(notice).update(heads=frozenset(heads), kinds=frozenset(kinds))
        return notice

    return mark


class Theory:
    """Gives meaning to some heads of terms, by lemmas and by building values.

    Every lemma must be valid: true of the real values, for some choice of the fresh variables.
    A theory is complete if it has finitely many lemmas for a query, and its values fit every
    model to which it has no more to add. The methods are called in the order below. Terms in
    new lemmas are noticed between rounds, so a model always knows the terms noticed so far.
    """

    def __init__(self, context: Context) -> None:
        self.context = context
        self.terms = context.terms

    @sees()
    def notice(self, term: Term) -> None:
        """Sees each term once, after its arguments, and adds its cheap lemmas.

        Connectives, comparisons of integers, sums and constants are skipped. So are the terms that
        its `@sees` leaves out, if it has one: most terms concern few theories.
        """

    def classify(self) -> None:
        """Before solving: calls `context.leave_fragment` for what it cannot decide."""

    def examine(self, model: Model) -> None:
        """Adds lemmas that the model breaks. Other theories may not be content with it yet."""

    def realize(self, model: Model) -> bool:
        """Plans values, once no theory has found fault; or adds lemmas, and returns False."""
        return True

    def build(self, values: ModelValues) -> None:
        """Defines the planned values. A later theory's definition replaces an earlier one's."""

    def separate(self, left: Term, right: Term) -> None:
        """These differ in the model, yet got one value: adds the lemma that tells them apart."""
