import stainless.lang._
object FoldCycles {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, value: BigInt, right: Tree) extends Tree

  // The result holds parts of the argument, so neither value can be built after the other.
  // expect: weak
  def graft(t: Tree, end: Tree): Tree = {
    t match {
      case Leaf() => Node(end, 1, Leaf())
      case Node(l, v, r) => Node(Node(graft(l, end), v, Leaf()), v, graft(r, end))
    }
  }.ensuring(res => t != Node(res, 0, end))
}
