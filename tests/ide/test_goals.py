"""What is to be shown and what is known, in the user's names."""

import textwrap

import pytest

from consequent.ide.goals.cases import cases_of
from tests.checking import IMPORTS
from tests.ide.explaining import obligations_of, page

TREE = """
sealed abstract class Tree
case class Leaf() extends Tree
case class Node(left: Tree, value: BigInt, right: Tree) extends Tree
"""


def goal(source, kind="postcondition", position=-1):
    """Of `f`: for each case, the facts and then the claim."""
    obligations, vocabulary = obligations_of(IMPORTS + textwrap.dedent(source), "f", kind)
    cases = (it.shown for it in cases_of(obligations[position], vocabulary, {}))
    return {it.condition: [*(fact.text for fact in it.known), it.claim.text] for it in cases}


def test_a_postcondition_has_a_case_for_each_way_to_return():
    source = """
    def f(t: Tree): BigInt = { t match {
      case Leaf() => BigInt(0)
      case Node(l, _, r) => f(l) + 1 + f(r)
    } }.ensuring(n => n >= 0)
    """
    assert goal(TREE + textwrap.dedent(source)) == {
        "t == Leaf()": ["t == Leaf()", "n == 0", "n >= 0"],
        "t == Node(l, _, r)": [
            "t == Node(l, _, r)",
            "f(l) >= 0",
            "f(r) >= 0",
            "n == f(l) + 1 + f(r)",
            "n >= 0",
        ],
    }


def test_nested_patterns_guards_and_shadowed_names():
    source = """
    def f(xs: List[BigInt]): BigInt = xs match {
      case Cons(a, Cons(b, xs)) if a < b => xs.head
      case _ => BigInt(0)
    }
    """
    assert goal(source, "precondition") == {"": ["xs_1 == a :: b :: xs", "a < b", "xs.nonEmpty"]}


def test_a_lemma_call_gives_its_statement_and_not_its_proof():
    source = """
    def g(n: BigInt): BigInt = ???
    def small(n: BigInt): Boolean = { (g(n) < 9).because(n <= 0 || small(n - 1)) }.holds
    def f(m: BigInt): Boolean = { small(m + 1) && g(m + 1) < 10 }.holds
    """
    assert goal(source) == {"": ["g(m + 1) < 9", "g(m + 1) < 10"]}


def test_a_local_function_knows_what_holds_where_it_is_defined():
    source = """
    def f(n: BigInt): BigInt = {
      require(n > 0)
      val (lo, hi) = (n, n + 1)
      def ratio(k: BigInt): BigInt = { assert(k * k >= 0); k / hi }
      ratio(lo)
    }
    """
    assert goal(source, "division") == {
        "": ["n > 0", "lo == n", "hi == n + 1", "k * k >= 0", "hi != 0"]
    }


def test_the_values_of_a_var_are_numbered_and_a_loop_is_no_call():
    source = """
    def f(n: BigInt): BigInt = {
      var i = BigInt(0)
      while (i < n) { i = i + 1 }
      i = i + 2
      10 / i
    }
    """
    assert goal(source, "division") == {"": ["i_1 >= n", "i == i_1 + 2", "i != 0"]}


def test_a_method_speaks_of_fields_and_knows_the_invariant():
    source = """
    case class Range(lo: BigInt, hi: BigInt) {
      require(lo <= hi)
      def f(n: BigInt): Range = Range(lo, hi + n)
    }
    """
    assert goal(source, "invariant") == {"": ["lo <= hi", "lo <= hi + n"]}


@pytest.mark.parametrize(
    ("source", "kind", "expected"),
    [
        ("def f(a: Int) = a > 0 && a + 1 > 0", "overflow", ["a > 0", "a < Int.MaxValue"]),
        ("def f(a: BigInt, d: BigInt) = a mod d", "division", ["d > 0"]),
        ("def f(ys: List[BigInt]) = ys.forall(y => 1 / y > 0)", "division", ["y != 0"]),
        (
            "def f(n: BigInt): BigInt = { decreases(n); if (n > 0) f(n - 2) else n }",
            "termination",
            ["n > 0", "n - 2 < n"],
        ),
    ],
)
def test_the_claim_of_each_kind_of_check(source, kind, expected):
    assert goal(source, kind) == {"": expected}


def test_a_weak_contract_is_traced_to_its_case():
    source = """
    @opaque def half(n: BigInt): BigInt = { require(n >= 0); n / 2 }.ensuring(r => r >= 0)
    def f(n: BigInt): BigInt = {
      require(n >= 0)
      if (n < 2) n else { val h = half(n); h + 1 }
    }.ensuring(res => res <= n)
    """
    assert textwrap.dedent("""\
        Not proved in the case `n >= 2`:
        // To show
        res <= n
        // Known
        n >= 0 // required
        n >= 2 // this branch
        h == half(n)
        h >= 0 // contract of half
        res == h + 1 // the result
        Next step: say more in the `ensuring` of `half`, or `unfold` the call here.
        The other case:
        - Proved: `n < 2`
        """) in page(source, "f")


def test_the_case_of_a_counterexample_is_the_one_that_its_run_takes():
    source = "def f(n: BigInt): BigInt = { if (n > 5) n else -n }.ensuring(r => r >= 0)"
    assert "It fails in the case `n <= 5`:" in page(source, "f")


def test_a_case_that_follows_from_the_lemmas_found_on_the_way_is_shown_as_proved():
    source = """
    def app(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = xs match {
      case Nil() => ys
      case Cons(x, t) => Cons(x, app(t, ys))
    }
    def rev(xs: List[BigInt]): List[BigInt] = xs match {
      case Nil() => xs
      case Cons(x, t) => app(rev(t), List(x))
    }
    def collatz(xs: List[BigInt], n: BigInt): BigInt = xs match {
      case Nil() => n
      case Cons(_, t) => collatz(t, if (n % 2 == 0) n / 2 else 3 * n + 1)
    }
    def f(xs: List[BigInt], n: BigInt): Boolean = {
      if (n > 0) rev(rev(xs)) == xs else collatz(xs, 27) < 10000
    }.holds
    """
    text = page(source, "f", timeout=2)
    assert "Not proved in the case `n <= 0`:" in text
    assert "- Proved: `n > 0`" in text
    assert "x < 10000" not in text
