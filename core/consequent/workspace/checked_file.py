"""One file as the verifier reads it: its declarations, their obligations, and the outcomes."""

from __future__ import annotations

from functools import partial
from operator import is_

from consequent.frontend.analysis import Analysis, Changes
from consequent.ir.expressions import Construct, walk
from consequent.ir.program import INSTANCE_CHECK, Function
from consequent.ir.sorts import Kind
from consequent.queries import Memos, query, source
from consequent.records import record
from consequent.vcgen.collect import Collector, FunctionObligations
from consequent.vcgen.outcome import Verdict
from consequent.workspace.findings import fault_of
from consequent.workspace.results import ObligationResult
from consequent.workspace.scheduler import Request, Scheduler
from consequent.workspace.settings import Settings
from consequent.workspace.versions import Files, FileVersion


@record
class DeclarationSummary:
    """What the verdict of a declaration depends on. It has no positions, so a move leaves it."""

    functions: tuple[str, ...]  # its own first
    fault: Verdict | None  # `error` or `unsupported`
    has_problems: bool


def collector_for(settings: Settings, beside: Memos | None = None) -> Collector:
    return Collector(
        overflow_checks=settings.overflow_checks,
        termination_checks=settings.termination_checks,
        lemma_search=settings.lemma_search,
        beside=beside,
    )


class CheckedFile:
    """Follows a file through its versions, for as long as its settings stay the same.

    Its sources are read again only for what the front end says has changed. The obligations of a
    function are being solved for just as long as some query reads `outcomes` for it.
    """

    def __init__(
        self, version: FileVersion, files: Files, scheduler: Scheduler, beside: Memos
    ) -> None:
        self.memos = Memos(self, beside)
        self.settings = version.settings
        self.collector = collector_for(self.settings, beside)
        self._scheduler = scheduler
        self._files = files
        self._requests: dict[FunctionObligations, Request] = {}
        self._positions: dict[str, int] = {}  # of the declaration that holds each function
        self._analysis = version.analysis
        self._is_read = False  # whether the sources agree with `_analysis`
        self.move_to(version.analysis)

    def move_to(self, analysis: Analysis) -> None:
        """Moves to another version of the file. If this is interrupted, it can be called again."""
        if analysis is self._analysis and self._is_read:
            return
        changes = analysis.changes_since(self._analysis) if self._is_read else None
        self._analysis, self._is_read = analysis, False
        if changes is None:
            self._read_all()
        else:
            self._read(changes)
        self._is_read = True

    def _read_all(self) -> None:
        analysis = self._analysis
        self._positions = {
            function: position
            for position, declaration in enumerate(analysis.declarations)
            for function in declaration.functions
        }
        self.collector.update(analysis.program, analysis.axioms)
        for method in (self.declaration, self.owner, self.home, self.initialisers):
            self.memos.reread_all(method)
        self.memos.reread(self.has_initialisers)

    def _read(self, changes: Changes) -> None:
        analysis = self._analysis
        for function in changes.functions:
            self._positions.pop(function, None)
        functions = set(changes.functions)
        for position in changes.declarations:
            own = analysis.declarations[position].functions
            self._positions.update(dict.fromkeys(own, position))
            functions.update(own)
            self.memos.reread(self.declaration, position)
        self.collector.update(analysis.program, analysis.axioms, changes.functions)
        for function in functions:
            self.memos.reread(self.owner, function)
            self.memos.reread(self.home, function)

    def request_of(self, function: str) -> Request | None:
        """What has been asked of the scheduler for a function, if anything."""
        return self._requests.get(self.collector.collected(function))

    # Sources and queries

    @source()
    def declaration(self, position: int) -> DeclarationSummary | None:
        analysis = self._analysis
        if position >= len(analysis.declarations):
            return None
        declaration = analysis.declarations[position]
        functions = map(analysis.program.functions.__getitem__, declaration.functions)
        fault = fault_of(declaration, functions)
        return DeclarationSummary(declaration.functions, fault, bool(declaration.problems))

    @source()
    def owner(self, function: str) -> DeclarationSummary | None:
        """The declaration of this file that holds a function."""
        position = self._positions.get(function)
        return None if position is None else self.declaration(position)

    @source()
    def home(self, function: str) -> str | None:
        """The path of the file that defines a function."""
        found = self._analysis.sources.get(function)
        return None if found is None else found.span.path

    @source()
    def has_initialisers(self) -> bool:
        """Whether an object here, or in an imported file, has a `val` or a statement."""
        return bool(self._analysis.initialisers)

    @source()
    def initialisers(self, function: str) -> tuple[str, ...]:
        """The `val`s and statements that run before a member of an object can be used."""
        return self._analysis.initialisers.get(function, ())

    def function(self, name: str) -> Function | None:
        return self.collector.dependencies.program.functions.get(name)

    @query()
    def checked_callees(self, function: str) -> tuple[str, ...]:
        """The functions that it calls, other than those of a library."""
        callees = map(
            self.function,
            (*self.collector.dependencies.callees(function), *self._instance_checks(function)),
        )
        return tuple(it.name for it in callees if it is not None and not it.library)

    def _instance_checks(self, name: str) -> list[str]:
        """The checks of the instances that it builds, since other code relies on their laws."""
        function = self.function(name)
        nodes = walk(*function.expressions()) if function is not None else ()
        built = (it for it in nodes if isinstance(it, Construct) and it.sort.kind is Kind.DATA)
        return [
            f"{case}{INSTANCE_CHECK}1" for case in dict.fromkeys(it.constructor for it in built)
        ]

    @query(same=is_)
    def outcomes(self, function: str) -> tuple[ObligationResult, ...]:
        """The obligations of a function with their outcomes so far, without their premises."""
        collected = self.collector.collected(function)
        return self._outcomes(collected) if collected.obligations else ()

    def _release(self, collected: FunctionObligations) -> None:
        if (request := self._requests.pop(collected, None)) is not None:
            self._scheduler.release(request)

    @source(release=_release)
    def _outcomes(self, collected: FunctionObligations) -> tuple[ObligationResult, ...]:
        if collected not in self._requests:
            position = self._positions[collected.obligations[0].target.function]
            rank = self._files.rank(self._analysis.declarations[position])
            listener = partial(self.memos.reread, self._outcomes, collected)
            self._requests[collected] = self._scheduler.request(
                collected,
                self.settings,
                rank,
                listener,
                may_be_held=self._files.may_be_held,
                is_counted=self._files.is_counted,
            )
        pairs = zip(collected.obligations, self._requests[collected].answers, strict=True)
        return tuple(ObligationResult(it, answer.outcome, answer.cached) for it, answer in pairs)
