"""One version of one declaration: its obligations, their answers, and what follows from them."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from consequent.ir.expressions import CheckKind
from consequent.ir.program import Function, Role
from consequent.vcgen.checks import can_fail
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Aspect, Outcome, Premise, Verdict
from consequent.workspace.report import PASSING, DeclarationReport, worst
from consequent.workspace.scheduler import Answer
from consequent.workspace.standing import HOLDS, Standing

# The answers that are proofs, and so are only as good as their premises.
PROOFS = (Verdict.PROVED, Verdict.UNSOLVABLE)


class Judged(NamedTuple):
    obligation: Obligation
    outcome: Outcome | None
    cached: bool
    standing: Standing  # of its premises

    @property
    def verdict(self) -> Verdict | None:
        if self.outcome is None or self.standing.pending:
            return None
        if self.standing.culprits:
            return Verdict.CONDITIONAL
        return own_verdict(self.obligation, self.outcome)


class Judgement(NamedTuple):
    obligations: tuple[Judged, ...]
    verdict: Verdict | None
    quiet: bool  # has nothing to tell the user
    callees: Standing = HOLDS  # of what it calls, whether or not a proof needs that


def own_verdict(obligation: Obligation, outcome: Outcome) -> Verdict:
    """Before its premises are considered."""
    is_open = outcome.verdict is Verdict.UNKNOWN and outcome.repeatable  # and not by a crash
    if is_open and obligation.target.kind is CheckKind.CONSISTENCY:
        return Verdict.TRUSTED
    return outcome.verdict


def is_trusted(function: Function) -> bool:
    if function.library or function.role is Role.AXIOM:
        return True
    return function.body is None and function.role is not Role.CHOICE


@dataclass(eq=False, slots=True)
class Unit:
    path: str
    functions: tuple[Function, ...]  # its own first
    collected: tuple[tuple[Obligation, ...], ...]  # for each function; nothing if it has a fault
    fault: Verdict | None  # `error` or `unsupported`
    answers: tuple[Answer, ...] = ()
    calls: dict[str, list[str]] = field(default_factory=dict)  # each function's callees
    # What was worked out from the answers, and who else used it or was used for it.
    judgement: Judgement | None = None
    report: DeclarationReport | None = None
    standings: dict[Premise, Standing] = field(default_factory=dict)
    dependants: set[Unit] = field(default_factory=set)
    consulted: set[Unit] = field(default_factory=set)

    @property
    def name(self) -> str:
        return self.functions[0].name

    @property
    def obligations(self) -> list[Obligation]:
        return [obligation for part in self.collected for obligation in part]

    def within(self, name: str) -> list[Function]:
        """That function, and its local functions at any depth."""
        if name == self.name:
            return list(self.functions)
        parents = {function.name: function.parent for function in self.functions}

        def is_inside(inner: str | None) -> bool:
            while inner is not None and inner != name:
                inner = parents.get(inner)
            return inner is not None

        return [function for function in self.functions if is_inside(function.name)]

    def called_within(self, name: str) -> list[str]:
        """What that function and its local functions call, other than each other."""
        inside = [function.name for function in self.within(name)]
        called = dict.fromkeys(callee for it in inside for callee in self.calls.get(it, ()))
        return [callee for callee in called if callee not in inside]

    def has_unproved_checks(self) -> bool:
        function = self.functions[0]
        return function.role is Role.SOLVE and any(
            can_fail(it.program, function, it.cycle) for it in self.collected[0]
        )

    def covered_by(self, premise: Premise) -> Iterator[tuple[Obligation, Outcome | None]]:
        """The obligations that must be proved for the premise to hold."""
        names = {function.name for function in self.within(premise.function)}
        pairs = [
            (obligation, answer.outcome)
            for obligation, answer in zip(self.obligations, self.answers, strict=True)
            if obligation.target.function in names and obligation.target.kind is not CheckKind.SOLVE
        ]
        if premise.aspect is Aspect.TERMINATION:
            return (pair for pair in pairs if pair[0].target.kind is CheckKind.TERMINATION)
        if premise.aspect is Aspect.CLAIM:
            claim = (premise.function, premise.site, CheckKind.POSTCONDITION)
            claimed = [
                pair
                for pair in pairs
                if (pair[0].target.function, pair[0].target.site, pair[0].target.kind) == claim
            ]
            return iter(claimed or pairs)
        return iter(pairs)

    def judge(self, obligations: tuple[Judged, ...], callees: Standing) -> Judgement:
        verdicts = [judged.verdict for judged in obligations]
        if callees.pending or callees.culprits:
            verdicts.append(None if callees.pending else Verdict.CONDITIONAL)
        known = [verdict for verdict in verdicts if verdict is not None]
        floor = Verdict.TRUSTED if is_trusted(self.functions[0]) else Verdict.PROVED
        remarkable = any(
            judged.outcome is not None
            and (judged.outcome.vacuous or judged.obligation.target.kind is CheckKind.CONSISTENCY)
            for judged in obligations
        )
        return Judgement(
            obligations,
            worst([floor, *known]) if len(known) == len(verdicts) else None,
            quiet=not remarkable and PASSING.issuperset(known),
            callees=callees,
        )
