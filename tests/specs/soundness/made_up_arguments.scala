// A lambda is followed to every argument that it can be given, however that comes about.
import stainless.lang._
import stainless.annotation._

object MadeUpArguments {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree) extends Tree

  sealed abstract class Box[T]
  case class TreeBox(tree: Tree) extends Box[Tree]
  case class Plain[T](value: T) extends Box[T]

  def grown[T](box: Box[T], f: T => BigInt): BigInt = box match {
    case TreeBox(tree) => f(Node(Node(Node(tree))))
    case Plain(value) => f(value)
  }

  // A case that fixes the type argument lets generic code build a larger tree.
  // expect: not-proved
  def throughFixedType(t: Tree): BigInt = t match {
    case Leaf() => 0
    case Node(left) => grown[Tree](TreeBox(left), k => throughFixedType(k) + 1)
  }

  case class Row[T](cells: Array[T])
  def first[T](row: Row[T], f: T => BigInt): BigInt =
    if (row.cells.length > 0) f(row.cells(0)) else 0

  // The size of a row does not count what is in its array.
  // expect: not-proved
  def throughArray(t: Tree): BigInt = first[Tree](Row(Array(t)), k => throughArray(k) + 1)

  @library def atOne(f: BigInt => BigInt): BigInt = { f(1) }.ensuring(_ => f(0) - f(0) == 0)

  // The trusted contract is true of every total function, and applies this one to zero.
  // expect: not-proved
  def throughTrustedContract: Boolean = { atOne(x => { assert(x != 0); x }); false }.holds

  def composed(f: BigInt => BigInt, g: BigInt => BigInt): BigInt => BigInt = x => f(g(x))

  // No contract is to blame where a lambda could not be followed.
  // expect: not-weak
  def throughComposition: BigInt = composed(x => 10 / x, x => x + 1)(1)

  case class Never(n: BigInt) { require(n != n) }

  // expect: not-proved
  def throughLocalHole: Boolean = { def make: Never = ???; val n = make; false }.holds

  // The only function of this type that is at hand is the program's own, and is not shrunk.
  // expect: refuted
  def holeOfFunctionType: Boolean = {
    val same = (n: Never) => n
    val other: Never => Never = ???
    false
  }.holds
}
