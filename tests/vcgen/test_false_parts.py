"""A counterexample says what was returned, and which part of the condition is false."""

import pytest

from tests.checking import check, declaration

PREDICATES = """
def sorted(xs: List[BigInt]): Boolean = xs match {
  case Cons(x, Cons(y, rest)) => x <= y && sorted(Cons(y, rest))
  case _ => true
}
def valid(xs: List[BigInt]): Boolean = xs.nonEmpty && sorted(xs)
def small(n: BigInt): Boolean = if (n > 9) false else true
def use(xs: List[BigInt]): BigInt = { require(valid(xs)); 0 }
case class Span(lo: BigInt, hi: BigInt) { require(lo >= 0 && lo <= hi) }
"""
UNSORTED = [
    "in `valid`, `sorted(xs)` is false",
    "in `sorted`, `x <= y` is false, where `x = 3`, `y = 2`",
]
CASES = {
    "def deep: List[BigInt] = { List[BigInt](0, 1, 3, 2) }.ensuring(r => valid(r))": [
        "`deep` returns `List(0, 1, 3, 2)`",
        *UNSORTED,
    ],
    "def caller: BigInt = use(List(3, 2))": ["in `use`, `valid(xs)` is false", *UNSORTED],
    "def stated: Unit = assert(valid(Nil()))": [
        "in `valid`, `xs.nonEmpty` is false, where `xs = Nil()`"
    ],
    "def lemma: Boolean = small(10).holds": ["in `small`, a branch gives `false`, where `n = 10`"],
    "def built: Span = Span(2, 1)": ["in `Span`, `lo <= hi` is false, where `lo = 2`, `hi = 1`"],
    "def sides(xs: List[Int]): List[Int] = { xs }.ensuring(r => r.size == xs.size + 1)": [
        "`sides` returns `Nil()`",
        "here `r.size` is `0`, and `xs.size + 1` is `1`",
    ],
    "def each: Boolean = List(1, 12).forall(x => x > 0 && x < 10).holds": [
        "in `each`, `x < 10` is false, where `x = 12`"
    ],
    "def unnamed: Boolean = Array(1, 0).forall(_ > 0).holds": [
        "in `unnamed`, `_ > 0` is false, where `_ = 0`"
    ],
    "def wrapped: Boolean = Some(BigInt(10)).forall(n => small(n)).holds": [
        "in `wrapped`, `small(n)` is false",
        "in `small`, a branch gives `false`, where `n = 10`",
    ],
    "def all: Unit = assert(forall((i: Int) => (0 <= i && i < 9) ==> (i >= 0 && i != 7)))": [
        "in `all`, `i != 7` is false, where `i = 7`"
    ],
    "def plain(n: BigInt): Boolean = (n > 0).holds": [],
}


@pytest.fixture(scope="module")
def report():
    return check(PREDICATES + "\n".join(CASES))


@pytest.mark.parametrize("source", CASES, ids=lambda it: it[4:9])
def test_the_notes_lead_to_the_false_part(report, source):
    name = source[4:].partition(":")[0].partition("(")[0]
    (finding,) = declaration(report, name).findings
    assert list(finding.notes) == CASES[source]


def test_the_false_part_is_a_related_place(report):
    span = declaration(report, "deep").findings[0].related[-1].span
    assert report.text[span.start : span.end] == "x <= y"
