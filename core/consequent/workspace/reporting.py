"""Keeps the reports of files up to date, at a cost that follows what has changed."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from consequent.frontend.analysis import Declaration
from consequent.ir.graphs import reachable
from consequent.queries import Table
from consequent.records import record
from consequent.vcgen.outcome import Verdict
from consequent.workspace.findings import declaration_report, problem_finding
from consequent.workspace.report import DeclarationReport, DeclarationReports, FileReport
from consequent.workspace.results import DeclarationResult
from consequent.workspace.scheduler import Scheduler
from consequent.workspace.source_map import SourceMap
from consequent.workspace.verifier import Verifier
from consequent.workspace.versions import Files, FileVersion

Selection = Callable[[Declaration], bool]


class Reporter:
    """Makes the reports of any number of files. Only what they need is solved."""

    def __init__(self, files: Files, scheduler: Scheduler) -> None:
        self.verifier = Verifier(files, scheduler)
        self._files = files
        self._reporters: dict[str, _FileReporter] = {}

    def refresh(self, paths: Iterable[str]) -> None:
        """Takes in the changes to the files, and stops following all but these."""
        for path in self._reporters.keys() - set(paths):
            self._reporters.pop(path).close()
        self.verifier.refresh()

    def close(self) -> None:
        """Gives up all work."""
        for reporter in self._reporters.values():
            reporter.close()
        self._reporters.clear()
        self.sweep()

    def sweep(self) -> None:
        """Gives up the work that no report needs. Call it when all of them are up to date."""
        self.verifier.memos.sweep()

    def report(self, path: str, selection: Selection | None = None) -> FileReport:
        """The report of a file, which is the same object until something in it changes."""
        version = self._files.version(path)
        if version is None:
            raise KeyError(path)
        if path not in self._reporters:
            self._reporters[path] = _FileReporter(path, self.verifier, self._files)
        return self._reporters[path].report(version, selection)


def selected(declarations: Sequence[Declaration], selection: Selection | None) -> Sequence[int]:
    """The positions of the declarations that a selection stands for."""
    if selection is None:
        return range(len(declarations))
    return [position for position, it in enumerate(declarations) if selection(it)]


@record
class _Text:
    """What all the reports of one version of a file share."""

    version: FileVersion
    selection: Selection | None
    source_map: SourceMap
    made: dict[int, tuple[DeclarationResult, DeclarationReport]]  # by position

    def declaration(self, position: int, result: DeclarationResult | None) -> DeclarationReport:
        assert result is not None
        made = self.made.get(position)
        if made is None or made[0] is not result:
            declaration = self.version.analysis.declarations[position]
            report = declaration_report(self.source_map, declaration, result)
            made = self.made[position] = result, report
        return made[1]


class _FileReporter:
    """Follows the results of one file. A declaration's report is made only if it is asked for."""

    def __init__(self, path: str, verifier: Verifier, files: Files) -> None:
        self._path = path
        self._files = files
        self._results: Table[int, DeclarationResult | None] = Table(verifier.result, path)
        self._positions: Sequence[int] | None = None  # the keys of `_results`, once they are set
        self._verdicts: dict[int, Verdict | None] = {}
        self._with_findings: set[int] = set()
        self._text: _Text | None = None
        self._report: FileReport | None = None

    def close(self) -> None:
        self._results.set_keys(())

    def report(self, version: FileVersion, selection: Selection | None) -> FileReport:
        text = self._text
        if text is None or text.version is not version or text.selection is not selection:
            self._text = self._report = None
            self._select(selected(version.analysis.declarations, selection))
            text = self._text = _Text(version, selection, self._source_map(), {})
        self._take_in(self._results.update())
        if self._report is None:
            problems = (*version.faults, *map(problem_finding, version.analysis.problems))
            declarations = self._declarations(text, self._results.values)
            self._report = FileReport(
                self._path, version.text, version.analysis, declarations, problems
            )
        return self._report

    def _select(self, positions: Sequence[int]) -> None:
        if positions != self._positions:
            self._positions, self._verdicts, self._with_findings = None, {}, set()
            self._results.set_keys(positions)
            self._take_in(positions)
            self._positions = positions

    def _take_in(self, positions: Iterable[int]) -> None:
        for position in positions:
            result = self._results.values[position]
            assert result is not None
            self._report = None
            self._verdicts[position] = result.verdict
            if result.quiet:
                self._with_findings.discard(position)
            else:
                self._with_findings.add(position)

    def _declarations(
        self, text: _Text, results: Mapping[int, DeclarationResult | None]
    ) -> DeclarationReports:
        with_findings = sorted(self._with_findings)
        return DeclarationReports(
            tuple(self._verdicts.values()),
            lambda: [text.declaration(*item) for item in results.items()],
            lambda: [text.declaration(it, results[it]) for it in with_findings],
        )

    def _source_map(self) -> SourceMap:
        versions = {it: self._files.version(it) for it in reachable([self._path], self._imports)}
        texts = {path: (it.text, it.analysis) for path, it in versions.items() if it is not None}
        return SourceMap(self._path, texts, self._files.text, self._files.project)

    def _imports(self, path: str) -> tuple[str, ...]:
        version = self._files.version(path)
        return () if version is None else version.analysis.imports
