import stainless.lang._
import stainless.collection._

object Declared {
  // expect: proved
  def lexicographic(a: BigInt, xs: List[BigInt]): BigInt = {
    require(a >= 0)
    decreases(a, xs)
    if (xs.nonEmpty) lexicographic(a, xs.tail) else if (a > 0) lexicographic(a - 1, List(a, a)) else a
  }

  // It terminates, but not for the reason given.
  // expect: refuted
  def wrongOrder(a: BigInt, xs: List[BigInt]): BigInt = {
    require(a >= 0)
    decreases(xs, a)
    if (xs.nonEmpty) wrongOrder(a, xs.tail) else if (a > 0) wrongOrder(a - 1, List(a, a)) else a
  }

  // expect: refuted
  def passesZero(n: BigInt): BigInt = {
    decreases(n)
    if (n < 0) n else passesZero(n - 1)
  }

  // expect: proved
  def emptying(s: Set[BigInt], pick: Set[BigInt] => BigInt): BigInt = {
    decreases(s)
    if (s.contains(pick(s))) emptying(s - pick(s), pick) + 1 else BigInt(0)
  }

  // The outer call is smaller by the contract of the inner one, which is smaller by itself.
  // expect: proved
  def ninetyOne(n: BigInt): BigInt = {
    decreases(if (n > 100) BigInt(0) else 101 - n)
    if (n > 100) n - 10 else ninetyOne(ninetyOne(n + 11))
  }.ensuring(r => r == (if (n > 100) n - 10 else BigInt(91)))

  // expect: proved
  def outer(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    inner(n, n)
  }

  // expect: proved
  def inner(n: BigInt, i: BigInt): BigInt = {
    require(n >= 0 && i >= 0)
    decreases(n, i)
    if (i > 0) inner(n, i - 1) else if (n > 0) outer(n - 1) else n
  }

  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, right: Tree) extends Tree

  // The list may get longer, and what is in it smaller.
  // expect: proved
  def count(stack: List[Rose]): BigInt = {
    decreases(stack)
    if (stack.isEmpty) BigInt(0) else count(stack.head.kids ++ stack.tail) + 1
  }

  // expect: refuted
  def swapping(t: Tree): Tree = {
    decreases(t)
    t match {
      case Node(l, r) => swapping(Node(r, l))
      case Leaf() => t
    }
  }

  case class Rose(kids: List[Rose])

  // expect: proved
  def isBare(t: Rose): Boolean = {
    decreases(t)
    t.kids.forall(kid => !isBare(kid))
  }

  // A helper without a measure of its own.
  // expect: proved
  def squares(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n * n)
    def step(): BigInt = { require(n > 0); squares(n - 1) }
    if (n == 0) n else step()
  }

  // expect: not-proved
  def measuredByItself(n: BigInt): BigInt = {
    decreases(measuredByItself(n))
    measuredByItself(n) + 1
  }
}
