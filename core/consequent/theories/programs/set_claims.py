"""Holding back what callees promise about sets, until something else speaks of such sets.

Contracts about contents stand on most list functions. They are dear, and most goals ignore them.
"""

from __future__ import annotations

from collections.abc import Callable

from consequent.logic.expressions import Expr, walk
from consequent.logic.sorts import Kind, Sort
from consequent.logic.terms import Term
from consequent.theories.context import Context
from consequent.theories.model import Model
from consequent.theories.programs.frames import Frame
from consequent.theories.programs.unfoldings import Need, Unfolding, Unfoldings
from consequent.theories.theory import Theory

# Sets can matter though nothing else names one: a list with some content is not empty.
_DELAY = 2


class SetClaims(Theory):
    def __init__(self, context: Context, unfoldings: Unfoldings) -> None:
        super().__init__(context)
        self._unfoldings = unfoldings
        self._held: dict[Unfolding, set[Sort]] = {}

    def state(self, claim: Expr, frame: Frame, guard: Term, assume: Callable[[], None]) -> None:
        """Calls `assume` now or later."""
        sorts = {frame.sort(n.sort) for n in walk(claim) if n.sort.kind in (Kind.SET, Kind.BAG)}
        if not sorts or self._are_spoken_of(sorts):
            assume()
        else:
            depth = frame.origin.depth + _DELAY
            self._held[self._unfoldings.defer(guard, depth, Need.HINT, assume)] = sorts

    def examine(self, model: Model) -> None:
        for unfolding, sorts in list(self._held.items()):
            if unfolding not in self._unfoldings.pending:
                del self._held[unfolding]
            elif self._are_spoken_of(sorts):
                self._unfoldings.expand(unfolding)

    def _are_spoken_of(self, sorts: set[Sort]) -> bool:
        return any(self.context.by_sort.get(sort) for sort in sorts)
