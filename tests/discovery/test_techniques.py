"""Claims that each need one technique of the search."""

import pytest

from tests.discovery.searching import postconditions, search

TREE = """
sealed abstract class Tree
case class Leaf() extends Tree
case class Node(l: Tree, v: BigInt, r: Tree) extends Tree
"""

CLAIMS = {
    "signs and monotonicity": """
    def size(t: Tree): BigInt = t match { case Node(l, _, r) => size(l) + 1 + size(r); case _ => 0 }
    def height(t: Tree): BigInt = t match {
      case Leaf() => 0
      case Node(l, _, r) => 1 + (if (height(l) > height(r)) height(l) else height(r))
    }
    def pow2(n: BigInt): BigInt = { require(n >= 0); if (n == 0) 1 else 2 * pow2(n - 1) }
    def claim(t: Tree) = (size(t) < pow2(height(t))).holds
    """,
    "a relation that stays folded": """
    def below(x: BigInt, t: Tree) = t match { case Leaf() => true; case Node(_, v, _) => x <= v }
    def isHeap(t: Tree): Boolean = t match {
      case Leaf() => true
      case Node(l, v, r) => below(v, l) && below(v, r) && isHeap(l) && isHeap(r)
    }
    def meld(a: Tree, b: Tree): Tree = (a, b) match {
      case (Leaf(), _) => b
      case (_, Leaf()) => a
      case (Node(l, v, r), Node(m, w, s)) =>
        if (v <= w) Node(meld(r, b), v, l) else Node(meld(a, s), w, m)
    }
    def claim(a: Tree, b: Tree) = { require(isHeap(a) && isHeap(b)); isHeap(meld(a, b)) }.holds
    """,
    "bounds of a quotient": """
    def merge(a: List[BigInt], b: List[BigInt]): List[BigInt] =
      if (a.isEmpty) b else if (b.isEmpty) a
      else if (a.head <= b.head) a.head :: merge(a.tail, b) else b.head :: merge(a, b.tail)
    def sort(xs: List[BigInt]): List[BigInt] =
      if (xs.size <= 1) xs else merge(sort(xs.take(xs.size / 2)), sort(xs.drop(xs.size / 2)))
    def claim(xs: List[BigInt]) = (sort(xs).size == xs.size).holds
    """,
    "a variable for a quotient": """
    def pow(b: BigInt, n: BigInt): BigInt =
      { require(n >= 0); if (n == 0) 1 else b * pow(b, n - 1) }
    def fast(b: BigInt, n: BigInt): BigInt = {
      require(n >= 0)
      if (n == 0) 1 else if (n % 2 == 0) fast(b * b, n / 2) else b * fast(b, n - 1)
    }
    def claim(b: BigInt, n: BigInt) = { require(n >= 0); fast(b, n) == pow(b, n) }.holds
    """,
}


@pytest.mark.parametrize("source", CLAIMS.values(), ids=CLAIMS)
def test_it_finds_lemmas_by(source):
    assert search(postconditions(TREE + source)["claim"], 2_000_000).found.lemmas
