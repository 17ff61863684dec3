import json
import subprocess
from pathlib import Path

import pytest
from lsprotocol import types

from tests.fixes.sources import DOUBLE, SECOND, WEAK, source
from tests.lsp.editor import SERVE, TIMEOUT

pytestmark = pytest.mark.asyncio(loop_scope="session")

SPECS = Path(__file__).parents[1] / "specs"


async def test_the_failing_conjunct_is_underlined_with_its_counterexample(editor):
    buffer = await editor.check(
        """
        def pred(n: BigInt): BigInt = {
          require(n >= 0)
          if (n > 5) n - 2 else n - 1
        }.ensuring(res => res < n && res >= 0)
        """
    )
    assert buffer.problems == [("refuted", "res >= 0")]
    (diagnostic,) = buffer.diagnostics
    assert (diagnostic.source, diagnostic.severity) == ("consequent", 1)
    assert "counterexample: n = 0" in diagnostic.message
    (branch,) = diagnostic.related_information
    assert buffer.under(branch.location.range) == "n - 1"
    assert branch.message.endswith("this branch: else n - 1")


async def test_a_broken_precondition_points_at_the_contract(editor):
    buffer = await editor.check(
        """
        def half(n: BigInt): BigInt = { require(n % 2 == 0); n / 2 }
        def caller(n: BigInt): BigInt = half(n)
        """
    )
    (diagnostic,) = buffer.diagnostics
    assert [buffer.under(it.location.range) for it in diagnostic.related_information] == [
        "n % 2 == 0"
    ]


async def test_verdicts_read_differently(editor):
    buffer = await editor.check(
        DOUBLE
        + WEAK
        + "def even(n: BigInt): Boolean = { double(n) == 2 * n }.holds\n"
        + "def loop(n: BigInt): BigInt = { val i = 1.5; n }\n"
        + "def wrong: BigInt = true\n"
    )
    severities = {item.code: item.severity for item in buffer.diagnostics}
    assert severities.keys() == {"refuted", "weak", "conditional", "unsupported", "error"}
    assert severities["refuted"] < severities["weak"] < severities["conditional"]
    assert severities["unsupported"] == severities["refuted"]  # as their marks in the gutter are


async def test_fixing_the_bug_clears_it_and_no_old_result_passes_for_new(editor):
    buffer = await editor.check(DOUBLE)
    assert buffer.problems == [("refuted", "res == 2 * n")]
    buffer.replace("n + n + 1", "n + n")
    assert await buffer.verdicts() == {"double": "proved"}
    latest = [list(it.diagnostics) for it in buffer.publications if it.version == buffer.version]
    assert latest
    assert not any(latest)


async def test_half_typed_code_leaves_the_others_in_place(editor):
    buffer = await editor.check("def size(xs: List[BigInt]): BigInt = xs.length\n" + SECOND)
    for typed in ("xs.", "xs match {", "xs.take("):
        buffer.rewrite(source(f"def size(xs: List[BigInt]): BigInt = {typed}\n" + SECOND))
        assert await buffer.verdicts() == {"size": "error", "second": "refuted"}


async def test_status_has_the_name_and_the_whole_of_each_declaration(editor):
    buffer = await editor.check("def one: BigInt = 1")
    (status,) = buffer.status["declarations"]
    assert buffer.under(status["range"]) == "one"
    assert buffer.under(status["fullRange"]) == "def one: BigInt = 1"


async def test_closing_clears(editor):
    buffer = await editor.check(SECOND)
    buffer.close()
    await editor.until(lambda: not buffer.diagnostics)
    await editor.until(lambda: editor.received("consequent/status")[-1]["declarations"] == [])


async def test_other_scala_files_are_left_alone(editor):
    plain = editor.open("object Main { var count = 0; def f(n: Int) = 1 / n }", "Main.scala")
    assert await plain.hover("co$0unt") is None
    assert await plain.ask(types.TEXT_DOCUMENT_COMPLETION, "co$0unt") is None
    assert await plain.ask(types.TEXT_DOCUMENT_CODE_LENS) is None
    await editor.check(SECOND)
    assert plain.publications == []

    plain.splice(0, 0, "import stainless.lang._\n")
    assert (await plain.verdicts())["f"] == "refuted"
    plain.replace("stainless.lang", "scala.math")
    assert await plain.verdicts() == {}
    assert list(plain.diagnostics) == []


@pytest.mark.parametrize("uri", ["untitled:Untitled-1", "{folder}/%c3%a9%20%23%3F+[1].scala"])
async def test_any_uri_comes_back_as_it_was_sent(editor, uri):
    buffer = editor.open(source(SECOND), uri=uri.format(folder=editor.folder.as_uri()))
    assert await buffer.verdicts() == {"second": "refuted"}
    assert len(buffer.diagnostics) == 1


async def test_the_editor_and_check_agree(editor):
    path = editor.folder / "programs.scala"
    path.write_bytes((SPECS / "suffix_programs.scala").read_bytes())
    buffer = editor.open(path.read_text(), path.name)
    verdicts = await buffer.verdicts()
    command = [*SERVE[:-1], "check", "--format", "json", "--no-cache", str(path)]
    output = subprocess.run(command, capture_output=True, timeout=TIMEOUT).stdout
    declarations = json.loads(output)["files"][0]["declarations"]

    assert verdicts == {item["name"]: item["verdict"] for item in declarations}
    assert (verdicts["drop"], verdicts["gcs"]) == ("proved", "proved")
    assert (verdicts["dropTwoAtATime"], verdicts["gcsIgnoringHeads"]) == ("refuted", "refuted")
    failing = [
        obligation
        for declaration in declarations
        for obligation in declaration["obligations"]
        if obligation["verdict"] not in ("proved", "conditional")
    ]
    shown = [item for item in buffer.diagnostics if item.code != "conditional"]
    for obligation, diagnostic in zip(failing, shown, strict=True):
        start = diagnostic.range.start
        assert (start.line + 1, start.character + 1) == (obligation["line"], obligation["column"])
        assert diagnostic.code == obligation["verdict"]
        assert obligation["message"] in diagnostic.message
        for name, value in (obligation.get("counterexample") or {}).items():
            assert f"{name} = {value}" in diagnostic.message
