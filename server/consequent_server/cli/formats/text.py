"""Compiler-style text, for people."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from consequent.syntax.span import Span
from consequent.vcgen.outcome import Verdict
from consequent.workspace.messages import counted
from consequent.workspace.report import FileReport, Finding, Level, ObligationReport
from consequent_server.cli.places import Places
from consequent_server.cli.terminal import VERDICT_STYLES, Line, Segment, Terminal

_MOST_LINES = 4  # of one quotation
_MOST_COLUMNS = 160  # of one quoted line
_CONTEXT_COLUMNS = 40
_NAMES_WIDTH = 80
_MOST_PROVED_NAMES = 40
_VERDICT_WIDTH = max(map(len, Verdict)) + 2


def file(report: FileReport, places: Places, terminal: Terminal) -> Iterator[Line]:
    """What is to be said about it, in the order of the source; then its verdicts."""
    remarks: list[Finding | ObligationReport] = [*report.findings]
    for declaration in report.declarations:
        if declaration.verdict in (Verdict.SOLVABLE, Verdict.UNSOLVABLE):
            remarks += declaration.obligations
    for remark in sorted(remarks, key=lambda it: it.span.start):
        if isinstance(remark, Finding):
            yield from _finding(remark, places, terminal)
        else:
            yield from _solutions(remark, places)
        yield []
    if report.declarations:
        yield [(places.shown(report.path), "bold")]
        yield from _verdicts(report)
        yield []


def summary(reports: Sequence[FileReport], seconds: float | None = None) -> Iterator[Line]:
    declarations = [it for report in reports for it in report.declarations]
    counts = Counter(declaration.verdict for declaration in declarations)
    errors = sum(it.level is Level.ERROR for report in reports for it in report.problems)
    parts = [
        (f"{counts[verdict]} {verdict}", VERDICT_STYLES[verdict])
        for verdict in reversed(Verdict)
        if counts[verdict]
    ]
    if errors:
        outside = " outside them" if declarations else ""
        parts.append((counted(errors, "error") + outside, VERDICT_STYLES[Verdict.ERROR]))
    line: list[Segment] = [
        f"{counted(len(declarations), 'declaration')} in {counted(len(reports), 'file')}"
    ]
    for position, part in enumerate(parts):
        line += [", " if position else ": ", part]
    if seconds is not None:
        line.append((f" ({seconds:.2f} s)", "dim"))
    yield line


def slowest(reports: Sequence[FileReport], count: int, places: Places) -> Iterator[Line]:
    """The obligations that took the most work, the dearest first."""
    found = [
        (declaration, obligation)
        for report in reports
        for declaration in report.declarations
        for obligation in declaration.obligations
    ]
    total = sum(obligation.work for _, obligation in found)
    dearest = sorted(found, key=lambda pair: -pair[1].work)[:count]
    heading = f"The slowest {len(dearest)} of {counted(len(found), 'obligation')}"
    yield [(f"{heading}, which took {total:,} units of work in all", "bold")]
    for declaration, it in dearest:
        assert it.verdict is not None
        yield [
            f"  {it.work:{len(f'{dearest[0][1].work:,}')},} {it.work / max(total, 1):4.0%}  ",
            (f"{places.locate(it.span)}: ", "bold"),
            f"{it.kind} in `{declaration.name}`: ",
            (it.verdict, VERDICT_STYLES[it.verdict]),
        ]
    yield []


def _finding(finding: Finding, places: Places, terminal: Terminal) -> Iterator[Line]:
    style = "bold yellow" if finding.verdict is None else VERDICT_STYLES[finding.verdict]
    location = places.locate(finding.span)
    first, *more = finding.message.split("\n")
    yield [(f"{location}: ", "bold"), (f"{finding.code}: ", style), first]
    margin = " " * (len(str(location.end_line)) + 1)
    yield from _quotation(finding.span, places, terminal, len(margin), style)
    label = f"{finding.values_label}: "
    for position, value in enumerate(finding.values):
        lead = (
            f"{margin} = {label}" if position == 0 else " " * len(f"{margin} = {label}"),
            "bold",
        )
        yield [lead, (str(value), "cyan")]
    for note in (*more, *finding.notes):
        yield [(f"{margin} = note: ", "bold"), note]
    for fix in finding.fixes:
        yield [(f"{margin} = fix: ", "bold"), fix.title]
    for related in finding.related:
        yield [(f"{margin} = {places.locate(related.span)}: {related.message}", "dim")]


def _quotation(
    span: Span, places: Places, terminal: Terminal, margin: int, style: str
) -> Iterator[Line]:
    lines = places.lines(span.path)
    if not lines.text:
        return
    start, end = lines.position(span.start), lines.position(span.end)
    numbers = range(start.line, max(start.line, end.line - (end.column == 0)) + 1)
    gutter = (" " * margin + " | ", "blue")
    # Marks under the whole of a long expression would bury the message.
    for number in numbers if len(numbers) <= _MOST_LINES else numbers[:1]:
        text = lines.line_text(number).rstrip()
        left = start.column if number == start.line else len(text) - len(text.lstrip())
        right = end.column if number == end.line else len(text)
        before, marked, after = text[:left], text[left:right], text[right:]
        if len(text) > _MOST_COLUMNS:
            before = _cut(before[::-1], _CONTEXT_COLUMNS)[::-1]
            marked, after = _cut(marked, 2 * _CONTEXT_COLUMNS), _cut(after, _CONTEXT_COLUMNS)
        yield [(f"{number + 1:>{margin}} | ", "blue"), before, marked, after]
        if marked or number == start.line:
            marks = "^" * max(1, terminal.width(marked))
            yield [gutter, " " * terminal.width(before), (marks, style)]


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else text[:length] + "..."


def _solutions(report: ObligationReport, places: Places) -> Iterator[Line]:
    verdict = report.verdict or Verdict.UNKNOWN
    location = places.locate(report.span)
    yield [(f"{location}: ", "bold"), (f"{verdict}: ", VERDICT_STYLES[verdict]), report.message]
    for family in report.families:
        yield ["    ", (family.text, "cyan")]
        for values in family.instances:
            yield [("      e.g. " + ", ".join(map(str, values)), "dim")]
    for note in report.notes:
        yield [("    note: ", "bold"), note]


def _verdicts(report: FileReport) -> Iterator[Line]:
    for verdict in reversed(Verdict):
        names = [it.name for it in report.declarations if it.verdict is verdict]
        if verdict is Verdict.TRUSTED:
            names += _trusted_elsewhere(report)
        if verdict is Verdict.PROVED and len(names) > _MOST_PROVED_NAMES + 1:
            names[_MOST_PROVED_NAMES:] = [f"and {len(names) - _MOST_PROVED_NAMES} more"]
        for position, row in enumerate(_rows(names)):
            label = "" if position else verdict.value
            yield ["  ", (label.ljust(_VERDICT_WIDTH), VERDICT_STYLES[verdict]), row]


def _trusted_elsewhere(report: FileReport) -> list[str]:
    """What the proofs take on trust from the user's other declarations, if those are not shown."""
    shown = {name for it in report.declarations for name in it.declaration.functions}
    names = {
        reference.name
        for declaration in report.declarations
        for reference in declaration.trusted
        if reference.function not in shown and not reference.is_built_in
    }
    return sorted(names)


def _rows(names: Sequence[str]) -> Iterator[str]:
    row = ""
    for name in names:
        if row and len(row) + len(name) > _NAMES_WIDTH:
            yield row + ","
            row = ""
        row += f", {name}" if row else name
    if row:
        yield row


def with_related(finding: Finding, places: Places) -> str:
    """All that a finding says, for a format that has only a message to put it in."""
    related = [f"{places.locate(it.span)}: {it.message}" for it in finding.related]
    return "\n".join([finding.full_message, *related])
