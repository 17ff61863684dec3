"""Whether a query is inside the decidable fragment."""

from __future__ import annotations

from consequent.ir.runs import Place
from consequent.smt.terms import Term
from consequent.vcgen.outcome import Outside


class Classification:
    """The reason why a query is outside, for its report. Strategies ask `Context.is_decidable`."""

    def __init__(self) -> None:
        self.outside: Outside | None = None
        self.places: dict[Term, Place] = {}  # where the source first computes a term

    def leave(self, where: Place | Term, reason: str) -> None:
        """The first reason stands. A term that the source does not compute gives none."""
        place = self.places.get(where) if isinstance(where, Term) else where
        if self.outside is None and place is not None:
            self.outside = Outside(place, reason)
