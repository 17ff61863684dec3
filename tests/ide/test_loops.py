"""What the user is told of a loop: its variables and iterations, and nothing that is generated."""

import re

from tests.checking import check, declaration
from tests.ide.explaining import page

DOUBLING = """
def f(n: BigInt): BigInt = {
  var i = BigInt(0)
  var x = BigInt(1)
  (while (i < n) { x = 2 * x; i += 1 }).invariant(INVARIANT)
  x
}.ensuring(_ != 96)
"""


def messages(source):
    return [it.message for it in declaration(check(source), "f").findings]


def test_a_broken_invariant_names_the_iteration():
    assert messages(DOUBLING.replace("INVARIANT", "x < 8")) == [
        "iteration 3 breaks the invariant `x < 8`"
    ]
    assert "the invariant `n > 1` is false when the loop starts" in messages(
        DOUBLING.replace("INVARIANT", "n > 1")
    )


def test_a_weak_invariant_shows_the_state_that_it_allows_and_the_goal_what_it_says():
    text = page(DOUBLING.replace("INVARIANT", "x > 0"), "f")
    assert "The postcondition must hold, but the loop's invariant is too weak to show it." in text
    assert re.search(r"It fails if the loop ends with `x = 96` and `i = \d`", text)
    assert "x > 0 // invariant, if the loop ran\ni >= n // the loop has ended" in text
    assert "each iteration must keep the invariant `x > 0`: proved" in text


def test_the_run_shows_iterations_side_by_side():
    text = page(
        """
        def f(a: Array[Int]): Unit = {
          var i = 0
          while (i < a.length) { a(i) = i; i += 1 }
        }.ensuring(_ => a.length != 2)
        """,
        "f",
    )
    assert "`f` leaves `a = Array(0, 1)`" in text
    heads = [line for line in text.splitlines() if re.match("iteration|the loop ends", line)]
    assert heads == [
        "iteration 1: a = Array(0, 0), i = 0",
        "iteration 2: a = Array(0, 0), i = 1",
        "the loop ends: a = Array(0, 1), i = 2",
    ]
    assert not re.search(r"#|local|while\(|invariant `", text)
