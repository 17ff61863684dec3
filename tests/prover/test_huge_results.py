"""Folds into `Int` that overflow only on inputs that nobody can run."""

import pytest

from tests.checking import check, counterexample, declaration, verdicts

TREE = """\
sealed abstract class Tree
case class Leaf() extends Tree
case class Node(l: Tree, v: Int, r: Tree) extends Tree
"""


def fold(step):
    return f"def f(t: Tree): Int = t match {{ case Leaf() => 0; case Node(l, v, r) => {step} }}"


@pytest.mark.parametrize(
    "function",
    [
        fold("f(l) + f(r) + 1"),
        fold("(f(l) max f(r)) + 1"),
        "def f(l: List[Int]): Int = if (l.isEmpty) 0 else 1 + f(l.tail)",
    ],
    ids=["size", "height", "length"],
)
def test_the_cause_is_named_and_is_not_the_budget(function):
    found = declaration(check(TREE + function, timeout=60), "f")
    messages = [it.message for it in found.obligations if it.verdict == "unknown"]
    assert messages
    assert all(message.endswith((" too large to run", " enough to run")) for message in messages)


def test_a_sum_overflows_on_a_small_tree():
    assert counterexample(check(TREE + fold("f(l) + v"), timeout=60), "f")["t"].count("Node") == 2


def test_a_huge_result_is_no_reason_to_miss_a_small_counterexample():
    source = f"""{TREE}
def size(t: Tree): BigInt =
  t match {{ case Leaf() => 0; case Node(l, _, r) => size(l) + size(r) + 1 }}
def isNode(t: Tree) = {{ size(t) < 3000000 || t != Leaf() }}.holds
def neither(t: Tree) = {{ !(size(t) > 3000000 || size(t) == 50) }}.holds
"""
    found = verdicts(check(source, timeout=60))
    assert (found["isNode"], found["neither"]) == ("proved", "refuted")


def test_a_run_that_the_budget_cuts_short_blames_no_contract():
    source = """
def neverLong(x: List[Char]): Boolean = {
  require('a' :: 'b' :: x == (x :+ 'b' :+ 'a'))
  x.length != 20001
}.holds
"""
    assert verdicts(check(source, timeout=0.05))["neverLong"] == "unknown"
