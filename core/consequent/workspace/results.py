"""The verdicts of a declaration and of its obligations, without positions or messages."""

from __future__ import annotations

from typing import NamedTuple

from consequent.ir.expressions import CheckKind
from consequent.ir.program import Function, Role
from consequent.records import record
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Outcome, Verdict
from consequent.workspace.premises import HOLDS, PremiseStatus
from consequent.workspace.report import PASSING, worst


class ObligationResult(NamedTuple):
    """The solver's outcome for an obligation, and the status of what its proof rests on."""

    obligation: Obligation
    outcome: Outcome | None  # None until it is solved
    cached: bool
    premises: PremiseStatus = HOLDS

    @property
    def verdict(self) -> Verdict | None:
        if self.outcome is None or self.premises.pending:
            return None
        if self.premises.culprits:
            return Verdict.CONDITIONAL
        return own_verdict(self.obligation, self.outcome)

    @property
    def has_remark(self) -> bool:
        """Whether there may be something to tell the user even if it passes."""
        return self.outcome is not None and (
            self.outcome.vacuous
            or bool(self.premises.contradictory)
            or self.obligation.target.kind is CheckKind.CONSISTENCY
        )


@record(eq=False)
class DeclarationResult:
    """The verdict of a declaration, and what it follows from."""

    verdict: Verdict | None  # None until all that it needs is solved
    quiet: bool  # it has nothing to tell the user
    obligations: tuple[ObligationResult, ...] = ()
    callees: PremiseStatus = HOLDS  # of what it calls, whether or not a proof needs that

    @staticmethod
    def of(
        function: Function,
        obligations: tuple[ObligationResult, ...],
        callees: PremiseStatus,
        has_warnings: bool,
    ) -> DeclarationResult:
        """The result of a declaration that has no error, given its own function."""
        # A declaration is not taken on trust just because a local function in it is.
        verdicts = [
            it.verdict
            for it in obligations
            if it.verdict is not Verdict.TRUSTED or it.obligation.target.function == function.name
        ]
        if callees.pending or callees.culprits:
            verdicts.append(None if callees.pending else Verdict.CONDITIONAL)
        known = [verdict for verdict in verdicts if verdict is not None]
        best = Verdict.TRUSTED if is_trusted(function) else Verdict.PROVED
        verdict = worst([best, *known]) if len(known) == len(verdicts) else None
        has_remarks = has_warnings or any(it.has_remark for it in obligations)
        quiet = not has_remarks and PASSING.issuperset(known)
        return DeclarationResult(verdict, quiet, obligations, callees)


def own_verdict(obligation: Obligation, outcome: Outcome) -> Verdict:
    """The verdict of an obligation before its premises are considered."""
    is_open = outcome.verdict is Verdict.UNKNOWN and outcome.repeatable  # and not by a crash
    if is_open and obligation.target.kind is CheckKind.CONSISTENCY:
        return Verdict.TRUSTED
    return outcome.verdict


def is_trusted(function: Function) -> bool:
    if function.library or function.role is Role.AXIOM:
        return True
    return function.body is None and function.role is not Role.CHOICE
