"""What has been stated since Z3 was last asked."""

from __future__ import annotations

from dataclasses import field

from consequent.records import record
from consequent.smt.terms import Term


@record(frozen=False)
class LemmaGroup:
    """Lemmas that can be withdrawn when better ones replace them."""

    lemmas: list[Term] = field(default_factory=list)
    retired: bool = False


@record(frozen=False)
class Agenda:
    """The context fills it, and the query empties it."""

    lemmas: list[Term] = field(default_factory=list)
    groups: list[LemmaGroup] = field(default_factory=list)
    watched: list[Term] = field(default_factory=list)  # terms that are in no lemma

    def __bool__(self) -> bool:
        return bool(self.lemmas or self.groups or self.watched)
