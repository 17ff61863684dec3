import pytest

from consequent import Overrides, Verdict, Workspace
from tests.fixes.sources import DOUBLE, SECOND, WEAK, source


async def with_lemma(offered, *members):
    fixes = await offered(source(*members))
    return next((after for title, after in fixes.items() if title.startswith("Insert")), None)


def verdict_of_lemma(pool, text):
    with Workspace(Overrides(cache=False), runner=pool) as workspace:
        workspace.set_text("buffer", text)
        workspace.track("buffer")
        workspace.finish()
        declarations = workspace.report("buffer").declarations
    return next(it.verdict for it in declarations if it.name.endswith("Regression"))


async def test_it_keeps_a_copy_of_the_postcondition(offered, pool):
    lemma = """
    def doubleRegression: Boolean = {
      val n: BigInt = 0
      val res = double(n)
      res == 2 * n
    }.holds
    """
    after = await with_lemma(offered, DOUBLE)
    assert after == source(DOUBLE, lemma)
    without_contract = after.replace(".ensuring(res => res == 2 * n)", "")
    assert verdict_of_lemma(pool, without_contract) is Verdict.REFUTED


@pytest.mark.parametrize(
    ("member", "bug", "mended"),
    [
        (SECOND, "xs.tail.head", "xs.head"),
        (
            "def f[T](xs: List[T]): List[T] = { xs.reverse }.ensuring(_ == xs ++ Nil[T]())",
            ".reverse",
            "",
        ),
        (
            "def f(n: BigInt): (BigInt, BigInt) = { (n, -n) }.ensuring { case (a, b) => a == b }",
            "-n",
            "n",
        ),
        (
            "def neg(n: BigInt): BigInt = n\ndef f(n: BigInt): Boolean = { neg(n) + n == 0 }.holds",
            "= n\n",
            "= -n\n",
        ),
        (
            "def f(xs: List[Int]): Boolean = { xs.reverse == xs }.holds",
            "reverse",
            "reverse.reverse",
        ),
        (
            "case class Box(n: BigInt) {\n  def next: BigInt = { n - 1 }.ensuring(r => r > n)\n}",
            "- 1",
            "+ 1",
        ),
    ],
)
async def test_it_fails_until_the_bug_is_fixed(offered, pool, member, bug, mended):
    after = await with_lemma(offered, member)
    assert verdict_of_lemma(pool, after) in (Verdict.REFUTED, Verdict.CONDITIONAL)
    assert verdict_of_lemma(pool, after.replace(bug, mended, 1)) is Verdict.PROVED


async def test_its_name_is_new(offered):
    after = await with_lemma(offered, "def doubleRegression: Int = 1", DOUBLE)
    assert "def doubleRegression2: Boolean" in after


@pytest.mark.parametrize("member", [WEAK, "def f: Boolean = { 1 > 2 }.holds"])
async def test_it_needs_a_failing_input(offered, member):
    assert await with_lemma(offered, member) is None
