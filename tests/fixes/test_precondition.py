import pytest

from tests.fixes.sources import DOUBLE, SECOND, source

PREFIX = "Add the precondition "


async def conditions(offered, *members):
    titles = await offered(source(*members))
    return [title.removeprefix(PREFIX).strip("`") for title in titles if title.startswith(PREFIX)]


async def test_it_follows_the_other_preconditions(offered):
    after = """
    def second[T](xs: List[T]): T = {
      require(xs.nonEmpty)
      require(xs.tail.nonEmpty)
      xs.tail.head
    }
    """
    assert (await offered(source(SECOND)))[f"{PREFIX}`xs.tail.nonEmpty`"] == source(after)


async def test_it_comes_before_a_precondition_that_needs_it(offered):
    before = "def f(xs: List[Int]): Int = {\n  require(xs.head > 0)\n  1\n}"
    after = before.replace("  require", "  require(xs.nonEmpty)\n  require")
    assert (await offered(source(before)))[f"{PREFIX}`xs.nonEmpty`"] == source(after)


@pytest.mark.parametrize(
    ("member", "expected"),
    [
        ("def f(a: BigInt, b: BigInt): BigInt = { val d = a - b; a / d }", ["a - b != 0"]),
        ("def f(xs: List[Int], i: BigInt): Int = xs(i)", ["0 <= i && i < xs.length"]),
        (
            "def f(xs: List[Int]): Int = xs match { case Nil() => 0; case x :: _ if x > 0 => x }",
            ["xs.isEmpty || xs.head > 0"],
        ),
        ("def f(n: Int): Int = n + 1", ["n < Int.MaxValue"]),
        ("def f(o: Option[Int]): Int = o.get", ["o.isDefined"]),
        ("def f(m: Map[Int, Int], k: Int): Int = m(k)", ["m.contains(k)"]),
        ("def f(n: BigInt): Unit = assert(n > 1000)", ["n > 1000"]),
        ("def f(n: BigInt): BigInt = { n - 1 }.ensuring(_ >= 0)", ["n > 0"]),
        ("def f(a: BigInt, b: BigInt): Boolean = { b - a >= 0 }.holds", ["a <= b"]),
        ("def f(xs: List[Int]): Int = xs match { case Cons(x, _) => x }", ["xs.nonEmpty"]),
        (
            "def f(xs: List[Int], on: Boolean): Int = if (on) xs.head else 0",
            ["xs.nonEmpty", "!on || xs.nonEmpty"],
        ),
        (
            "def f(xs: List[Int]): Int = xs match { case Nil() => 0; case _ :: ys => ys.head }",
            ["xs.isEmpty || xs.tail.nonEmpty"],
        ),
        (
            "def f(xs: List[Int]): Int = { def first: Int = xs.head; first }",
            ["xs.nonEmpty"],
        ),
        (
            "case class Queue(front: List[Int])\ndef f(q: Queue): Int = q.front.head",
            ["q.front.nonEmpty"],
        ),
        ("case class Queue(front: List[Int]) { def peek: Int = front.head }", ["front.nonEmpty"]),
        (
            "case class Nat(n: BigInt) { require(n >= 0) }\ndef f(k: BigInt): Nat = Nat(k - 2)",
            ["k - 2 >= 0"],
        ),
        (
            "def g(xs: List[Int]): Int = { require(xs.forall(_ > 0)); 1 }\n"
            "def f(ys: List[Int]): Int = g(ys)",
            ["ys.forall(x => x > 0)"],
        ),
    ],
)
async def test_it_is_general(offered, member, expected):
    assert await conditions(offered, member) == expected


@pytest.mark.parametrize(
    "member",
    [
        DOUBLE,  # fails on every input
        "def f(xs: List[Int]): Int = { require(xs.length == 1); xs.tail.head }",
        "def f(n: BigInt): Boolean = { n + n == n }.holds",  # holds on one input
        "enum Light { case Red, Green }\ndef f(l: Light): Int = l match { case Light.Red => 1 }",
    ],
)
async def test_none_is_offered_that_leaves_one_input_or_none(offered, member):
    assert await conditions(offered, member) == []
