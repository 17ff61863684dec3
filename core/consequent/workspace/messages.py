"""The words for each verdict, the same in every editor and output format."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.ir.expressions import CheckKind
from consequent.ir.program import Role
from consequent.vcgen.outcome import AxiomReport, Outcome, Solutions, Verdict
from consequent.workspace.report import Reference

_MOST_NAMES = 4

VACUOUS = "the precondition of `{name}` is contradictory, so anything is proved under it"
NO_RESULT = "no result can meet the contract of `{name}`{where}, so anything is proved after {call}"
RESTS_ON_NO_RESULT = (
    "the proof of `{name}` rests on the contract of `{other}`, which no result can meet"
)
BROKEN = "`{name}` could not be read in full, so it is not checked"

MEANINGS = {
    Verdict.ERROR: "A syntax or type error.",
    Verdict.UNSUPPORTED: "A construct outside the spec language.",
    Verdict.REFUTED: "A check fails on an input that has been run.",
    Verdict.WEAK: "A check does not follow from the contracts, though no failing run was found.",
    Verdict.UNKNOWN: "A check is outside the decidable fragment, or ran out of budget.",
    Verdict.CONDITIONAL: "A proof rests on a declaration that is neither proved nor trusted.",
    Verdict.TRUSTED: "Taken on trust: an axiom, or the contract of a function that is not checked.",
}

ADVICE = {
    Verdict.ERROR: "Correct the code at the place shown. The declaration is checked once it reads.",
    Verdict.UNSUPPORTED: "Rewrite the construct, or mark the function `@extern` to trust it.",
    Verdict.REFUTED: "Run the code on the counterexample, then correct the code or its contract.",
    Verdict.WEAK: "Strengthen the postcondition of the function that the message names.",
    Verdict.UNKNOWN: "Add an assertion or a lemma for the missing step, or raise `timeout`.",
    Verdict.CONDITIONAL: "Prove the declarations that the message names. This one then follows.",
    Verdict.TRUSTED: "Review it yourself, since every proof that uses it depends on it.",
}


def quoted(source: str, longest: int = 60) -> str | None:
    """Source code for use within a sentence, unless it is too long for that."""
    text = " ".join(source.split())
    return f"`{text}`" if 0 < len(text) <= longest and "`" not in text else None


def listed(names: Sequence[str], most: int = _MOST_NAMES) -> str:
    parts = [f"`{name}`" for name in names[:most]]
    if len(names) > most:
        parts.append(f"{len(names) - most} more")
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def unambiguous(references: Sequence[Reference]) -> list[str]:
    """Their names. Where different functions share one, each gets as much of its path as needed."""

    def path(reference: Reference) -> list[str]:
        return [*reference.function.partition("#")[0].split(".")[:-1], reference.name]

    def name(reference: Reference) -> str:
        own = path(reference)
        others = [other for other in map(path, references) if other != own]
        lengths = (n for n in range(1, len(own)) if all(it[-n:] != own[-n:] for it in others))
        return ".".join(own[-next(lengths, len(own)) :])

    return list(map(name, references))


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def refuted(requirement: str, kind: CheckKind, role: Role, name: str) -> str:
    match kind:
        case CheckKind.POSTCONDITION if "this instance" in requirement:
            return requirement.replace("must hold", "is false").replace("must meet", "breaks")
        case CheckKind.CONSISTENCY if requirement.startswith("the law"):
            return f"no instance can obey the law `{name}`"
        case CheckKind.POSTCONDITION if role in (Role.LEMMA, Role.FACT):
            return f"the {role} `{name}` is false"
        case CheckKind.POSTCONDITION:
            return f"`{name}` breaks its postcondition"
        case CheckKind.ASSERTION:
            return "the assertion fails" if "assertion" in requirement else requirement
        case CheckKind.EXHAUSTIVENESS:
            return "the patterns do not cover every value"
        case CheckKind.TERMINATION:
            return requirement.replace("must terminate", "never ends on some input")
        case CheckKind.CONSISTENCY:
            return f"nothing can satisfy the axiom `{name}`"
        case _:
            return requirement


def lacks_precondition(requirement: str) -> str:
    return (
        f"{requirement}, but the precondition of the local function or class is too weak to show it"
    )


def weak(requirement: str, too_weak: Sequence[str]) -> str:
    if len(too_weak) == 1:
        return f"{requirement}, but the contract of {listed(too_weak)} is too weak to show it"
    whose = f" of {listed(too_weak)}" if too_weak else ""
    return f"{requirement}, but the contracts{whose} are too weak to show it"


def unknown(requirement: str, outcome: Outcome) -> str:
    reasons = []
    if outcome.outside is not None:
        reasons.append(f"{outcome.outside.reason} is outside the decidable fragment")
    if outcome.detail:
        reasons.append(outcome.detail)
    because = ": " + ", and ".join(reasons) if reasons else ""
    return f"{requirement}, but that could not be decided{because}"


def conditional(subject: str, culprits: Sequence[str]) -> str:
    verb = "is" if len(culprits) == 1 else "are"
    return f"{subject} rests on {listed(culprits)}, which {verb} not proved"


def consistency_open(name: str, outcome: Outcome, *, is_law: bool = False) -> str:
    reason = f": {outcome.detail}" if outcome.detail else ""
    if is_law:
        return f"the law `{name}` is assumed of unseen subclasses, and checked of written ones"
    return f"the axiom `{name}` is trusted, though its consistency is open{reason}"


def solved(name: str, verdict: Verdict, solutions: Solutions | None) -> str:
    if verdict is Verdict.UNSOLVABLE:
        return f"`{name}` has no solution"
    if solutions is None or not solutions.families:
        return f"`{name}` has a solution"
    count = len(solutions.families)
    families = "1 family" if count == 1 else f"{count} families"
    if solutions.complete:
        return f"all the solutions of `{name}` are in {families}"
    return f"`{name}` has {families} of solutions, and the list is not known to be complete"


def axiom_class(report: AxiomReport) -> str:
    if report.complete:
        return f"class: {report.axiom_class}; reasoning with it is complete"
    reason = f": {report.reason}" if report.reason else ""
    return f"class: {report.axiom_class}; reasoning with it is not complete{reason}"


def weak_advice(too_weak: Sequence[str]) -> str:
    advice = f"; strengthen the postcondition of {listed(too_weak)}" if too_weak else ""
    return f"no run was found to fail{advice}"


PRECONDITION_ADVICE = (
    "The local code fails on the values shown, though no run was found that gives it them. "
    "Rule them out with a `require`."
)
BUDGET_ADVICE = "a larger `timeout` may settle it"
