"""Long work holds up no other. A request shows its progress, and can be cancelled."""

import asyncio

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from tests.fixes.sources import IMPORTS
from tests.lsp.editor import running

pytestmark = pytest.mark.asyncio(loop_scope="session")

LIB = IMPORTS + "object Lib { def inc(n: BigInt): BigInt = n + 1 }\n"


async def test_progress_and_cancelling(tmp_path):
    for file in range(100):  # far more than the requests get through before they are cancelled
        uses = (f"  def use{it}(n: BigInt): BigInt = Lib.inc(n + {file})\n" for it in range(500))
        (tmp_path / f"Use{file}.scala").write_text(f"object Use{file} {{\n{''.join(uses)}}}\n")
    async with running(tmp_path, options={"jobs": 1, "cache": False}) as editor:
        lib = editor.open(LIB, "Lib.scala")
        await lib.verdicts()
        context = types.ReferenceContext(include_declaration=False)

        def bar(title):
            begun = (it for it in editor.received(types.PROGRESS) if it.value["kind"] == "begin")
            return next((it for it in begun if it.value["title"] == title), None)

        def kinds(token):
            return [it.value["kind"] for it in editor.received(types.PROGRESS) if it.token == token]

        search = types.WorkspaceSymbolParams("use")
        for title, request in {
            "Finding references": lib.ask(types.TEXT_DOCUMENT_REFERENCES, "inc", context=context),
            "Renaming": lib.ask(types.TEXT_DOCUMENT_RENAME, "inc", new_name="next"),
            "Finding definitions": editor.request(types.WORKSPACE_SYMBOL, search),
        }.items():
            answer = asyncio.create_task(request)
            begin = await editor.until(lambda title=title: bar(title))
            assert begin.value["cancellable"]
            assert "def inc" in await lib.hover("inc")
            assert not answer.done()
            cancel = types.WorkDoneProgressCancelParams(begin.token)
            editor.notify(types.WINDOW_WORK_DONE_PROGRESS_CANCEL, cancel)
            with pytest.raises(JsonRpcRequestCancelled):
                await answer
            await editor.until(lambda token=begin.token: kinds(token)[-1] == "end")
            assert "report" in kinds(begin.token)


async def test_a_long_file_holds_up_the_verdicts_of_no_other(tmp_path):
    members = (f"  def f{it}(n: BigInt): BigInt = n * n + {it}\n" for it in range(20_000))
    async with running(tmp_path, options={"jobs": 1, "cache": False}) as editor:
        long = editor.open(f"{IMPORTS}object Long {{\n{''.join(members)}}}\n", "Long.scala")
        short = editor.open(IMPORTS + "def lemma(n: BigInt) = { n + 1 > n }.holds\n")
        assert await short.verdicts() == {"lemma": "proved"}
        short.replace("n + 1", "n - 1")
        assert await short.verdicts() == {"lemma": "refuted"}
        assert long.status is None


async def test_what_an_editor_asks_by_itself_does_not_wait_for_a_first_analysis(tmp_path):
    members = "".join(f"  def f{it}(n: BigInt): BigInt = n * n + {it}\n" for it in range(25_000))
    async with running(tmp_path, options={"jobs": 1, "cache": False}) as editor:
        long = editor.open(f"{LIB}object Long {{\n{members}}}\n", "Long.scala")
        hover, completions, tokens = await asyncio.gather(
            long.hover("inc"),
            long.ask(types.TEXT_DOCUMENT_COMPLETION, "= $0n + 1"),
            long.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL),
        )
        assert "still reading" in hover
        assert (completions.is_incomplete, list(completions.items), tokens) == (True, [], None)
        long.replace(members, "")
        await editor.until(lambda: editor.received(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH))
        assert "def inc" in await long.hover("inc")
        assert (await long.ask(types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL)).data
