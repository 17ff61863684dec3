"""Holding back what callees promise about sets, until something else speaks of such sets.

Contracts about contents stand on most list functions. They are dear, and most goals ignore them.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator

from consequent import tuning
from consequent.ir.expressions import Expr, Op, Primitive, walk
from consequent.ir.sorts import Kind, Sort, set_of
from consequent.records import record
from consequent.smt.terms import Term
from consequent.smt.theories.context import Context
from consequent.smt.theories.model import Model
from consequent.smt.theories.programs.frames import Frame
from consequent.smt.theories.programs.unfoldings import Need, Unfolding, Unfoldings
from consequent.smt.theories.theory import Theory


@record
class _Held:
    sorts: set[Sort]
    is_essential: bool


class SetClaims(Theory):
    def __init__(self, context: Context, unfoldings: Unfoldings) -> None:
        super().__init__(context)
        self._unfoldings = unfoldings
        self._held: dict[Unfolding, _Held] = {}
        self._sorts: dict[
            int, set[Sort]
        ] = {}  # by the id of a claim, which the program keeps alive

    def state(self, claim: Expr, frame: Frame, guard: Term, assume: Callable[[], None]) -> None:
        """Calls `assume` now or later."""
        if id(claim) not in self._sorts:
            self._sorts[id(claim)] = set(_set_sorts(claim))
        sorts = set(map(frame.sort, self._sorts[id(claim)]))
        if not sorts or self._are_spoken_of(sorts):
            assume()
        else:
            depth = frame.origin.depth + tuning.SET_CLAIM_DELAY
            unfolding = self._unfoldings.defer(guard, depth, Need.HINT, assume)
            self._held[unfolding] = _Held(sorts, frame.origin.essential)

    def examine(self, model: Model) -> None:
        self.release()

    def release(self) -> None:
        """States those that are due. Inside the fragment, that is all of the obligation's own."""
        waiting, self._held = self._held, {}
        for unfolding, held in waiting.items():
            is_needed = held.is_essential and self.context.is_decidable
            if unfolding not in self._unfoldings.pending:
                continue
            if is_needed or self._are_spoken_of(held.sorts):
                del self._unfoldings.pending[unfolding]
                unfolding.expand()
            else:
                self._held[unfolding] = held
        if not self._held.keys() <= waiting.keys():
            self.release()  # those of the calls in the claims just stated

    def _are_spoken_of(self, sorts: set[Sort]) -> bool:
        return any(self.context.index.by_sort.get(sort) for sort in sorts)


def _set_sorts(claim: Expr) -> Iterator[Sort]:
    for node in walk(claim):
        if node.sort.kind in (Kind.SET, Kind.BAG):
            yield node.sort
        elif isinstance(node, Primitive) and node.op is Op.CONTAINS:
            yield set_of(node.args[1].sort)
