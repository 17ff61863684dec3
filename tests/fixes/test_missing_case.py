import pytest

from tests.fixes.sources import SECOND, source

TREE = """
sealed trait Tree
case object Leaf extends Tree
case class Node(l: Tree, r: Tree) extends Tree
"""


async def added(offered, *members):
    """The lines that the fix adds."""
    before = source(*members)
    fixes = await offered(before)
    afters = [after for title, after in fixes.items() if "missing case" in title]
    return [line for after in afters for line in after.splitlines() if line not in before]


@pytest.mark.parametrize(
    ("subject", "cases", "expected"),
    [
        ("xs", ["Cons(x, _)"], ["Nil()"]),
        ("xs", ["Nil()", "x :: Nil()"], ["_ :: _ :: _"]),
        ("xs", ["Nil()", "Cons(x, _) if x > 0"], ["Cons(_, _)"]),
        ("t", ["Node(Leaf, _)"], ["Leaf", "Node(Node(_, _), _)"]),
        ("(xs, b)", ["(Nil(), _)", "(_, true)"], ["(Cons(_, _), false)"]),
        ("xs.length", ["0"], ["_"]),
    ],
)
async def test_it_names_the_shapes_that_no_case_takes(offered, subject, cases, expected):
    written = "".join(f"  case {case} => 1\n" for case in cases)
    member = f"def f(xs: List[Int], t: Tree, b: Boolean): Int = {subject} match {{\n{written}}}"
    assert await added(offered, TREE, member) == [f"    case {it} => ???" for it in expected]


async def test_it_is_not_offered_for_another_failure(offered):
    assert await added(offered, SECOND) == []
