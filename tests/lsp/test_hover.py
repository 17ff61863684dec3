import pytest
from lsprotocol import types

from tests.fixes.sources import DOUBLE
from tests.lsp.test_goals import goal
from tests.manual import ROOT

pytestmark = pytest.mark.asyncio(loop_scope="session")

REST = """
/** All but the first. */
def rest[T](xs: List[T]): List[T] = {
  require(xs.nonEmpty)
  xs.tail
}.ensuring(zs => zs.isSuffixOf(xs) && zs.length < xs.length)
"""


async def test_a_functions_name_gives_its_verdict_fragment_and_obligations(editor):
    buffer = await editor.check(REST)
    text = await buffer.hover("def $0rest")
    assert text.startswith("```scala\ndef rest[T](xs: List[T]): List[T]\n```\n\n### ✓")
    assert text.endswith("All but the first.")
    for part in ("`rest`: proved", "decidable fragment", "!zs.isSuffixOf(xs)", "zs.length <"):
        assert part in text


async def test_a_proved_conjunct_gives_its_reason_and_then_its_projections(editor):
    buffer = await editor.check(REST)
    text = await buffer.hover("zs.length $0<")
    assert "Postcondition: proved, in the decidable fragment" in text
    lead, _, notation = text.partition("in terms of sets")
    assert "// the lists give this" in lead
    assert "zs.length >= xs.length" in lead
    assert "σ" not in lead
    assert "`σ(xs)` is `xs.suffixes`" in notation


async def test_a_refuted_conjunct_gives_the_values_and_the_picture(editor):
    buffer = await editor.check(
        """
        def apart(xs: List[BigInt], ys: List[BigInt]): Boolean = {
          require(xs.length == 2 && ys.length == 2 && xs != ys)
          xs.commonSuffix(ys).isEmpty
        }.holds
        """
    )
    text = await buffer.hover("holds")
    for part in ("`apart`: refuted", "xs = List(", "ys = List(", "share their tails"):
        assert part in text


async def test_an_expression_gives_its_type_and_its_value_in_the_counterexample(editor):
    buffer = await editor.check(DOUBLE)
    answer = await buffer.ask(types.TEXT_DOCUMENT_HOVER, "n + n $0+ 1")
    assert answer.contents.value == "```scala\nBigInt\n```\n\nIn the counterexample: `1`"
    assert buffer.under(answer.range) == "n + n + 1"
    assert await buffer.hover("n + n") == "```scala\nn: BigInt\n```\n\nIn the counterexample: `0`"

    buffer.replace(" + 1", "")
    await buffer.verdicts()
    assert await buffer.hover("n + n") == "```scala\nn: BigInt\n```"


async def test_a_call_gives_the_callees_verdict(editor):
    buffer = await editor.check(DOUBLE, "def four: BigInt = double(2)")
    assert "`double`: refuted" in await buffer.hover("double(2)")


async def test_an_axiom_gives_its_class_and_completeness(editor):
    buffer = await editor.check(
        "def f(n: BigInt): BigInt = ???",
        "@axiom def rises(a: BigInt, b: BigInt): Boolean = (a <= b) ==> (f(a) <= f(b))",
    )
    text = (await buffer.hover("@$0axiom")).lower()
    assert "monoton" in text
    assert "complete" in text


async def test_solve_gives_the_families(editor):
    buffer = await editor.check("@solve def mirror(x: List[Char]): Boolean = x.reverse == x")
    assert "palindrome" in await buffer.hover("mirror")


async def test_no_family_is_given_twice(editor):
    claim = "x == x.reverse && (x.size == 1 || x.size < 2)"
    buffer = await editor.check(f"@solve def short(x: List[Char]): Boolean = {claim}")
    lines = (await buffer.hover("short")).splitlines()
    families = [it for it in lines if it.startswith("x = ")]
    assert families
    assert len(set(families)) == len(families)


async def test_a_word_equation_gives_its_closing_step_in_the_users_names(editor):
    buffer = editor.open((ROOT / "examples/word_equations.scala").read_text(encoding="utf-8"))
    await buffer.verdicts()
    await goal(buffer, "def $0dequeue")  # which waits for the explanation, as a hover does not
    hover = await buffer.hover("def $0dequeue")
    opening = "\n".join([it for it in hover.splitlines() if it and "```" not in it][:10])
    assert "front == x :: rest" in opening
    assert "both sides of the last line come to `x :: rest ++ back.reverse`" in opening
    assert "this._1" not in hover
    assert "on trust" not in hover


async def test_a_proof_from_an_axiom_gives_its_instances(editor):
    buffer = await editor.check(
        "def g(n: BigInt): BigInt = ???",
        "@axiom def grows(n: BigInt): Boolean = g(n) > n",
        "def f(a: BigInt): Boolean = { g(g(a)) > a }.holds",
    )
    await goal(buffer, "def $0f(")
    assert "g(g(a)) > g(a)  // grows" in await buffer.hover("def $0f(")


async def test_blank_space_gives_nothing(editor):
    buffer = await editor.check(DOUBLE)
    assert await buffer.hover("\n$0\nobject") is None
