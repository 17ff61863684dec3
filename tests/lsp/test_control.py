"""Choosing when and what to check, and answers that do not wait for analysis."""

import pytest
from lsprotocol import types

from tests.fixes.sources import IMPORTS, source
from tests.lsp.editor import running

pytestmark = pytest.mark.asyncio(loop_scope="session")

GROWS = "def grows(n: BigInt): Boolean = { n + 1 > n }.holds"
OTHER = "def same(n: BigInt): Boolean = { n * 1 == n }.holds"


async def lenses(buffer):
    return [lens.command for lens in await buffer.ask(types.TEXT_DOCUMENT_CODE_LENS)]


async def message(editor, command):
    editor.log[:] = [it for it in editor.log if it[0] != types.WINDOW_SHOW_MESSAGE]
    await editor.execute(command)
    (shown,) = await editor.until(lambda: editor.received(types.WINDOW_SHOW_MESSAGE))
    return shown.message


async def test_checking_on_save(editor):
    editor.configure(checkOn="save")
    buffer = await editor.check(GROWS, OTHER)
    before = await editor.statistics()
    buffer.replace("n + 1", "n - 17")
    assert await buffer.verdicts() == {"grows": "waiting", "same": "proved"}
    assert (await lenses(buffer))[0].title == "… checked when saved"
    buffer.replace("n * 1", "m * 1")
    assert await buffer.verdicts() == {"grows": "waiting", "same": "error"}
    assert buffer.problems == [("error", "m")]
    assert (await editor.statistics())["solved"] == before["solved"]
    editor.notify(types.TEXT_DOCUMENT_DID_SAVE, types.DidSaveTextDocumentParams(buffer.id))
    await buffer.becomes(grows="refuted")


async def test_a_larger_budget_settles_an_unknown_and_the_lens_gives_the_cost(editor):
    editor.configure(timeout=0.00001)
    buffer = await editor.check(GROWS)
    assert buffer.verdicts_so_far() == {"grows": "unknown"}
    _, longer = await lenses(buffer)
    assert (await buffer.actions("n + 1"))["Check with a larger budget"].command == longer.command
    again = types.Command("", "consequent.checkAgain", arguments=longer.arguments)
    assert await message(editor, again) == "`grows` is unknown."
    assert await message(editor, longer) == "`grows` is unknown with a budget of 4e-05 s."
    for _ in range(10):
        if "is proved" in (said := await message(editor, longer)):
            break
    assert "For CI to agree, set `timeout = " in said
    (status,) = await lenses(buffer)
    assert status.title.startswith("✓ proved · ")
    assert status.title.endswith("% of the budget")


async def test_the_whole_workspace(tmp_path):
    (tmp_path / "deep").mkdir()
    (tmp_path / "a.scala").write_text(source(GROWS))
    wrong = tmp_path / "deep" / "b.scala"
    wrong.write_text(IMPORTS + "def wrong = false.holds\n")
    async with running(tmp_path, options={"jobs": 1}) as editor:
        said = await message(editor, types.Command("", "consequent.checkWorkspace"))
        assert said == "Checked 2 declarations in 2 files: 1 proved, 1 refuted."
        (shown,) = editor.received(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)
        assert (shown.uri, shown.diagnostics[0].code) == (wrong.as_uri(), "refuted")
        wrong.unlink()
        await editor.until(
            lambda: not editor.received(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)[-1].diagnostics
        )


async def test_requests_are_answered_while_a_large_file_is_analysed(editor):
    count = 600
    before = (await editor.statistics())["typeChecked"]
    buffer = editor.open(source(*(f"def f{n}(x: BigInt) = x + {n}" for n in range(count))))
    seen = set()
    while not buffer.status:
        seen.add((await editor.statistics())["typeChecked"] - before)
    assert any(0 < checked < count for checked in seen)


async def test_the_lemmas_of_a_proof_can_be_written_down(editor):
    members = (
        "def steps(n: BigInt): BigInt = if (n <= 0) BigInt(0) else steps(n - 1) + 2",
        "def from(n: BigInt, done: BigInt): BigInt = if (n <= 0) done else from(n - 1, done + 2)",
        "def agree(n: BigInt): Boolean = { from(n, 0) == steps(n) }.holds",
    )
    buffer = await editor.check(*members)
    action = (await buffer.actions("agree"))["Write the lemma that this proof found into the file"]
    assert "def agreeLemma(x: BigInt, y: BigInt)" in repr(action.edit)
    editor.configure(lemmaSearch=False)
    await buffer.becomes(agree="unknown")
