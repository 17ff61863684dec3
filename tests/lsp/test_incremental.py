"""Counts of solved obligations show that an edit costs only what depends on it."""

import asyncio
import random
import signal
import sys
from contextlib import asynccontextmanager

import psutil
import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcRequestCancelled

from consequent import Overrides, Workspace
from tests.fixes.sources import DOUBLE, IMPORTS, SECOND, source
from tests.lsp.editor import TIMEOUT, running

pytestmark = pytest.mark.asyncio(loop_scope="session")

needs_sigstop = pytest.mark.skipif(sys.platform == "win32", reason="needs SIGSTOP")

# Each function has one obligation.
CALLEE = "def inc(n: BigInt): BigInt = { val step = BigInt(1); n + step }.ensuring(_ > n)"
CALLER = "def twice(n: BigInt): BigInt = { inc(inc(n)) }.ensuring(_ > n + 1)"
BYSTANDER = "def square(n: BigInt): Boolean = { n + n == 2 * n }.holds"


@asynccontextmanager
async def costs(editor, *, solved, type_checked=None):
    before = await editor.statistics()
    yield
    after = await editor.statistics()
    assert after["solved"] - before["solved"] == solved
    assert type_checked in (None, after["typeChecked"] - before["typeChecked"])


async def test_the_status_follows_edits_inside_bodies(editor):
    buffer = await editor.check(CALLEE, CALLER, "\n\n" + DOUBLE, "\n\n" + BYSTANDER)
    for old, new in [("n + step", "n +\n\n step"), ("inc(inc(n))", "inc(n)"), ("\n\n step", " 0")]:
        buffer.rewrite(buffer.text.replace(old, new))
        await buffer.verdicts()
        followed, text = buffer.status["declarations"], buffer.text
        buffer.rewrite(text + "def added = 1\n")  # not inside a body, so all is worked out afresh
        await buffer.verdicts()
        assert buffer.status["declarations"][:-1] == followed
        buffer.rewrite(text)
        await buffer.verdicts()


async def test_a_comment_a_move_and_a_renamed_local_solve_nothing(editor):
    buffer = await editor.check(CALLEE, CALLER, DOUBLE)
    verdicts = await buffer.verdicts()
    async with costs(editor, solved=0, type_checked=0):
        buffer.splice(0, 0, "// A comment.\n\n")
        assert await buffer.verdicts() == verdicts
        buffer.rewrite(source(DOUBLE, CALLER, CALLEE))
        assert await buffer.verdicts() == verdicts
    async with costs(editor, solved=0, type_checked=1):
        buffer.rewrite(buffer.text.replace("step", "stride"))
        assert await buffer.verdicts() == verdicts
    assert buffer.problems == [("refuted", "res == 2 * n")]


async def test_a_changed_callee_costs_itself_and_its_callers(editor):
    buffer = await editor.check(CALLEE, CALLER, BYSTANDER)
    async with costs(editor, solved=2, type_checked=1):
        buffer.replace("BigInt(1)", "BigInt(17)")
        assert set((await buffer.verdicts()).values()) == {"proved"}
    async with costs(editor, solved=1, type_checked=1):
        buffer.replace("n + 1)", "n - 17)")
        await buffer.verdicts()


async def test_a_changed_axiom_costs_itself_and_what_may_use_it(editor):
    buffer = await editor.check(
        "def f(n: BigInt): BigInt = ???",
        "@axiom def grows(n: BigInt): Boolean = f(n) > n",
        "def usesIt(n: BigInt): Boolean = { f(n) != n }.holds",
        BYSTANDER,
    )
    assert buffer.verdicts_so_far()["usesIt"] == "proved"
    async with costs(editor, solved=2):
        buffer.replace("f(n) > n", "f(n) >= n")
        assert (await buffer.verdicts())["usesIt"] == "refuted"


async def test_a_changed_type_costs_what_uses_it(editor):
    buffer = await editor.check(
        "sealed trait Light\ncase object Red extends Light\ncase object Green extends Light",
        "def either(light: Light): Boolean = { light == Red || light == Green }.holds",
        BYSTANDER,
    )
    async with costs(editor, solved=1):
        buffer.replace("case object Red", "case object Amber extends Light\n  case object Red")
        assert (await buffer.verdicts())["either"] == "refuted"


async def test_a_changed_imported_file_costs_its_dependants(editor):
    library = editor.open(f"{IMPORTS}object Steps {{\n  def step: BigInt = 1\n}}\n", "steps.scala")
    user = await editor.check(
        "def next(n: BigInt): BigInt = { n + Steps.step }.ensuring(_ > n)", BYSTANDER
    )
    assert user.verdicts_so_far()["next"] == "proved"
    async with costs(editor, solved=1):
        library.replace("= 1", "= -23")
        await user.becomes(next="refuted", square="proved")


async def test_verdicts_outlive_the_server(tmp_path, monkeypatch):
    monkeypatch.setenv("CONSEQUENT_CACHE_DIR", str(tmp_path / "cache"))
    seen = []
    for _ in range(2):
        async with running(tmp_path) as editor:
            buffer = await editor.check(CALLEE, DOUBLE)
            counts = await editor.statistics()
            seen.append((counts["solved"], counts["cached"], buffer.diagnostics))
    assert seen == [(2, 0, seen[0][2]), (0, 2, seen[0][2])]


_SWAPS = [
    ("n + n + 1", "n + n"),
    ("BigInt(1)", "BigInt(0)"),
    ("xs.tail.head", "xs.head"),
    ("xs.nonEmpty", "xs.length > 1"),
    ("def inc", "def incr"),
    ("_ > n)", "_ >= n)"),
]
_TYPED = ["\n", "\r\n", " ", "// é𝔸\n", "/* 𝔸 */", ".", "(", "}", " match {", "x", '"', "1"]


def _edit_at_random(buffer, chance):
    text, roll = buffer.text, chance.random()
    old, new = chance.sample(chance.choice(_SWAPS), 2)
    if roll < 0.5 and old in text:
        buffer.replace(old, new)
        return None
    start = chance.randrange(len(IMPORTS), len(text))
    end = min(start + chance.choice([0, 0, 1, 8]), len(text))
    if "\r" in text[start - 1 : end + 1]:
        return None
    buffer.splice(start, end, chance.choice(_TYPED))
    return text


def _fresh_findings(pool, buffer):
    with Workspace(Overrides(cache=False), runner=pool) as workspace:
        workspace.set_text("fresh", buffer.text)
        workspace.track("fresh")
        workspace.finish()
        findings = workspace.report("fresh").findings
    return [
        (buffer.position(it.span.start), buffer.position(it.span.end), it.code, it.full_message)
        for it in findings
    ]


@pytest.mark.parametrize("seed", range(6))
async def test_random_edits_end_with_the_diagnostics_of_a_fresh_check(editor, pool, seed):
    chance = random.Random(seed)
    buffer = await editor.check(CALLEE, CALLER, DOUBLE, SECOND, BYSTANDER)
    for _ in range(3):
        for _ in range(8):
            before = _edit_at_random(buffer, chance)
            await asyncio.sleep(chance.choice([0, 0, 0.005, 0.02]))
            if before is not None and chance.random() < 0.7:
                buffer.rewrite(before)
        await buffer.verdicts()
        shown = [(it.range.start, it.range.end, it.code, it.message) for it in buffer.diagnostics]
        assert shown == _fresh_findings(pool, buffer)


@needs_sigstop
async def test_a_request_and_a_check_that_are_superseded_are_cancelled(tmp_path):
    async with running(tmp_path, options={"jobs": 1, "cache": False}) as editor:
        buffer = await editor.check(DOUBLE)
        (worker,) = psutil.Process(editor.client._server.pid).children()
        worker.send_signal(signal.SIGSTOP)

        params = types.HoverParams(buffer.id, buffer.at("double"))
        hover = editor.client.protocol.send_request(types.TEXT_DOCUMENT_HOVER, params, msg_id="h")
        editor.notify(types.CANCEL_REQUEST, types.CancelParams("h"))
        with pytest.raises(JsonRpcRequestCancelled):
            await asyncio.wait_for(asyncio.wrap_future(hover), TIMEOUT)

        async with costs(editor, solved=1):
            buffer.replace("+ 1", "+ 2")
            await editor.until(lambda: buffer.verdicts_so_far() == {"double": "running"})
            assert buffer.problems == []
            buffer.replace(" + 2", "")
            assert await buffer.verdicts() == {"double": "proved"}


@needs_sigstop
async def test_a_worker_that_is_killed_or_paused_costs_no_obligation(tmp_path):
    async with running(tmp_path, options={"jobs": 1, "cache": False, "timeout": 1}) as editor:
        buffer = await editor.check(BYSTANDER)
        server = psutil.Process(editor.client._server.pid)
        lemma = "def {0}(n: BigInt): Boolean = {{ n + {1} > n }}.holds"
        for number, fate in enumerate(("killed", "continued"), start=1):
            (worker,) = server.children()
            worker.send_signal(signal.SIGSTOP)
            buffer.rewrite(source(*(lemma.format(it, number * ord(it)) for it in "abc")))
            await editor.until(lambda: "running" in buffer.verdicts_so_far().values())
            if fate == "killed":
                worker.kill()
            else:
                await asyncio.sleep(3.5)  # longer than the CPU time that a job is allowed
                worker.resume()
            assert set((await buffer.verdicts()).values()) == {"proved"}
        progress = editor.client.progress_reports
        await editor.until(
            lambda: progress and all(it[-1].kind == "end" for it in progress.values())
        )
        assert all(reports[0].kind == "begin" for reports in progress.values())
