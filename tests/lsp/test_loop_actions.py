"""The actions that write a loop's invariant and its measure."""

import pytest

from tests.lsp.editor import running

pytestmark = pytest.mark.asyncio(loop_scope="session")

CLEAR = """
def clear(a: Array[Int], at: Int): Unit = {
  require(0 <= at && at < a.length)
  var i = 0
  while (i < a.length) {
    a(i) = 0
    i += 1
  }
}.ensuring(_ => a(at) == 0)
"""
INVARIANT = "0 <= i && i <= a.length && forall((k: Int) => (0 <= k && k < i) ==> (a(k) == 0))"


async def offered(buffer, title):
    """A search may outlast one request, and is then there for a later one."""
    for _ in range(20):
        if found := [it for name, it in (await buffer.actions("while")).items() if title in name]:
            return found[0].edit
    raise AssertionError(f"no action has {title!r} in its title")


async def test_the_invariant_and_the_measure_are_written_in(tmp_path):
    async with running(tmp_path, options={"cache": False, "jobs": 1}) as editor:
        buffer = await editor.check(CLEAR)
        editor.apply(await offered(buffer, "Write the inferred"))
        assert "(while (i < a.length) {" in buffer.text
        assert f"}}).invariant({INVARIANT})\n" in buffer.text
        assert await buffer.verdicts() == {"clear": "proved"}

        editor.apply(await offered(buffer, "Write the measure `decreases(a.length - i)`"))
        assert "{\n      decreases(a.length - i)\n      a(i) = 0\n" in buffer.text
        assert await buffer.verdicts() == {"clear": "proved"}
        assert not await buffer.actions("while")
