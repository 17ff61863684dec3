"""Finding the fixes that work, by checking the file as each candidate would leave it."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import Any

from consequent.ide.fixes import (
    induction,
    missing_case,
    missing_lemma,
    postcondition,
    precondition,
    regression,
    screening,
    unfolding,
)
from consequent.ide.fixes.fix import Failure, Fix, edited, moved
from consequent.ir.expressions import CheckKind
from consequent.semantics.problems import Edit
from consequent.vcgen.outcome import Verdict
from consequent.workspace.futures import WorkerError
from consequent.workspace.report import PASSING, DeclarationReport, FileReport, ObligationReport
from consequent.workspace.workspace import Workspace

_MOST_TRIALS = 8  # for each kind of fix
_MOST_OFFERS = 2
_TRIAL_SECONDS = 2.0
_BROKEN = (Verdict.ERROR, Verdict.UNSUPPORTED)

_Identity = tuple[CheckKind, int, int]


class FixSearch:
    """For one failing obligation. Cancel its `task` when a text changes."""

    def __init__(
        self,
        workspace: Workspace,
        report: FileReport,
        declaration: DeclarationReport,
        failing: ObligationReport,
        spawn: Callable[[Coroutine[Any, Any, None]], asyncio.Task[None]],
    ) -> None:
        assert failing.outcome is not None
        self._workspace = workspace
        self._report = report
        self._declaration = declaration
        self._failing = failing
        target = failing.obligation.target
        siblings = tuple(
            other
            for it in declaration.obligations
            if it.verdict is Verdict.REFUTED
            and (other := it.obligation.target) != target
            and replace(other, part=target.part) == target
        )
        self._failure = Failure(
            workspace.project, report.analysis, failing.obligation, failing.outcome, siblings
        )
        # Each grows as its fixes are seen to work.
        self._repairing: list[Fix] = []
        self._recording: list[Fix] = []
        self.task = spawn(self._run())

    @property
    def fixes(self) -> list[Fix]:
        """Those found so far, the repairs first."""
        return self._repairing + self._recording

    async def _run(self) -> None:
        with suppress(WorkerError):
            if self._failing.verdict is Verdict.WEAK:
                await self._strengthen()
                await self._offer(self._repairing, unfolding.fixes(self._failure), self._repairs)
            elif self._failing.verdict is Verdict.UNKNOWN:
                lemmas = missing_lemma.fixes(self._failure)
                await self._offer(self._repairing, lemmas, self._suffices)
                await self._offer(self._repairing, induction.fixes(self._failure), self._splits)
            elif self._failing.verdict is Verdict.REFUTED:
                await self._offer(self._recording, regression.fixes(self._failure), self._fails)
                await self._offer(self._repairing, missing_case.fixes(self._failure), self._repairs)
                await self._restrict()

    async def _restrict(self) -> None:
        failure = self._failure
        found = precondition.candidates(failure)
        if found.all:
            question = (failure.obligation, failure.outermost.name, found.all)
            answer = self._workspace.run(screening.allowed_samples, *question)
            fixes = precondition.fixes(failure, found, await asyncio.wrap_future(answer))
            await self._offer(self._repairing, fixes, self._repairs)

    async def _strengthen(self) -> None:
        failure = self._failure
        for function in postcondition.weak_functions(failure):
            candidates = postcondition.candidates(failure, function)
            question = (failure.obligation, function.name, candidates)
            answer = self._workspace.run(screening.useful_postconditions, *question)
            fixes = postcondition.fixes(failure, function, await asyncio.wrap_future(answer))
            await self._offer(self._repairing, fixes, self._repairs)

    async def _offer(
        self, offers: list[Fix], fixes: Iterable[Fix], works: Callable[[Fix], Awaitable[bool]]
    ) -> None:
        found, allowed = 0, 0
        wanted = (fix for fix in fixes if fix.edits and (not found or fix.allows & ~allowed))
        for fix in islice(wanted, _MOST_TRIALS):
            if await works(fix):
                offers.append(fix)
                found, allowed = found + 1, allowed | fix.allows
                if found == _MOST_OFFERS:
                    return

    async def _fails(self, fix: Fix) -> bool:
        """The new lemma is well-formed, and fails for the bug and for no reason of its own."""
        trial = await self._trial(self._report.path, fix.edits, fix.other)
        lemmas = [it for it in trial.declarations if it.name == fix.other]
        return is_sound(self._report, trial) and [it.verdict for it in lemmas] in (
            [Verdict.REFUTED],
            [Verdict.CONDITIONAL],
        )

    async def _suffices(self, fix: Fix) -> bool:
        """The obligation follows from the new lemma, which has not been seen to be false."""
        trial = await self._trial(self._report.path, fix.edits, self._declaration.name)
        after = trial.declaration_at(self._declaration.declaration.name_span.start)
        if after is None or not is_sound(self._report, trial):
            return False
        if _unproved([self._failing], ()) & _unproved(after.obligations, ()):
            return False
        lemma = await self._trial(self._report.path, fix.edits, fix.other)
        return all(it.verdict not in (*_BROKEN, Verdict.REFUTED) for it in lemma.declarations)

    async def _splits(self, fix: Fix) -> bool:
        """The induction is well-founded, and its calls are allowed. Its cases may stay open."""
        trial = await self._trial(self._report.path, fix.edits, self._declaration.name)
        after = trial.declaration_at(self._declaration.declaration.name_span.start)
        if after is None or not is_sound(self._report, trial):
            return False

        def open_checks(it: DeclarationReport) -> int:
            unproved = _unproved(it.obligations, ())
            return sum(kind is not CheckKind.POSTCONDITION for kind, _, _ in unproved)

        return open_checks(after) <= open_checks(self._declaration)

    async def _repairs(self, fix: Fix) -> bool:
        """The obligation is proved, no other has begun to fail, and some run is still allowed."""
        path = fix.edits[0].span.path
        if not await self._improves(self._report, self._declaration, fix, self._failing):
            return False
        if fix.other is not None:
            home = (
                self._report
                if path == self._report.path
                else await self._trial(path, (), fix.other)
            )
            changed = home.declaration_at(fix.edits[0].span.start)
            if changed is None:
                return False
            if changed is not self._declaration and not await self._improves(home, changed, fix):
                return False
        return not fix.probe or await self._is_reachable(fix.probe)

    async def _improves(
        self,
        report: FileReport,
        before: DeclarationReport,
        fix: Fix,
        mended: ObligationReport | None = None,
    ) -> bool:
        trial = await self._trial(report.path, fix.edits, before.name)
        edits = [edit for edit in fix.edits if edit.span.path == report.path]
        after = trial.declaration_at(moved(before.declaration.name_span.start, edits))
        if after is None or not is_sound(report, trial):
            return False
        if any(it.outcome and it.outcome.vacuous for it in after.obligations):
            return False
        others = (it for it in before.obligations if it is not mended and it.outcome is not None)
        tolerated = _unproved(others, edits)
        return _unproved(after.obligations, ()) <= tolerated

    async def _is_reachable(self, probe: Sequence[Edit]) -> bool:
        trial = await self._trial(self._report.path, probe, self._declaration.name)
        return any(
            it.kind is CheckKind.ASSERTION
            and it.verdict is Verdict.REFUTED
            and trial.text[it.span.start : it.span.end] in ("false", "assert(false)")
            for declaration in trial.declarations
            for it in declaration.obligations
        )

    async def _trial(self, path: str, edits: Sequence[Edit], name: str | None) -> FileReport:
        """Of the declarations of `path` with that name. The edits may be to another file."""
        texts = {path: self._workspace.text(path)}
        for other in {edit.span.path for edit in edits}:
            texts[other] = edited(self._workspace.text(other), edits)
        trial = self._workspace.trial(
            path, texts[path], only=[name] if name else (), others=texts, timeout=_TRIAL_SECONDS
        )
        return await asyncio.wrap_future(trial)


def is_sound(before: FileReport, trial: FileReport) -> bool:
    """Nothing in the trial is broken, and the edit has not damaged the text around it."""

    def faults(report: FileReport) -> int:
        analysis = report.analysis
        inside = (problem for it in analysis.declarations for problem in it.problems)
        return len([*analysis.problems, *inside])

    return faults(trial) <= faults(before) and all(
        it.verdict not in _BROKEN for it in trial.declarations
    )


def _unproved(obligations: Iterable[ObligationReport], edits: Sequence[Edit]) -> set[_Identity]:
    """What rests on another failure counts as proved: that failure has fixes of its own."""
    return {
        (it.kind, it.obligation.target.part, moved(it.span.start, edits))
        for it in obligations
        if it.outcome is None or it.outcome.verdict not in PASSING
    }
