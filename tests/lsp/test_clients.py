"""Clients that count columns differently, or that can do little."""

from pathlib import Path

import pytest
from lsprotocol import types
from pytest_lsp import client_capabilities

from consequent_server.lsp.uris import path_of
from tests.fixes.sources import SECOND, source
from tests.lsp.editor import neovim, running

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def _survives_odd_text(editor, line_end):
    text = source("def größe(n: BigInt): BigInt = { /* 𝔸\f\u2028é */ n }.ensuring(_ >= n)")
    buffer = editor.open(text.replace("\n", line_end))
    assert await buffer.verdicts() == {"größe": "proved"}
    buffer.replace(">= n", "> n")
    assert await buffer.verdicts() == {"größe": "refuted"}
    assert buffer.problems == [("refuted", "_ > n")]
    definition = await buffer.ask(types.TEXT_DOCUMENT_DEFINITION, "*/ $0n")
    assert definition.range.start == buffer.at("n: BigInt")


async def test_utf_8_with_cr(editor):
    await _survives_odd_text(editor, "\r")


async def test_utf_32_and_a_run_as_a_file(tmp_path):
    async with running(tmp_path, neovim("utf-32")) as editor:
        assert editor.capabilities.position_encoding == "utf-32"
        await _survives_odd_text(editor, "\n")
        editor.buffers[0].close()
        buffer = await editor.check(SECOND)
        await editor.execute((await buffer.actions("head"))["Show the counterexample's run"])
        (shown,) = editor.client.shown_documents
        file = Path(path_of(shown.uri))
        assert "xs = List(0)" in file.read_text(encoding="utf-8")
        assert f"test.scala:{buffer.at('head').line + 1} " in file.read_text(encoding="utf-8")
    assert not file.parent.exists()


async def test_vs_code_with_crlf(tmp_path):
    capabilities = client_capabilities("visual-studio-code")
    capabilities.experimental = {"consequentStatus": True}
    async with running(tmp_path, capabilities) as editor:
        assert editor.capabilities.position_encoding == "utf-16"
        await _survives_odd_text(editor, "\r\n")
        registered = editor.received(types.CLIENT_REGISTER_CAPABILITY)
        methods = {it.method for params in registered for it in params.registrations}
        assert types.WORKSPACE_DID_CHANGE_WATCHED_FILES in methods


async def test_a_client_that_can_only_apply_edits(tmp_path):
    workspace = types.WorkspaceClientCapabilities(apply_edit=True)
    async with running(tmp_path, types.ClientCapabilities(workspace)) as editor:
        buffer = editor.open(source(SECOND))
        await editor.until(lambda: buffer.publications)
        (diagnostic,) = buffer.diagnostics
        assert diagnostic.related_information is None

        hover = await buffer.ask(types.TEXT_DOCUMENT_HOVER, "second")
        assert hover.contents.kind == types.MarkupKind.PlainText
        assert "```" not in hover.contents.value
        symbols = await buffer.ask(types.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
        assert [(it.name, it.container_name) for it in symbols] == [
            ("Test", None),
            ("second", "Test"),
        ]

        commands = await buffer.actions("head")
        assert all(isinstance(command, types.Command) for command in commands.values())
        await editor.execute(commands["Show the counterexample's run"])
        assert "xs = List(0)" in editor.client.messages[-1].message
        fix = commands["Add the precondition `xs.tail.nonEmpty`"]
        await editor.execute(fix)
        await editor.until(lambda: not buffer.diagnostics)
        await editor.execute(fix)
        assert buffer.text.count("require") == 2
        assert {method for method, _ in editor.log} == {
            types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS,
            types.WINDOW_SHOW_MESSAGE,
            types.WORKSPACE_APPLY_EDIT,
        }
