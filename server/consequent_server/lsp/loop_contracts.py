"""The actions that write a loop's invariant or measure. Each is tried before it is offered."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

from consequent.ide.fixes import loop_contracts
from consequent.ide.fixes.fix import Failure, Fix, edited
from consequent.ide.invariants import inferred_invariants
from consequent.ir.expressions import CheckKind
from consequent.ir.program import Function, Role
from consequent.vcgen.outcome import Verdict
from consequent.workspace.futures import WorkerError
from consequent.workspace.report import FileReport
from consequent.workspace.workspace import Workspace
from consequent_server.lsp.trials import is_sound

_SECONDS = 20.0  # it proves the function again for each set of invariants that it tries


def loop_at(report: FileReport, start: int, end: int) -> Function | None:
    """The loop of a proved declaration whose keyword is in this range."""
    around, analysis = report.declaration_at(end), report.analysis
    if around is None or around.verdict is not Verdict.PROVED:
        return None
    functions = (analysis.program.functions[name] for name in around.declaration.functions)
    loops = (it for it in functions if it.role is Role.LOOP)
    return next(
        (it for it in loops if start <= analysis.sources[it.name].name_span.start <= end), None
    )


class LoopSearch:
    """For one loop. Cancel its `task` when a text changes."""

    def __init__(
        self,
        workspace: Workspace,
        report: FileReport,
        loop: Function,
        spawn: Callable[[Coroutine[Any, Any, None]], asyncio.Task[None]],
    ) -> None:
        around = report.declaration_at(report.analysis.sources[loop.name].name_span.start)
        assert around is not None
        self._workspace = workspace
        self._report = report
        self._declaration = around
        self.fixes: list[Fix] = []  # it grows as they are seen to work
        self.task = spawn(self._run(loop))

    async def _run(self, loop: Function) -> None:
        """The invariants of all the declaration's loops together, then this one's measure."""
        solved = [(it.obligation, it.outcome) for it in self._declaration.obligations if it.outcome]
        if not solved:
            return
        subject = Failure(self._workspace.project, self._report.analysis, *solved[0])
        needy = [
            obligation
            for obligation, outcome in solved
            if outcome.infers_loops and obligation.target.kind is not CheckKind.TERMINATION
        ]
        with suppress(WorkerError):
            if needy:
                question = (needy, subject.vocabulary.portable(needy[0].program), _SECONDS)
                answer = self._workspace.run(inferred_invariants, *question)
                if fix := loop_contracts.invariant_fix(subject, await asyncio.wrap_future(answer)):
                    await self._offer(fix)
            for fix in loop_contracts.measure_fixes(subject, loop):
                if await self._offer(fix):
                    return

    async def _offer(self, fix: Fix) -> bool:
        """If the declaration stays proved with it."""
        report, before = self._report, self._declaration
        text = edited(report.text, fix.edits)
        after = await asyncio.wrap_future(
            self._workspace.trial(report.path, text, only=[before.name])
        )
        changed = after.declaration_at(before.declaration.name_span.start)
        if not (is_sound(report, after) and changed and changed.verdict is Verdict.PROVED):
            return False
        self.fixes.append(fix)
        return True
