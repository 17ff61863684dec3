"""What hovers, goals and runs say of loops and of objects that change."""

import pytest

from tests.lsp.test_goals import goal

pytestmark = pytest.mark.asyncio(loop_scope="session")

COUNTING = """
def f(n: BigInt): BigInt = {
  require(n >= 0)
  var i = BigInt(0)
  var s = BigInt(0)
  (while (i < n) {
    if (i > 0) { if (i > 1) s += 3 else s += 2 } else s += 1
    i += 1
  }).invariant(s <= i + 2)
  s
}.ensuring(r => r <= n + 2 || r > 0)
"""


def lines(markdown):
    return [" ".join(line.split()) for line in markdown.splitlines()]


def known(view):
    (block, *_) = (it for it in view["blocks"] if it["kind"] == "formulas")
    return [(row["code"], row["remark"]) for row in block["rows"][3:]]


async def test_the_hover_and_the_goal_have_the_inferred_invariant(editor):
    buffer = await editor.check(
        """
        def f(n: BigInt): BigInt = {
          require(n >= 0)
          var i = BigInt(0)
          while (i < n) i += 1
          i
        }.ensuring(res => res == n)
        """
    )
    assert known(await goal(buffer, "$0res == n")) == [
        ("n >= 0", "required"),
        ("i <= n", "inferred invariant"),
        ("i >= n", "the loop has ended"),
        ("res == i", "the result"),
    ]
    for place in ("def $0f", "$0while"):
        opening = lines(await buffer.hover(place))[:12]
        assert "The checker inferred this invariant for the loop at line 10:" in opening
        assert "i <= n" in opening


async def test_a_failure_in_a_loop_says_each_thing_once(editor):
    buffer = await editor.check(COUNTING)
    (failure,) = buffer.diagnostics
    assert [it.message for it in failure.related_information] == [
        "the failing run takes this branch: if (i > 0) { if (i > 1) s += 3 else s += 2",
        "and then this one: if (i > 0) { if (i > 1) s += 3",
    ]
    view = await goal(buffer, "$0s <= i + 2")
    assert ("s_1 <= i_1 + 2", "loop invariant") in known(view)
    assert not any(code.endswith("== 0") for code, _ in known(view))
    shown = lines(await buffer.hover("$0<= i + 2"))
    run = [it for it in shown[shown.index("The run:") :] if not it.startswith("takes the branch")]
    start = run.index("iteration 3: s = 3, i = 2")
    assert run[start + 1 : start + 4] == ["s = 6", "i = 3", "after iteration 3: s = 6, i = 3"]


async def test_an_argument_that_changes_has_an_old_value(editor):
    buffer = await editor.check(
        "case class Counter(var n: BigInt)",
        "def add(c: Counter, k: BigInt): BigInt = { c.n += k; c.n }.ensuring(r => r >= old(c).n)",
    )
    view = await goal(buffer, "$0r >= old")
    assert [code for code, _ in known(view)] == ["c == Counter(old(c).n + k)", "r == c.n"]
    assert "add returns -1, and leaves c = Counter(-1)" in await buffer.hover("$0>= old")
