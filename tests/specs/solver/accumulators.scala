import stainless.collection._
import stainless.lang._

object Accumulators {
  def reverseOnto[T](xs: List[T], acc: List[T]): List[T] = xs match {
    case Nil() => acc
    case Cons(x, rest) => reverseOnto(rest, x :: acc)
  }

  // expect: proved
  def reverses[T](xs: List[T], acc: List[T]): Boolean = {
    reverseOnto(xs, acc) == xs.reverse ++ acc
  }.holds

  // expect: proved
  def keepsAll(acc: List[BigInt], xs: List[BigInt]): Unit = {
    ()
  }.ensuring(_ =>
    reverseOnto(xs, acc).content == xs.content ++ acc.content &&
      reverseOnto(xs, acc).size == xs.size + acc.size)

  // expect: refuted
  def keepsTheOrder[T](xs: List[T], acc: List[T]): Boolean = {
    reverseOnto(xs, acc) == xs ++ acc
  }.holds

  // expect: proved
  def counts(xs: List[Char], n: BigInt): Boolean = {
    xs.foldLeft(n)((count, _) => count + 1) == n + xs.size
  }.holds

  def addTwos(n: BigInt, acc: BigInt): BigInt = if (n <= 0) acc else addTwos(n - 1, acc + 2)

  // expect: proved
  def doubles(n: BigInt, acc: BigInt): Boolean = {
    require(n >= 0)
    addTwos(n, acc) == acc + 2 * n
  }.holds

  // The accumulator leaves the precondition behind, and with it the hypothesis.
  // expect: not-proved
  def staysSmall(n: BigInt, acc: BigInt): Boolean = {
    require(acc < 100000)
    addTwos(n, acc) < 100000
  }.holds

  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, value: BigInt, right: Tree) extends Tree
  def size(t: Tree): BigInt = t match {
    case Leaf() => 0
    case Node(l, _, r) => size(l) + 1 + size(r)
  }
  def countOnto(t: Tree, acc: BigInt): BigInt = t match {
    case Leaf() => acc
    case Node(l, _, r) => countOnto(l, countOnto(r, acc) + 1)
  }

  // expect: proved
  def countsNodes(t: Tree, acc: BigInt): Boolean = { countOnto(t, acc) == size(t) + acc }.holds

  // One call moves elements to the right, and one moves them back. Were both followed, each claim
  // would excuse the other.
  // expect: not-proved
  def backAndForth(a: List[BigInt], b: List[BigInt]): Unit = {
    require(a.size + b.size == 5000)
  }.ensuring(_ =>
    (a.isEmpty || reverseOnto(a, b).size < 0) && (b.isEmpty || reverseOnto(b, a).size < 0))

  // The second fold's accumulator is of no use to a hypothesis.
  // expect: proved
  def twoFolds(xs: List[Char], n: BigInt): Boolean = {
    val count = xs.foldLeft(n)((count, _) => count + 1)
    val isOdd = xs.foldLeft(false)((odd, _) => !odd)
    count >= n && (xs.nonEmpty || !isOdd)
  }.holds

  def dropOnto(xs: List[BigInt], last: Tree): Tree =
    if (xs.isEmpty) last else dropOnto(xs.tail, Leaf())

  // expect: not-proved
  def staysANode(xs: List[BigInt], last: Node): Boolean = {
    xs.size < 5000 || dropOnto(xs, last) != Leaf()
  }.holds
}
