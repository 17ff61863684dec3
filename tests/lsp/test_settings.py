"""Settings, and files that change on disk."""

import pytest
from lsprotocol import types

from tests.fixes.sources import IMPORTS, SECOND
from tests.lsp.editor import running

pytestmark = pytest.mark.asyncio(loop_scope="session")

OVERFLOWS = "def inc(n: Int): Int = n + 1"


def announce(editor, path, change=types.FileChangeType.Changed):
    event = types.FileEvent(path.as_uri(), change)
    editor.notify(
        types.WORKSPACE_DID_CHANGE_WATCHED_FILES, types.DidChangeWatchedFilesParams([event])
    )


async def test_a_changed_setting_checks_again_and_null_unsets_it(editor):
    buffer = await editor.check(OVERFLOWS)
    assert buffer.verdicts_so_far() == {"inc": "refuted"}
    editor.configure(overflowChecks=False)
    await buffer.becomes(inc="proved")
    editor.configure(overflowChecks=None)
    await buffer.becomes(inc="refuted")


async def test_the_projects_file_wins_over_the_editor(editor):
    editor.configure(overflowChecks=False)
    buffer = await editor.check(OVERFLOWS)
    assert buffer.verdicts_so_far() == {"inc": "proved"}
    settings = editor.folder / "consequent.toml"
    settings.write_text("overflow-checks = true\n")
    announce(editor, settings, types.FileChangeType.Created)
    await buffer.becomes(inc="refuted")


async def test_a_wrong_setting_is_reported(editor):
    editor.configure(timeout=-1)
    (warning,) = await editor.until(lambda: editor.received(types.WINDOW_SHOW_MESSAGE))
    assert "`consequent.timeout` must be a number" in warning.message


async def test_lenses_and_hints_can_be_turned_off(editor):
    buffer = await editor.check(SECOND)
    editor.configure(codeLens=False, inlayHints=False)
    whole = types.Range(buffer.position(0), buffer.position(len(buffer.text)))
    assert not await buffer.ask(types.TEXT_DOCUMENT_CODE_LENS)
    assert not await buffer.ask(types.TEXT_DOCUMENT_INLAY_HINT, range=whole)


async def test_the_server_asks_a_client_that_sends_no_settings(tmp_path):
    async with running(tmp_path, configuration={"overflowChecks": False}) as editor:
        buffer = await editor.check(OVERFLOWS)
        await buffer.becomes(inc="proved")
        editor.client.set_configuration({}, section="consequent")
        nothing = types.DidChangeConfigurationParams(None)
        editor.notify(types.WORKSPACE_DID_CHANGE_CONFIGURATION, nothing)
        await buffer.becomes(inc="refuted")


async def test_an_imported_file_on_disk_is_followed_with_or_without_the_clients_help(editor):
    path = editor.folder / "limits.scala"
    text = IMPORTS + "object Limits {{ def least: BigInt = {} }}\n"
    path.write_text(text.format(1))
    buffer = await editor.check("def positive: Boolean = { Limits.least > 0 }.holds")
    assert buffer.verdicts_so_far() == {"positive": "proved"}

    path.write_text(text.format(-1))
    announce(editor, path)
    await buffer.becomes(positive="refuted")

    unsaved = editor.open(text.format(2), path.name)
    await buffer.becomes(positive="proved")
    unsaved.close()
    await buffer.becomes(positive="refuted")

    path.write_text(text.format(333))
    await buffer.becomes(positive="proved")
    path.unlink()
    await buffer.becomes(positive="error")
