"""Looking for what the proof of an obligation lacks, by each method in turn."""

from __future__ import annotations

from typing import Protocol

from consequent.ir.budget import Budget
from consequent.prover.answers import Proved
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.proofs import StuckProof


class Method(Protocol):
    """A search that can be taken up again with more work."""

    is_over: bool  # more work would not help
    stuck: StuckProof | None

    def run(self, work: int) -> Proved | None:
        """Raises `OutOfBudget` only if the whole budget runs out."""


def by_direct_induction(obligation: Obligation, budget: Budget, work: int) -> Proved | None:
    """A proof that lacks nothing, since its lemmas are written in the file."""
    from consequent.prover.discovery.discovery import Discovery  # slow to import

    return Discovery(obligation, budget).run_without_new_lemmas(work)


class LemmaFinder:
    def __init__(self, obligation: Obligation, budget: Budget) -> None:
        from consequent.prover.discovery.discovery import Discovery  # slow to import
        from consequent.prover.loops.proofs import InvariantSearch

        self._budget = budget
        self._methods: list[Method] = [
            InvariantSearch(obligation, budget),
            Discovery(obligation, budget),
        ]

    @property
    def is_over(self) -> bool:
        return all(method.is_over for method in self._methods)

    @property
    def stuck(self) -> StuckProof | None:
        return next((method.stuck for method in self._methods if method.stuck), None)

    def run(self, work: int) -> Proved | None:
        end = self._budget.work_left - work
        for method in self._methods:
            if not method.is_over and (proof := method.run(self._budget.work_left - end)):
                return proof
        return None
