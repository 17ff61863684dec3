// Folds over a data type of your own. They need no contracts: their ranges are found.
import stainless.lang._

object Trees {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, value: BigInt, right: Tree) extends Tree

  def content(t: Tree): Set[BigInt] = t match {
    case Leaf()        => Set.empty[BigInt]
    case Node(l, v, r) => content(l) ++ Set(v) ++ content(r)
  }

  def size(t: Tree): BigInt = t match {
    case Leaf()        => BigInt(0)
    case Node(l, _, r) => size(l) + 1 + size(r)
  }

  // expect: proved
  def rotateRight(t: Tree): Tree = {
    t match {
      case Node(Node(a, x, b), y, c) => Node(a, x, Node(b, y, c))
      case _                         => t
    }
  }.ensuring(u => content(u) == content(t) && size(u) == size(t))

  // expect: proved
  def onlyLeavesAreEmpty(t: Tree): Boolean = {
    (size(t) == 0) == (t == Leaf())
  }.holds

  // expect: refuted
  def contentDecides(t: Tree, u: Tree): Boolean = {
    require(content(t) == content(u))
    t == u
  }.holds
}
