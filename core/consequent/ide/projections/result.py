"""What projecting an obligation gives. Showing it needs no solver."""

from __future__ import annotations

from consequent.ide.reasons.result import Reason
from consequent.records import record


@record
class Projections:
    """The two sides of a proved obligation, each projected onto the sets that they share."""

    list_side: str
    set_side: str
    list_side_exact: bool
    set_side_exact: bool
    conflict: str  # why the two cannot hold together
    case: str = ""  # the way through the body that they are for, if there are several
    reason: Reason | None = None  # the same conflict, in Scala
