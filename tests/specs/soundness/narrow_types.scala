// What is known of a narrow type must not spread to the wider one that stands for it in a proof.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object NarrowTypes {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, right: Tree) extends Tree
  case class Wrapped(leaf: Leaf)

  // There is one `Wrapped`, but that does not make `tree` a `Leaf`.
  // expect: refuted
  def inABranchNotTaken(tree: Tree, all: Set[Wrapped]) = {
    require(all.size == 1 && all.contains(Wrapped(Leaf())))
    tree match {
      case leaf: Leaf => all.contains(Wrapped(leaf))
      case _ => false
    }
  }.holds

  @opaque def same[T]: T => T = x => x

  // expect: refuted
  def oneFunctionAtTwoTypes(tree: Tree) = {
    val ofLeaves = same[Leaf]
    same[Tree](tree).isInstanceOf[Leaf]
  }.holds

  case class Consumer[T](consume: T => BigInt)

  // expect: unsupported
  case class NotCovariant[+T](consumer: Consumer[T])

  @extern def any[T]: T = ???

  // expect: not-proved
  def oneUnknownAtTwoTypes = { val leaf = any[Leaf]; any[Node].left == leaf }.holds

  // expect: refuted
  def notEveryNumberIsAByte(bytes: Set[Byte], n: BigInt) = {
    require(bytes.size == 256 && bytes.contains(1.toByte))
    bytes.filter(byte => BigInt(byte) == n).size == 1
  }.holds

  // expect: refuted
  def setsOfTwoWidths(ints: Set[Int], numbers: Set[BigInt]) = {
    ints.filter(int => numbers.contains(BigInt(int))).isEmpty
  }.holds
}
