"""What `@solve` prints."""

from pathlib import Path

import pytest

from tests.checking import check, declaration
from tests.words.comparison import solve

ROTATES = "'a' :: 'b' :: x == (x :+ 'b' :+ 'a')"
X, XY = "x: List[Char]", "x: List[Char], y: List[Char]"


def problem(params, body, before=""):
    return solve(f"{before}\n@solve def problem({params}): Boolean = {body}")


def texts(report):
    return [family.text for family in report.families]


def test_the_examples_of_the_paper():
    source = (Path(__file__).parents[2] / "examples" / "word_equations.scala").read_text("utf-8")
    report = check(source)
    listed = [texts(declaration(report, f"example{n}").obligations[0]) for n in (1, 2, 3, 4)]
    assert listed == [
        ["xs = [], ys = [], x = y", "xs = a^(k+1), ys = a^k x, y = a, k ≥ 0"],
        ["x = (ab)^k a, k ≥ 0"],
        ["x = a, y = a", "x = Z b a, y = a b Z, Z a palindrome"],
        ["x = a b a b a, y = a", "x = a b a b a b a, y = a b a"],
    ]


@pytest.mark.parametrize(
    ("params", "body", "expected"),
    [
        (X, f"{ROTATES} && x != List('a')", ["x = (ab)^k a, k ≥ 1"]),
        (X, f"{ROTATES} && x != List('a', 'b', 'a')", ["x = (ab)^k a, k ≥ 0, k ≠ 1"]),
        (X, f"{ROTATES} && x.length % 3 == 0", ["x = (ab)^k a, k ≥ 1, k mod 3 = 1"]),
        (X, f"{ROTATES} && x.length == 2001", ["x = (ab)^k a, k = 1000"]),
        (X, f"{ROTATES} && x == x.reverse", ["x = (ab)^k a, k ≥ 0"]),
        (X, "'a' :: 'a' :: x == (x :+ 'a' :+ 'a')", ["x = a^k, k ≥ 0"]),
        (X, "x != x.reverse", ["x not a palindrome"]),
        (X, "x.nonEmpty && x.head == x.last", ["x = e", "x = e Z e, Z any list"]),
        (X, "{ require(x.length > 1); x == x.reverse }", ["x a palindrome, |x| ≥ 2"]),
        (X, "x.tail.isEmpty && x.head > 'w'", ["x = e, e ≥ 'x'"]),
        (XY, "x == y.reverse", ["y = reverse(x), x any list"]),
        (XY, "x ++ y == List('a')", ["x = [], y = a", "x = a, y = []"]),
        (
            XY,
            f"{ROTATES} && 'c' :: y == (y :+ 'c') && x.length == y.length + 2",
            ["x = (ab)^k a, y = c^j, k ≥ 0, j ≥ 0, 2 * k = j + 1"],
        ),
        (
            XY,  # the first case has no member
            "x.length < y.length && y.length < x.length || x.isEmpty && y.isEmpty",
            ["x = [], y = []"],
        ),
        (f"{X}, n: BigInt", f"{ROTATES} && x.length == n + 1", ["x = (ab)^k a, k ≥ 0, 2 * k = n"]),
        ("x: List[String]", '"{0}" :: x == (x :+ "{0}")', ['x = "{0}"^k, k ≥ 0']),
        ("a: List[Char]", "'a' :: a == (a :+ 'a')", ["a = 'a'^?k, ?k ≥ 0"]),
        (
            "x: List[Boolean]",
            "x match { case Cons(h, t) => h && t == t.reverse; case Nil() => false }",
            ["x = true Z, Z a palindrome"],
        ),
    ],
)
def test_complete_families(params, body, expected):
    report = problem(params, body)
    assert texts(report) == expected
    assert report.outcome.solutions.complete
    assert all(family.instances for family in report.families)


def test_the_solver_finds_an_instance_where_small_values_fail():
    report = problem(
        "l: List[BigInt], x: BigInt, y: BigInt",
        "x :: y :: l == (l :+ y :+ x) && x + y == 1001 && x - y == 401",
    )
    ((instance,),) = (family.instances for family in report.families)
    assert [binding.value for binding in instance[1:]] == ["701", "300"]


def test_other_problems_list_their_solutions_one_by_one():
    report = problem("x: List[BigInt]", "x.content == Set(BigInt(1)) && x.length <= 2")
    assert sorted(texts(report)) == ["x = List(1)", "x = List(1, 1)"]
    assert report.outcome.solutions.complete


@pytest.mark.parametrize(
    ("params", "body"),
    [(XY, "x ++ y == y ++ x"), (X, "x.contains('a')"), ("f: Int => Int", "f(0) == 3")],
)
def test_an_open_list_says_so(params, body):
    report = problem(params, body)
    assert report.verdict == "solvable"
    assert report.families
    assert "not known to be complete" in report.message
