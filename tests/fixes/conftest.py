import asyncio

import pytest

from consequent import Overrides, Verdict, Workspace
from consequent.ide.fixes.fix import edited
from consequent_server.lsp.trials import FixSearch


@pytest.fixture
def offered(pool, tmp_path):
    """By title, the text after each fix that is offered for a file's last failure.

    With `other`, a second file, they are the texts of the files that the fixes change.
    """

    async def search(text, other=None):
        loop = asyncio.get_running_loop()
        path = str(tmp_path / "test.scala")

        def wake():
            loop.call_soon_threadsafe(lambda: is_open and workspace.update())

        with Workspace(Overrides(cache=False), runner=pool, wake=wake) as workspace:
            is_open = True
            workspace.set_text(path, text)
            if other is not None:
                workspace.set_text(str(tmp_path / "other.scala"), other)
            workspace.track(path)
            workspace.finish()
            report = workspace.report(path)
            assert report.verdict in (Verdict.REFUTED, Verdict.WEAK), report.findings
            finding = [it for it in report.findings if it.verdict is report.verdict][-1]
            declaration = report.declaration_at(finding.span.start)
            found = FixSearch(workspace, report, declaration, finding.obligation, loop.create_task)
            await asyncio.wait_for(found.task, 60)
            is_open = False
            return {
                fix.title: edited(workspace.text(fix.edits[0].span.path), fix.edits)
                for fix in found.fixes
            }

    return search
