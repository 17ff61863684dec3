"""One thing to decide, with all that its verdict depends on."""

from __future__ import annotations

from consequent.ir.program import Program
from consequent.ir.runs import Target
from consequent.records import record


@record
class Obligation:
    """The claim that no run fails at `target` before it fails anywhere else.

    So all that is evaluated before the target may be assumed to have passed its checks, and each
    call among it to have returned. A recursive call's contract is thus never used before the call
    has been shown to be smaller.
    """

    target: Target
    program: Program  # only what the target's function can reach, and the `axioms`
    axioms: tuple[str, ...]  # the axioms and facts that may be used
    cycle: tuple[str, ...]  # the functions that are mutually recursive with the target's, if any
    overflow_checks: bool
    key: str  # a digest of all the above
    message: str = ""  # what is required, for people: "`head` needs a non-empty list"
    lemma_search: bool = True  # whether the prover may look for lemmas; `key` covers this too
