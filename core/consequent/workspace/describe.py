"""What a hover and `consequent explain` say about a declaration."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from enum import Enum, auto

from consequent.ide.explanation import Explanation
from consequent.ide.goals.result import GoalCase
from consequent.ide.trace import StepKind, Trace, TraceStep
from consequent.ir.expressions import CheckKind
from consequent.syntax.lines import LineIndex
from consequent.vcgen.outcome import Verdict
from consequent.workspace import advice, goal_blocks, loop_wording, messages
from consequent.workspace.page import Block, Bullets, Heading, Listing, Page, Paragraph, sentence
from consequent.workspace.report import (
    PASSING,
    DeclarationReport,
    FileReport,
    ObligationReport,
    Reference,
    Witness,
)

_MOST_EXPLAINED = 16
_MOST_STEPS = 40
_MOST_NAMES = 20
_UNDECIDED = (Verdict.UNKNOWN, Verdict.WEAK)
_ABOUT_THE_WHOLE = (CheckKind.SOLVE, CheckKind.CONSISTENCY)


class Extent(Enum):
    """How much a page about a declaration says."""

    HOVER = auto()  # the reasons for one proof, and the goals of what is undecided, shortened
    FULL = auto()  # the reasons for every proof, and the goals of all that is not proved
    GOALS = auto()  # and the goals of what is proved too


def worth_explaining(
    obligations: Sequence[ObligationReport], extent: Extent = Extent.FULL
) -> list[ObligationReport]:
    """Those that fail, then the postconditions, then the rest."""
    solved = (it for it in obligations if it.outcome and it.kind not in _ABOUT_THE_WHOLE)
    return sorted(solved, key=_interest)[: None if extent is Extent.GOALS else _MOST_EXPLAINED]


def describe(
    report: FileReport,
    declaration: DeclarationReport,
    obligations: Sequence[ObligationReport] | None = None,
    explanations: Mapping[str, Explanation] | None = None,
    *,
    ascii_only: bool = False,
    extent: Extent = Extent.FULL,
) -> Page:
    """`explanations` go by obligation key. What fails comes first."""
    shown = declaration.obligations if obligations is None else obligations
    writer = _Writer(report, ascii_only, extent)
    blocks, plain = list(writer.title(declaration)), []
    explained = [(it, (explanations or {}).get(it.obligation.key, Explanation())) for it in shown]
    explained.sort(key=lambda pair: _interest(pair[0]))
    inferred = [it for _, explanation in explained for it in explanation.invariants]
    if inferred or any(loop_wording.INFERRED in it.notes for it in shown):
        blocks += goal_blocks.invariant_blocks(report, inferred)
    first = next((it for ob, it in explained if it.reasons and ob.verdict in PASSING), None)
    for obligation, explanation in explained:
        is_spare = extent is Extent.HOVER and obligation.verdict in PASSING
        kept = Explanation() if is_spare and explanation is not first else explanation
        body = list(writer.body(obligation, kept))
        if obligation.kind in _ABOUT_THE_WHOLE:
            blocks += [Paragraph(sentence(obligation.message)), *body]
        elif body or obligation.verdict not in (Verdict.PROVED, None):
            blocks += [*writer.heading(obligation), *body]
        else:
            plain.append(writer.one_line(obligation))
    summary = list(_summary(declaration))
    if (plain or summary) and any(isinstance(it, Heading) and it.level == 2 for it in blocks):
        blocks.append(Heading(2, "Other obligations" if plain else "Summary"))
    elif inferred:
        blocks.append(Heading(2, "Obligations"))
    return (*blocks, *([Bullets(tuple(dict.fromkeys(plain)))] if plain else []), *summary)


def describe_one(
    report: FileReport,
    obligation: ObligationReport,
    explanation: Explanation | None,
    *,
    beside_diagnostic: bool = False,
) -> Page:
    """For a hover on the obligation itself, where only a few lines show without scrolling.

    Where the editor shows the diagnostic in the same popup, all that it says is left out here.
    """
    verdict, kind = obligation.verdict, obligation.kind
    writer = _Writer(report, ascii_only=False, extent=Extent.HOVER)
    explanation = explanation or Explanation()
    fragment = ", in the decidable fragment" if obligation.decidable else ""
    title = f"{kind.capitalize()}: {verdict or 'being checked'}{fragment}"
    blocks: list[Block] = [Heading(2, title, verdict)]
    if beside_diagnostic and verdict in _UNDECIDED:
        return tuple(writer.evidence(obligation, explanation))
    if beside_diagnostic and verdict is Verdict.REFUTED:
        blocks += [*_computed_values(obligation), *writer.evidence(obligation, explanation)]
    else:
        if kind is not CheckKind.POSTCONDITION or verdict not in (Verdict.PROVED, Verdict.REFUTED):
            blocks.append(Paragraph(sentence(obligation.message)))
        blocks += writer.body(obligation, explanation)
    if explanation.goal and verdict not in _UNDECIDED:
        blocks += goal_blocks.case_blocks(
            report, goal_blocks.most_urgent(explanation.goal), brief=True
        )
    return tuple(blocks)


def describe_goal(
    report: FileReport, obligation: ObligationReport, explanation: Explanation, offset: int
) -> Page:
    """For a view that follows the cursor: the case that the cursor is in comes first."""
    writer, cases = _Writer(report, ascii_only=False, extent=Extent.FULL), explanation.goal
    blocks: list[Block] = [writer.title_of(obligation)]
    if cases:
        case = goal_blocks.case_at(report, cases, offset)
        blocks += [*goal_blocks.case_blocks(report, case), *goal_blocks.other_cases(cases, [case])]
    if obligation.verdict is not Verdict.PROVED or not cases:
        blocks.append(Paragraph(sentence(obligation.message)))
    rest = replace(explanation, trace=Trace())  # a run has a view of its own
    return (*blocks, *writer.body(obligation, rest, with_goal=False))


def _interest(obligation: ObligationReport) -> tuple[bool, bool]:
    return obligation.verdict in PASSING, obligation.kind is not CheckKind.POSTCONDITION


class _Writer:
    def __init__(self, report: FileReport, ascii_only: bool, extent: Extent) -> None:
        self._report = report
        self._lines = LineIndex(report.text)
        self._ascii_only = ascii_only
        self._extent = extent
        self._explained: set[str] = set()  # the symbols whose meaning the page has given

    def title(self, declaration: DeclarationReport) -> Iterator[Block]:
        verdict = declaration.verdict
        yield Heading(1, f"`{declaration.name}`: {verdict or 'being checked'}", verdict)
        remarks = [
            f"Line {self._line(finding.span.start)}: {finding.message}."
            for finding in declaration.findings
            if finding.obligation is None
        ]
        if remarks:
            yield Bullets(tuple(remarks))

    def title_of(self, obligation: ObligationReport) -> Heading:
        line, verdict = self._line(obligation.span.start), obligation.verdict
        title = f"{obligation.kind.capitalize()} at line {line}: {verdict or 'being checked'}"
        return Heading(2, title, verdict)

    def heading(self, obligation: ObligationReport) -> Iterator[Block]:
        yield self.title_of(obligation)
        if self._extent is not Extent.HOVER and (quote := self._quote(obligation)):
            yield Listing(quote.strip("`"), "scala")
        says_which = obligation.kind is CheckKind.PRECONDITION or obligation.is_loop_invariant
        if obligation.verdict is not Verdict.PROVED or says_which:
            yield Paragraph(sentence(obligation.message))

    def one_line(self, obligation: ObligationReport) -> str:
        line, quote = self._line(obligation.span.start), self._quote(obligation)
        subject = f"{obligation.kind} {quote}" if quote else obligation.kind
        if obligation.kind is CheckKind.PRECONDITION or obligation.is_loop_invariant:
            subject = obligation.message  # one call can have several
        return f"Line {line}, {subject}: {obligation.verdict or 'being checked'}"

    def body(
        self, obligation: ObligationReport, explanation: Explanation, *, with_goal: bool = True
    ) -> Iterator[Block]:
        if obligation.verdict not in _UNDECIDED:  # for those, the next step says more
            notes = (it for it in obligation.notes if it != loop_wording.INFERRED)
            yield from map(Paragraph, map(sentence, notes))
        if obligation.outcome is not None and obligation.outcome.axiom is not None:
            yield Paragraph(sentence(messages.axiom_class(obligation.outcome.axiom)))
        yield from _values(obligation)
        yield from self.evidence(obligation, explanation, with_goal=with_goal)
        outside = obligation.outside
        if outside is not None and obligation.kind is not CheckKind.CONSISTENCY:
            is_here = outside.span.path == self._report.path
            place = f"at line {self._line(outside.span.start)}" if is_here else ""
            if outside.message not in obligation.message:
                cause = ", ".join(filter(None, [outside.message, place]))
                yield Paragraph(f"Outside the decidable fragment: {cause}.")
            elif place and self._line(outside.span.start) != self._line(obligation.span.start):
                yield Paragraph(f"The construct that is outside the fragment is {place}.")

    def evidence(
        self, obligation: ObligationReport, explanation: Explanation, *, with_goal: bool = True
    ) -> Iterator[Block]:
        """The part of `body` that no diagnostic has."""
        cases = explanation.goal if with_goal else ()
        if obligation.verdict in _UNDECIDED:
            yield from self._undecided(obligation, explanation, cases)
        yield from _families(obligation)
        if (picture := explanation.picture) is not None:
            yield Paragraph("How the lists share their tails:")
            yield Listing(picture.ascii if self._ascii_only else picture.text)
        if explanation.trace.steps:
            yield Paragraph("The run:")
            yield Listing(self._steps(explanation.trace))
        for reason in explanation.reasons:
            yield from goal_blocks.reason_blocks(reason)
        is_stated = obligation.kind in (CheckKind.POSTCONDITION, CheckKind.ASSERTION)
        if explanation.projections is not None and (is_stated or self._extent is Extent.GOALS):
            yield from goal_blocks.projection_blocks(explanation.projections, self._explained)
        yield from _found_proof(obligation)
        if obligation.axioms_used:
            yield Paragraph(f"Axioms used: {_listed(obligation.axioms_used)}.")
        is_wanted = self._extent is Extent.GOALS or (
            self._extent is Extent.FULL and obligation.verdict is Verdict.REFUTED
        )
        if is_wanted and obligation.verdict not in _UNDECIDED:
            yield from self._goal(self._cases_to_show(cases))

    def _undecided(
        self, obligation: ObligationReport, explanation: Explanation, cases: Sequence[GoalCase]
    ) -> Iterator[Block]:
        """Where the proof is stuck, then the next step, and then the rest."""
        shown, attempt = self._cases_to_show(cases), explanation.attempt
        is_brief = self._extent is Extent.HOVER
        goal = list(self._goal(shown))
        stuck = (
            list(goal_blocks.attempt_blocks(self._report, attempt, brief=is_brief))
            if attempt
            else []
        )
        # The user's own cases say more than ours. Without any, the goal is just the claim again.
        first, later = (stuck, goal) if stuck and len(cases) < 2 else (goal, stuck)
        yield from first
        yield from advice.next_step(obligation, explanation)
        yield from goal_blocks.other_cases(cases, shown)
        if later is stuck:
            yield from stuck
        elif any(case.known for case in shown):
            yield from (Paragraph("The goal as a whole:"), *goal)
        yield from advice.attempts(obligation, explanation)

    def _cases_to_show(self, cases: Sequence[GoalCase]) -> Sequence[GoalCase]:
        if self._extent is Extent.GOALS or not cases:
            return cases
        first = goal_blocks.most_urgent(cases)
        alike = [it for it in cases if it.status is first.status]
        return [first] if self._extent is Extent.HOVER else alike

    def _goal(self, cases: Sequence[GoalCase]) -> Iterator[Block]:
        for case in cases:
            yield from goal_blocks.case_blocks(
                self._report, case, brief=self._extent is Extent.HOVER
            )

    def _steps(self, trace: Trace) -> str:
        steps = trace.steps[-_MOST_STEPS:]
        omitted = trace.omitted + len(trace.steps) - len(steps)
        margin = min(step.depth for step in steps)
        lines = [f"({messages.counted(omitted, 'earlier step')})"] if omitted else []
        return "\n".join(lines + ["  " * (it.depth - margin) + self._step(it) for it in steps])

    def _step(self, step: TraceStep) -> str:
        if step.kind is not StepKind.BRANCH:
            return step.text
        span = self._report.analysis.sources[step.place.function].site_span(step.place.site)
        if span.path != self._report.path:
            return step.text
        return f"takes the branch at line {self._line(span.start)}"

    def _line(self, offset: int) -> int:
        return self._lines.position(offset).line + 1

    def _quote(self, obligation: ObligationReport) -> str | None:
        span = obligation.span
        return messages.quoted(self._report.text[span.start : span.end], longest=100)


def _summary(declaration: DeclarationReport) -> Iterator[Block]:
    verdict, obligations = declaration.verdict, declaration.obligations
    if verdict is Verdict.TRUSTED and not obligations:
        yield Paragraph("Its contract is taken on trust.")
    elif verdict is Verdict.PROVED and not obligations:
        yield Paragraph("It has no contract, and nothing in it can fail.")
    elif verdict is not None and obligations and obligations[0].kind not in _ABOUT_THE_WHOLE:
        yield Paragraph(_fragment(obligations))
    # The library that comes with the checker is a part of the checker, and not an assumption.
    trusted = [it for it in declaration.trusted if not it.is_built_in]
    if verdict in PASSING and trusted:
        yield Paragraph(f"Taken on trust: {_listed(trusted)}.")


def _fragment(obligations: Sequence[ObligationReport]) -> str:
    total = messages.counted(len(obligations), "obligation")
    outside = sum(not obligation.decidable for obligation in obligations)
    if len(obligations) == 1:
        return f"{total}, {'outside' if outside else 'in'} the decidable fragment."
    return f"{total}, {f'{outside} outside' if outside else 'all in'} the decidable fragment."


def _values(obligation: ObligationReport) -> Iterator[Block]:
    witness = obligation.witness
    if witness is None or not (witness.inputs or witness.locals):
        return
    is_run = obligation.verdict is Verdict.REFUTED
    yield Paragraph("Counterexample:" if is_run else "The step that does not follow:")
    lines = [str(value) for value in witness.inputs]
    if computed := _computed(witness):
        lines += ["// giving", *computed]
    yield Listing("\n".join(lines), "scala")
    if witness.remarks:
        yield Bullets(tuple(map(sentence, witness.remarks)))


def _computed(witness: Witness) -> list[str]:
    given = {value.variable for value in witness.inputs}
    return [str(value) for value in witness.locals if value.variable not in given]


def _computed_values(obligation: ObligationReport) -> Iterator[Block]:
    if obligation.witness is not None and (computed := _computed(obligation.witness)):
        yield Listing("\n".join(computed), "scala")


def _families(obligation: ObligationReport) -> Iterator[Block]:
    for family in obligation.families:
        examples = [f"  e.g. {', '.join(map(str, values))}" for values in family.instances]
        yield Listing("\n".join([family.text, *examples]))


def _listed(references: Sequence[Reference]) -> str:
    return messages.listed([reference.name for reference in references], _MOST_NAMES)


def _found_proof(obligation: ObligationReport) -> Iterator[Block]:
    """The induction and the lemmas that the prover found by itself."""
    method = f"Proved by {obligation.induction}" if obligation.induction else "Proved"
    if obligation.lemmas:
        count = messages.counted(len(obligation.lemmas), "lemma")
        yield Paragraph(f"{method}, with {count} that the checker found and proved:")
    elif obligation.induction:
        yield Paragraph(f"{method}.")
    for number, lemma in enumerate(obligation.lemmas, start=1):
        how = [f"// by {lemma.induction.replace('`', '')}"] if lemma.induction else []
        yield Listing("\n".join([*how, *lemma.definition(f"lemma{number}")]), "scala")
