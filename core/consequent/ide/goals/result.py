"""A goal as text and places. Showing it needs no solver."""

from __future__ import annotations

from enum import StrEnum

from consequent.ir.runs import Place
from consequent.records import record


@record
class Fact:
    """A line of Scala, and where it comes from."""

    text: str | None  # None if it is too long to restate, so that the source at `place` must do
    reason: str = ""  # a few words: "required", "induction hypothesis"
    place: Place | None = None


class CaseStatus(StrEnum):
    PROVED = "proved"
    OPEN = "not proved"
    FAILS = "fails"
    UNTRIED = "not tried"


@record
class GoalCase:
    """One way through the branches that a function, or a lemma's claim, ends in."""

    condition: str  # the tests that choose it; empty if it is the only case
    place: Place  # of the expression that it ends in
    known: tuple[Fact, ...]
    claim: Fact
    status: CaseStatus = CaseStatus.UNTRIED


@record
class Attempt:
    """The induction that came nearest to a proof, and the lemmas that were tried for it."""

    induction: str  # "induction on `xs`"; empty if the attempt had none
    case: GoalCase  # that stayed open, after simplification
    proved: tuple[str, ...]  # lemmas that were found on the way
    unproved: tuple[str, ...]  # guesses that passed their tests, but found no proof
