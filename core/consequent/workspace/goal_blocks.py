"""The parts of a page that show a goal, what to do about it, and why a proof holds."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from consequent import tuning
from consequent.ide.goals.result import Attempt, CaseStatus, Fact, GoalCase
from consequent.ide.invariants import InferredInvariant
from consequent.ide.projections.result import Projections
from consequent.ide.reasons.result import Reason
from consequent.ir.runs import Place
from consequent.syntax.span import Span
from consequent.workspace import messages
from consequent.workspace.page import Block, Bullets, Listing, Paragraph, Row, formulas, sentence
from consequent.workspace.report import FileReport

_CASE_TITLES = {
    CaseStatus.PROVED: "Proved in the case",
    CaseStatus.OPEN: "Not proved in the case",
    CaseStatus.FAILS: "It fails in the case",
    CaseStatus.UNTRIED: "In the case",
}
_URGENCY = (CaseStatus.FAILS, CaseStatus.OPEN, CaseStatus.UNTRIED, CaseStatus.PROVED)
_SYMBOLS = {
    "σ": "`σ(xs)` is `xs.suffixes`, the set of `xs`, its tail, and so on down to `Nil()`",
    "|σ": "`|σ(xs)|` is `xs.length + 1`",
    "⊆ σ": "`σ(a) ⊆ σ(b)` means `a.isSuffixOf(b)`",
    "τ": "`τ(xs)` is `xs.content`",
    "heads": "`heads(s)` is the set of the first elements of the lists in `s`",
}


def _span_of(report: FileReport, place: Place) -> Span:
    return report.analysis.sources[place.function].site_span(place.site)


def most_urgent(cases: Sequence[GoalCase]) -> GoalCase:
    """The first of those that are furthest from a proof. Among proved ones, the richest."""
    return min(
        cases,
        key=lambda it: (_URGENCY.index(it.status), -len(it.known) * (it.status is _URGENCY[-1])),
    )


def case_at(report: FileReport, cases: Sequence[GoalCase], offset: int) -> GoalCase:
    """The case whose branch holds the offset, or else starts later on its line, after a pattern."""
    spans = [(case, _span_of(report, case.place)) for case in cases]
    here = [case for case, span in spans if span.start <= offset <= span.end]
    after = (
        it for it, at in spans if offset < at.start and "\n" not in report.text[offset : at.start]
    )
    return most_urgent(here or list(after)[:1] or cases)


def case_blocks(
    report: FileReport,
    case: GoalCase,
    *,
    brief: bool = False,
    if_none: str = "Nothing more is known",
) -> Iterator[Block]:
    """The claim comes first, since a hover shows few lines. If `brief`, so do the nearest facts."""
    if case.condition:
        condition = messages.quoted(case.condition, longest=tuning.LONGEST_CASE_TITLE)
        yield Paragraph(f"{_CASE_TITLES[case.status]} {condition or 'below'}:")
    known = [row for fact in case.known if (row := _row(report, fact)) is not None]
    hidden = max(len(known) - tuning.MOST_HOVER_FACTS, 0) if brief else 0
    title = "Known" if known else if_none
    if hidden:
        title += f" (and {messages.counted(hidden, 'earlier fact')})"
    claim = _row(report, case.claim) or Row("…")
    yield formulas([Row("", "To show"), claim, Row("", title), *known[hidden:]])


def attempt_blocks(report: FileReport, attempt: Attempt, *, brief: bool) -> Iterator[Block]:
    method = f"An {attempt.induction}" if attempt.induction else "The best attempt"
    case = messages.quoted(attempt.case.condition, longest=tuning.LONGEST_CASE_TITLE)
    yield Paragraph(f"{method} is stuck {f'in the case {case}' if case else 'here'}:")
    # The prover drops the hypotheses that it has used up or cannot use.
    stuck, if_none = replace(attempt.case, condition=""), "Nothing that is known helps"
    yield from case_blocks(report, stuck, brief=brief, if_none=if_none)


def other_cases(cases: Sequence[GoalCase], shown: Sequence[GoalCase]) -> Iterator[Block]:
    others = [it for it in cases if it not in shown]
    if others:
        yield Paragraph("The other case:" if len(others) == 1 else "The other cases:")
        yield Bullets(tuple(f"{it.status.capitalize()}: {_condition(it)}" for it in others))


def _condition(case: GoalCase) -> str:
    return messages.quoted(case.condition, longest=2 * tuning.LONGEST_CASE_TITLE) or "one more"


def _row(report: FileReport, fact: Fact) -> Row | None:
    if fact.text is not None:
        return Row(fact.text, fact.reason)
    span = None if fact.place is None else _span_of(report, fact.place)
    if span is None or span.path != report.path:
        return None
    return Row(" ".join(report.text[span.start : span.end].split()), fact.reason)


def invariant_blocks(report: FileReport, inferred: Sequence[InferredInvariant]) -> Iterator[Block]:
    """What several proofs need of each loop. With none, they could not be written in Scala."""
    by_line: dict[int, dict[str, None]] = {}
    for invariant in inferred:
        line = report.text.count("\n", 0, _span_of(report, invariant.keyword).start) + 1
        by_line.setdefault(line, {}).update(dict.fromkeys(invariant.sources))
    if not by_line:
        yield Paragraph("Its proof uses loop invariants that the checker inferred.")
    for line, conjuncts in sorted(by_line.items()):
        yield Paragraph(f"The checker inferred this invariant for the loop at line {line}:")
        lower_bounds_first = sorted(conjuncts, key=lambda it: not it[0].isdigit())
        yield formulas(list(map(Row, lower_bounds_first)))


def reason_blocks(reason: Reason) -> Iterator[Block]:
    case = messages.quoted(reason.case, longest=2 * tuning.LONGEST_CASE_TITLE)
    yield Paragraph(f"Why it holds in the case {case}:" if case else "Why it holds:")
    yield formulas([Row(fact.text or "…", fact.reason) for fact in reason.facts])
    yield Paragraph(sentence(reason.conclusion))


def projection_blocks(projections: Projections, explained: set[str]) -> Iterator[Block]:
    """The argument as Wies, Muñoz and Kuncak write it. New symbols are added to `explained`."""
    both = f"{projections.list_side}\n{projections.set_side}"
    symbols = [it for it in _SYMBOLS if it in both and it not in explained]
    explained.update(symbols)
    yield Paragraph("The checker decides this in terms of sets" + (", where:" if symbols else "."))
    if symbols:
        yield Bullets(tuple(_SYMBOLS[it] for it in symbols))
    exactly = "say exactly this" if projections.list_side_exact else "imply this"
    yield Paragraph(f"The facts about lists {exactly}:")
    yield Listing(projections.list_side)
    exactly = "say exactly this" if projections.set_side_exact else "imply this"
    yield Paragraph(f"If a run failed, the facts about sets and numbers would {exactly}:")
    yield Listing(projections.set_side)
    yield Paragraph(sentence(projections.conflict))
