"""The entries of the status notification, which lists every declaration after each edit."""

from __future__ import annotations

from collections.abc import Sequence

from consequent.frontend.analysis import Analysis, Declaration
from consequent.records import record
from consequent.syntax.edits import changed_range
from consequent.syntax.lines import LineIndex
from consequent.workspace.report import FileReport
from consequent_server.lsp.convert import Converter
from consequent_server.lsp.extensions import DeclarationStatus, PlainRange


@record
class Statuses:
    """The entries for one report. Most of them serve again for the next, at most moved."""

    analysis: Analysis
    lines: LineIndex
    entries: list[DeclarationStatus]

    @staticmethod
    def of(
        report: FileReport, verdicts: Sequence[str], convert: Converter, earlier: Statuses | None
    ) -> Statuses:
        analysis, lines = report.analysis, convert.lines(report.path)
        kept = None
        if earlier is not None and len(analysis.declarations) == len(verdicts):
            kept = earlier._carried_to(analysis, lines)
        if kept is None:
            declarations = (it.declaration for it in report.declarations)
            pairs = zip(declarations, verdicts, strict=True)
            return Statuses(analysis, lines, [_entry(convert, *pair) for pair in pairs])
        entries = []
        for position, (entry, verdict) in enumerate(zip(kept, verdicts, strict=True)):
            if entry is None:
                entry = _entry(convert, analysis.declarations[position], verdict)
            entries.append(entry if entry["verdict"] == verdict else entry | {"verdict": verdict})
        return Statuses(analysis, lines, entries)

    def _carried_to(
        self, analysis: Analysis, lines: LineIndex
    ) -> list[DeclarationStatus | None] | None:
        """The entries where they are in a later text, with None for those that an edit touched."""
        changes = analysis.changes_since(self.analysis)
        if changes is None or len(self.entries) != len(analysis.declarations):
            return None
        old, new = self.lines.text, lines.text
        if old == new:
            kept: list[DeclarationStatus | None] = [*self.entries]
        else:
            start, end = changed_range(old, new)
            # A line more on each side, since an edit can join a CR to an LF.
            first, last = self.lines.position(start).line - 1, self.lines.position(end).line + 1
            added = lines.line_count - self.lines.line_count
            kept = [_carried(entry, first, last, added) for entry in self.entries]
        for position in changes.declarations:
            kept[position] = None
        return kept


def _carried(
    entry: DeclarationStatus, first: int, last: int, added: int
) -> DeclarationStatus | None:
    """The entry after an edit to these lines, unless it is among them."""
    extent = entry["fullRange"]
    if extent["end"]["line"] < first:
        return entry
    if extent["start"]["line"] <= last:
        return None
    if not added:
        return entry
    return entry | {"range": _moved(entry["range"], added), "fullRange": _moved(extent, added)}


def _moved(at: PlainRange, lines: int) -> PlainRange:
    start, end = at["start"], at["end"]
    return {
        "start": {"line": start["line"] + lines, "character": start["character"]},
        "end": {"line": end["line"] + lines, "character": end["character"]},
    }


def _entry(convert: Converter, declaration: Declaration, verdict: str) -> DeclarationStatus:
    entry = DeclarationStatus(
        name=declaration.name,
        range=convert.plain_range(declaration.name_span),
        fullRange=convert.plain_range(declaration.span),
        verdict=verdict,
    )
    if declaration.problems and all(problem.cause for problem in declaration.problems):
        entry["causedElsewhere"] = True
    return entry
