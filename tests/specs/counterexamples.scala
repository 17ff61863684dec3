// Claims that fail only on an input of an intricate shape, a long one, or a large number.
import stainless.lang._
import stainless.collection._

object LongInputs {
  def insert(x: BigInt, xs: List[BigInt]): List[BigInt] =
    if (xs.isEmpty || x <= xs.head) x :: xs else xs.head :: insert(x, xs.tail)
  def sort(xs: List[BigInt]): List[BigInt] = if (xs.isEmpty) xs else insert(xs.head, sort(xs.tail))
  // expect: refuted
  def sortedListsAreShort(xs: List[BigInt]): Boolean = (sort(xs).size < 25).holds

  def rises(xs: List[BigInt]): BigInt =
    if (xs.size < 2) 0 else (if (xs.head < xs.tail.head) BigInt(1) else BigInt(0)) + rises(xs.tail)
  // expect: refuted
  def fewRises(xs: List[BigInt]): Boolean = (rises(xs) < 40).holds

  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(l: Tree, r: Tree) extends Tree
  def leaves(t: Tree, seen: BigInt): BigInt = t match {
    case Leaf() => seen + 1
    case Node(l, r) => leaves(r, leaves(l, seen))
  }
  // expect: refuted
  def treesAreSmall(t: Tree): Boolean = (leaves(t, 0) < 60).holds
}

object LargeNumbers {
  def fibFrom(n: BigInt, a: BigInt, b: BigInt): BigInt = if (n <= 0) a else fibFrom(n - 1, b, a + b)
  // expect: refuted
  def fibIsSmall(n: BigInt): Boolean = { require(n >= 0); fibFrom(n, 0, 1) < 1000000 }.holds

  def digits(n: BigInt): BigInt = if (n < 10) 1 else 1 + digits(n / 10)
  // expect: refuted
  def fewDigits(n: BigInt): Boolean = (digits(n) < 19).holds
}
