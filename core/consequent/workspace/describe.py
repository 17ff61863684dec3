"""What a hover and `consequent explain` say about a declaration."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from consequent.ide.explanation import Explanation
from consequent.ide.projections.result import Projections
from consequent.ide.trace import StepKind, Trace, TraceStep
from consequent.ir.expressions import Block as Statements
from consequent.ir.expressions import CheckKind, Forall, Lambda, Let, Var, walk
from consequent.ir.runs import Variable
from consequent.semantics.analysis import Analysis
from consequent.syntax.lines import LineIndex
from consequent.vcgen.obligation import Obligation
from consequent.vcgen.outcome import Verdict
from consequent.workspace import messages
from consequent.workspace.page import Block, Bullets, Heading, Listing, Page, Paragraph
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
_ABOUT_THE_WHOLE = (CheckKind.SOLVE, CheckKind.CONSISTENCY)


def worth_explaining(obligations: Sequence[ObligationReport]) -> list[ObligationReport]:
    """Those that can have a run or a picture to show, then those that can have projections."""
    refuted = [it for it in obligations if it.verdict in (Verdict.REFUTED, Verdict.WEAK)]
    proved = [it for it in obligations if it.verdict in (Verdict.PROVED, Verdict.CONDITIONAL)]
    proved.sort(key=_interest)
    return [it for it in refuted + proved if it.kind not in _ABOUT_THE_WHOLE][:_MOST_EXPLAINED]


def variable_names(analysis: Analysis, obligation: Obligation) -> dict[Variable, str]:
    """The user's names for all the variables that an explanation can mention."""
    names = {}
    for function in obligation.program.functions.values():
        variables: list[Var] = [*function.params, function.result]
        for node in walk(*function.expressions()):
            if isinstance(node, Statements):
                variables += (step.variable for step in node.steps if isinstance(step, Let))
            elif isinstance(node, Lambda | Forall):
                variables += node.params
        source = analysis.sources[function.name]
        for variable in variables:
            if (name := source.variable_name(variable.index)) is not None:
                names[Variable(function.name, variable.index)] = name
    return names


def describe(
    report: FileReport,
    declaration: DeclarationReport,
    obligations: Sequence[ObligationReport] | None = None,
    explanations: Mapping[str, Explanation] | None = None,
    *,
    ascii_only: bool = False,
) -> Page:
    """`explanations` go by obligation key. What fails comes first."""
    shown = declaration.obligations if obligations is None else obligations
    writer = _Writer(report, ascii_only)
    blocks = list(writer.overview(declaration))
    plain = []
    for obligation in sorted(shown, key=_interest):
        explanation = (explanations or {}).get(obligation.obligation.key, Explanation())
        body = list(writer.body(obligation, explanation))
        if obligation.kind in _ABOUT_THE_WHOLE:
            blocks += [Paragraph(_sentence(obligation.message)), *body]
        elif body or obligation.verdict not in (Verdict.PROVED, None):
            blocks += [*writer.heading(obligation), *body]
        else:
            plain.append(writer.one_line(obligation))
    if plain and any(isinstance(block, Heading) and block.level == 2 for block in blocks):
        blocks.append(Heading(2, "Other obligations"))
    return (*blocks, Bullets(tuple(plain))) if plain else tuple(blocks)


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
    title = f"{kind.capitalize()}: {verdict or 'being checked'}"
    fragment = ", in the decidable fragment" if obligation.decidable else ""
    blocks: list[Block] = [Heading(2, title + fragment, verdict)]
    writer = _Writer(report, ascii_only=False)
    explanation = explanation or Explanation()
    if beside_diagnostic and verdict in (Verdict.REFUTED, Verdict.WEAK, Verdict.UNKNOWN):
        own = [*_computed_values(obligation), *writer.evidence(obligation, explanation)]
        return (*blocks, *own) if own else ()
    if kind is not CheckKind.POSTCONDITION or verdict not in (Verdict.PROVED, Verdict.REFUTED):
        blocks.append(Paragraph(_sentence(obligation.message)))
    return (*blocks, *writer.body(obligation, explanation))


def _interest(obligation: ObligationReport) -> tuple[bool, bool]:
    return obligation.verdict in PASSING, obligation.kind is not CheckKind.POSTCONDITION


class _Writer:
    def __init__(self, report: FileReport, ascii_only: bool) -> None:
        self._report = report
        self._lines = LineIndex(report.text)
        self._ascii_only = ascii_only

    def overview(self, declaration: DeclarationReport) -> Iterator[Block]:
        verdict, obligations = declaration.verdict, declaration.obligations
        yield Heading(1, f"`{declaration.name}`: {verdict or 'being checked'}", verdict)
        remarks = [
            f"Line {self._line(finding.span.start)}: {finding.message}."
            for finding in declaration.findings
            if finding.obligation is None
        ]
        if remarks:
            yield Bullets(tuple(remarks))
        if verdict is Verdict.TRUSTED and not obligations:
            yield Paragraph("Its contract is taken on trust.")
        elif verdict is Verdict.PROVED and not obligations:
            yield Paragraph("It has no contract, and nothing in it can fail.")
        elif verdict is not None and obligations and obligations[0].kind not in _ABOUT_THE_WHOLE:
            yield Paragraph(_fragment(obligations))
        if verdict in PASSING and declaration.trusted:
            yield Paragraph(f"Taken on trust: {_listed(declaration.trusted)}.")

    def heading(self, obligation: ObligationReport) -> Iterator[Block]:
        line = self._line(obligation.span.start)
        title = f"{obligation.kind.capitalize()} at line {line}: {obligation.verdict}"
        yield Heading(2, title, obligation.verdict)
        if quote := self._quote(obligation):
            yield Listing(quote.strip("`"), "scala")
        if obligation.verdict is not Verdict.PROVED or obligation.kind is CheckKind.PRECONDITION:
            yield Paragraph(_sentence(obligation.message))

    def one_line(self, obligation: ObligationReport) -> str:
        line, quote = self._line(obligation.span.start), self._quote(obligation)
        subject = f"{obligation.kind} {quote}" if quote else obligation.kind
        if obligation.kind is CheckKind.PRECONDITION:
            subject = obligation.message  # one call can have several
        return f"Line {line}, {subject}: {obligation.verdict or 'being checked'}"

    def body(self, obligation: ObligationReport, explanation: Explanation) -> Iterator[Block]:
        yield from (Paragraph(_sentence(note)) for note in obligation.notes)
        if obligation.outcome is not None and obligation.outcome.axiom is not None:
            yield Paragraph(_sentence(messages.axiom_class(obligation.outcome.axiom)))
        outside = obligation.outside
        if outside is not None and obligation.kind is not CheckKind.CONSISTENCY:
            is_here = outside.span.path == self._report.path
            place = f"at line {self._line(outside.span.start)}" if is_here else ""
            if outside.message not in obligation.message:
                cause = ", ".join(filter(None, [outside.message, place]))
                yield Paragraph(f"Outside the decidable fragment: {cause}.")
            elif place and outside.span != obligation.span:
                yield Paragraph(f"That construct is {place}.")
        yield from _values(obligation)
        yield from self.evidence(obligation, explanation)

    def evidence(self, obligation: ObligationReport, explanation: Explanation) -> Iterator[Block]:
        """The part of `body` that no diagnostic has."""
        yield from _families(obligation)
        if (picture := explanation.picture) is not None:
            yield Paragraph("How the lists share their tails:")
            yield Listing(picture.ascii if self._ascii_only else picture.text)
        if explanation.trace.steps:
            yield Paragraph("The run:")
            yield Listing(self._steps(explanation.trace))
        if explanation.projections is not None:
            yield from _projections(explanation.projections)
        if obligation.axioms_used:
            yield Paragraph(f"Axioms used: {_listed(obligation.axioms_used)}.")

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


def _projections(projections: Projections) -> Iterator[Block]:
    sides = (
        ("The lists", projections.list_side, projections.list_side_exact),
        ("The sets and arithmetic", projections.set_side, projections.set_side_exact),
    )
    if projections.case:
        yield Paragraph(f"Suppose it fails where {projections.case}, the case with the most lists.")
    for name, formula, is_exact in sides:
        yield Paragraph(f"{name} {'say exactly' if is_exact else 'imply'}:")
        yield Listing(formula)
    yield Paragraph(_sentence(projections.conflict))


def _listed(references: Sequence[Reference]) -> str:
    return messages.listed([reference.name for reference in references], _MOST_NAMES)


def _sentence(clause: str) -> str:
    # Only an English word is capitalised, not a formula such as σ(xs).
    first = clause.partition(" ")[0].rstrip(":")
    text = clause[:1].upper() + clause[1:] if first.isascii() and first.isalpha() else clause
    return text if text.endswith(".") else text + "."
