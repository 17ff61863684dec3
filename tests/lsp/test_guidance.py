"""Renames that leave nothing behind, and messages that say one thing once."""

import pytest
from lsprotocol import types
from pygls.exceptions import JsonRpcException

from tests.fixes.sources import IMPORTS
from tests.lsp.editor import neovim, running

pytestmark = pytest.mark.asyncio(loop_scope="session")

LIB = IMPORTS + "object Lib { def inc(n: BigInt): BigInt = n + 1 }\n"
USES = [
    "def f(n: BigInt) = { var k = n; while (k < 3) { k = Lib.inc(k) }; k }",
    "def f(n: BigInt) = try Lib.inc(n) catch { case _: Exception => n }",
    "@extern def f(n: BigInt): BigInt = Lib.`inc`(n)",
    'def f(n: BigInt) = s"a ${ if (n > 0) { "}" } else Lib.inc(n) }"',
    "def f(x: Double) = { println(x); Lib.inc(1) }",
    "class C { val v = Lib.inc(1) }",
]


@pytest.mark.parametrize("use", USES)
async def test_a_rename_changes_every_use_or_names_the_place(editor, use):
    lib = editor.open(LIB, "Lib.scala")
    plain = editor.open(f'object Use {{ // inc\n  {use}\n  def text = "inc"\n}}\n', "Use.scala")
    context = types.ReferenceContext(include_declaration=False)
    (found,) = await lib.ask(types.TEXT_DOCUMENT_REFERENCES, "inc", context=context)
    assert (found.uri, found.range.start.line) == (plain.uri, 1)
    try:
        editor.apply(await lib.ask(types.TEXT_DOCUMENT_RENAME, "inc", new_name="next"))
    except JsonRpcException as refusal:
        assert "cannot be checked: Use.scala:2." in refusal.message
    else:
        assert "next" in plain.text
        assert plain.text.count("inc") == 2


async def test_a_parameter_is_renamed_though_unread_code_has_one_of_its_name(editor):
    buffer = await editor.check("def f(n: Int): Int = n", "@extern def g(n: Int): Int = n")
    editor.apply(await buffer.ask(types.TEXT_DOCUMENT_RENAME, "f($0n", new_name="k"))
    assert "def f(k: Int): Int = k\n" in buffer.text


async def test_a_keyword_that_ends_a_line_closes_the_completions(editor):
    buffer = await editor.check("def f(b: Boolean): Int = if (b) 1 else 2")

    async def offered(place):
        answer = await buffer.ask(types.TEXT_DOCUMENT_COMPLETION, place)
        watched = {"else", "elapsed", "if"}
        return answer.is_incomplete, watched & {item.label for item in answer.items}

    assert await offered("1 e$0lse") == (False, {"if"})
    buffer.replace("(b: Boolean)", "(b: Boolean, elapsed: Int)")  # which has the letters of `else`
    assert await offered("1 e$0lse") == (True, {"elapsed", "if"})
    assert await offered("1 else$0") == (False, {"if"})


async def test_the_users_of_an_unsupported_class_are_dimmed_and_point_to_it(editor):
    buffer = await editor.check(
        "case class Point(x: Double)",
        "def same(p: Point): Point = p",
        "def first(ps: List[Point]): Point = same(ps.head)",
        "def twice(p: Point) = same(same(p))",
    )
    cause, *others = buffer.diagnostics
    assert (cause.severity, buffer.under(cause.range)) == (types.DiagnosticSeverity.Error, "Double")
    assert others
    for other in others:
        assert other.severity == types.DiagnosticSeverity.Hint
        assert list(other.tags) == [types.DiagnosticTag.Unnecessary]
        assert other.related_information[0].location.range.start == buffer.at("Point")
    marks = [it.get("causedElsewhere", False) for it in buffer.status["declarations"]]
    assert marks == [False, True, True, True]


async def test_namesakes_are_told_apart(editor):
    buffer = await editor.check(
        "object A { def f(n: BigInt): BigInt = { n }.ensuring(_ > n) }",
        "object B { def f(n: BigInt): BigInt = { A.f(n) }.ensuring(_ > n) }",
    )
    assert buffer.diagnostics[1].message.startswith("the proof of `B.f` rests on `A.f`")


@pytest.mark.parametrize("claim", ["xs.isSuffixOf(ys)", "xs.length > ys.length", "ys != xs"])
async def test_no_fix_assumes_the_claim(editor, claim):
    buffer = await editor.check(f"def lemma(xs: List[Int], ys: List[Int]) = {{ {claim} }}.holds")
    titles = await buffer.actions(claim)
    assert "Show the counterexample's run" in titles
    for same in (claim, "ys.length < xs.length", "xs != ys"):
        is_claim = sorted(same.replace("<", ">")) == sorted(claim)
        assert not is_claim or f"Add the precondition `{same}`" not in titles


async def test_a_syntax_error_is_not_doubled(editor):
    buffer = await editor.check("def f(n BigInt): BigInt = n")
    assert len(buffer.diagnostics) == 1


async def test_a_hover_beside_a_diagnostic_does_not_repeat_it(tmp_path):
    capabilities = neovim(consequentDiagnosticsInHover=True)
    async with running(tmp_path, capabilities, options={"jobs": 1, "timeout": 0.2}) as editor:
        buffer = await editor.check(
            "def second(xs: List[BigInt]) = { require(xs.nonEmpty); xs.tail.head }",
            "def cubes(x: BigInt, y: BigInt, z: BigInt) = (x*x*x + y*y*y + z*z*z != 33).holds",
        )
        refuted, unknown = buffer.diagnostics
        hover = await buffer.hover("tail.$0head")
        assert "Precondition: refuted" in hover
        assert "non-empty" in refuted.message
        assert hover.count("non-empty") == hover.partition("The run:")[2].count("non-empty")
        assert "Counterexample:" not in hover
        related = [it.message for it in unknown.related_information or ()]
        popup = " ".join([unknown.message, *related, await buffer.hover("!= 33") or ""])
        assert popup.count("fragment") == 1


async def test_a_misspelled_name_gets_a_suggestion(editor):
    buffer = await editor.check(
        "def f(xs: List[Int]): BigInt = xs.lenght",
        "def g(n: BigInt): BigInt = { requrie(n > 0); n }",
        "sealed abstrct class Shape",
    )
    endings = [it.message.partition("; ")[2] for it in buffer.diagnostics]
    meant = {"lenght": "length", "requrie": "require", "abstrct": "abstract"}
    assert endings == [f"did you mean `{it}`?" for it in meant.values()]
    for wrong, right in meant.items():
        editor.apply((await buffer.actions(wrong))[f"Change to `{right}`"].edit)
    await buffer.verdicts()
    assert "error" not in dict(buffer.problems)


async def test_references_follow_a_name_that_an_import_changes(editor):
    lib = editor.open(LIB, "Lib.scala")
    text = "import Lib.{inc => next}\nobject Use {\n  def f: BigInt = next(1)\n}\n"
    use = editor.open(text, "Use.scala")
    context = types.ReferenceContext(include_declaration=False)
    found = await lib.ask(types.TEXT_DOCUMENT_REFERENCES, "inc", context=context)
    assert (use.uri, use.at("next(1)")) in [(it.uri, it.range.start) for it in found]
