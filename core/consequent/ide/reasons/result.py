"""Why an obligation holds, as text. Showing it needs no solver."""

from __future__ import annotations

from consequent.ide.goals.result import Fact
from consequent.records import record

NEEDED_TO_FAIL = "a failure would need this"
KNOWN = "known here"
ELIDED = "…"  # for a term of the solver's own, which Scala cannot say


@record
class Reason:
    """The heart of a proof: some lines of Scala, and a sentence on why they settle it."""

    facts: tuple[Fact, ...]
    conclusion: str
    case: str = ""  # the way through the body that it is for, if there are several

    @property
    def is_legible(self) -> bool:
        return not any(fact.text is None or ELIDED in fact.text for fact in self.facts)
