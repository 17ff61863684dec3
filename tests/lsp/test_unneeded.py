"""What a proof does not need is dimmed, and can be removed."""

import pytest
from lsprotocol import types

from tests.lsp.editor import neovim, running

pytestmark = pytest.mark.asyncio(loop_scope="session")

MEMBERS = """
@opaque def g(n: BigInt): BigInt = n * 2
def doubles(n: BigInt): Boolean = { unfold(g(n)); g(n) == n + n }.holds
def asserts(n: BigInt): Unit = { assert(n + 1 > n); assert(n - 1 < n) }
def cites(a: BigInt, b: BigInt): Boolean = {
  require(a > 0 && b > 7)
  assert(a + 1 > 1)
  doubles(b)
  doubles(a)
  doubles(a + 0)
  g(a) > a
}.holds
def last(n: BigInt): Boolean = { doubles(n + 2) && n + 1 > n }.holds
"""


async def test_unneeded_parts_are_dimmed_and_removed(tmp_path):
    capabilities = neovim()
    tags = types.ClientDiagnosticsTagOptions([types.DiagnosticTag.Unnecessary])
    capabilities.text_document.publish_diagnostics.tag_support = tags
    async with running(tmp_path, capabilities, options={"cache": False, "jobs": 1}) as editor:
        buffer = await editor.check(MEMBERS)
        solved = (await editor.statistics())["solved"]
        await editor.until(lambda: ("unneeded", "doubles(n + 2)") in buffer.problems)
        dimmed = ["b > 7", "assert(a + 1 > 1)", "doubles(b)", "doubles(a)", "doubles(n + 2)"]
        assert buffer.problems == [("unneeded", text) for text in dimmed]
        assert {(it.severity, *it.tags) for it in buffer.diagnostics} == {
            (types.DiagnosticSeverity.Hint, types.DiagnosticTag.Unnecessary)
        }
        assert (await editor.statistics())["solved"] == solved

        editor.apply((await buffer.actions("b > 7"))["Remove this condition"].edit)
        assert "    require(a > 0)\n    assert" in buffer.text
        assert set((await buffer.verdicts()).values()) == {"proved"}
        assert ("unneeded", "doubles(n + 2)") in buffer.problems  # an edit elsewhere leaves it

        await editor.until(lambda: ("unneeded", "doubles(b)") in buffer.problems)
        editor.apply((await buffer.actions("doubles(b)"))["Remove this lemma call"].edit)
        assert "    assert(a + 1 > 1)\n    doubles(a)\n" in buffer.text

        editor.configure(dimUnneeded=False)
        await buffer.verdicts()
        await editor.until(lambda: not buffer.problems)
