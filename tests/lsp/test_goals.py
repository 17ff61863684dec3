"""The goal view, the hover on what is undecided, and the actions that lead on from there."""

import pytest
from lsprotocol import types

from tests.fixes.sources import WEAK

pytestmark = pytest.mark.asyncio(loop_scope="session")

SHRINK = """
@opaque def half(n: BigInt): BigInt = { n / 2 }.ensuring(h => n < 0 || h >= 0)
def shrink(n: BigInt): BigInt = {
  if (n < 2) n + 0
  else { val h = half(n); h + 1 }
}.ensuring(res => res <= n)
"""
OPEN = """
def score(xs: List[BigInt], k: BigInt): BigInt = xs match {
  case Nil() => k
  case Cons(x, rest) => score(rest, k * x) * k
}
def never(xs: List[BigInt], k: BigInt): Boolean = {
  score(xs, k) * score(xs, k) != 2 * k * k || k == 0
}.holds
"""


async def goal(buffer, context):
    at = buffer.at(context)
    arguments = [buffer.uri, {"line": at.line, "character": at.character}]
    return await buffer.editor.execute(types.Command("", "consequent.goalAt", arguments=arguments))


async def action(buffer, context, part):
    """An answer has the fixes that were found in time, so a slow machine must ask again."""
    for _ in range(8):
        if found := [it for title, it in (await buffer.actions(context)).items() if part in title]:
            return found[0]
    raise AssertionError(f"no action has `{part}` in its title")


def formulas(answer):
    block = next(it for it in answer["blocks"] if it["kind"] == "formulas")
    return [row["code"] or row["remark"] for row in block["rows"]]


async def test_the_goal_is_that_of_the_case_at_the_cursor(editor):
    buffer = await editor.check(SHRINK)
    assert formulas(await goal(buffer, "n + 0")) == [
        *("To show", "res <= n"),
        *("Known", "n < 2", "res == n + 0"),
    ]
    stuck = await goal(buffer, "def $0shrink")
    assert "Not proved in the case `n >= 2`" in stuck["markdown"]
    assert buffer.under(stuck["failure"]) == "res <= n"
    assert await goal(buffer, "object") is None


async def test_an_opaque_call_can_be_unfolded(editor):
    buffer = await editor.check(SHRINK)
    editor.apply((await action(buffer, "$0<= n)", "Add `unfold(half(n))`")).edit)
    assert "{ val h = half(n); unfold(half(n)); h + 1 }" in buffer.text
    assert (await buffer.verdicts())["shrink"] == "proved"


async def test_the_first_lines_of_a_hover_on_a_weak_claim_are_its_goal(editor):
    buffer = await editor.check(WEAK)
    await goal(buffer, "$0==> (n")  # which waits for the explanation, as a hover does not
    text = await buffer.hover("$0==> (n")
    assert "Not proved in the case `xs == _ :: ys`" in text
    assert "// induction hypothesis" in text
    assert "Next step: say more in the `ensuring` of `countFrom`" in text


async def test_an_induction_is_written_out_for_an_unknown_lemma(editor):
    (editor.folder / "consequent.toml").write_text("timeout = 0.1")
    buffer = await editor.check(OPEN)
    assert "Next step: write out an induction" in (await goal(buffer, "$0!= 2"))["markdown"]
    editor.apply((await action(buffer, "$0!= 2", "Write out an induction on `xs`")).edit)
    assert "    xs match {\n      case Nil() => score(xs, k) *" in buffer.text
    assert "      case Cons(head, tail) => never(tail, k) && (score(xs, k) *" in buffer.text
    await buffer.verdicts()
    known = formulas(await goal(buffer, "never(tail, k) && (score$0"))
    assert known[3] == "xs == head :: tail"
    assert known[4].startswith("score(tail, k) * score(tail, k) !=")


async def test_a_diagnostic_has_the_returned_value_and_the_false_conjunct(editor):
    buffer = await editor.check(
        """
        def inRange(n: BigInt): Boolean = n >= 0 && n < 10
        def last: BigInt = { BigInt(10) }.ensuring(r => inRange(r))
        """
    )
    (diagnostic,) = buffer.diagnostics
    assert diagnostic.message.splitlines()[1:] == [
        "`last` returns `10`",
        "in `inRange`, `n < 10` is false, where `n = 10`",
    ]
    assert buffer.under(diagnostic.related_information[-1].location.range) == "n < 10"


async def test_a_stuck_induction_shows_its_case_and_offers_the_missing_lemma(editor):
    (editor.folder / "consequent.toml").write_text("timeout = 0.5")
    buffer = await editor.check(
        """
        def rotate[T](n: BigInt, xs: List[T]): List[T] = xs match {
          case Cons(x, rest) if n > 0 => rotate(n - 1, rest :+ x)
          case _ => xs
        }
        def twice[T](xs: List[T]): Boolean = { rotate(2 * xs.length, xs) == xs }.holds
        """
    )
    text = (await goal(buffer, "def $0twice"))["markdown"]
    assert "An induction on `xs` is stuck in the case `xs == x :: xs2`" in text
    assert "rotate(2 * xs2.length + 1, xs2 :+ x) == x :: xs2" in text
    editor.apply((await action(buffer, "$0== xs }", "State the missing lemma")).edit)
    verdicts = await buffer.verdicts()
    assert (verdicts["twice"], verdicts["twiceLemma"]) == ("conditional", "unknown")
