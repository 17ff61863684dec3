// A quantifier ranges over the values that its type really has.
import stainless.lang._

object QuantifiedTypes {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, right: Tree) extends Tree

  def all[T](p: T => Boolean): Boolean = forall((x: T) => p(x))

  // expect: not-proved
  def leavesAreNotAllTrees(p: Tree => Boolean, tree: Tree) = {
    require(all[Leaf](p))
    p(tree)
  }.holds

  // expect: proved
  def leavesAreLeaves(p: Tree => Boolean, leaf: Leaf) = {
    require(all[Leaf](p))
    p(leaf)
  }.holds

  case class Empty() { require(false) }
  case class Positive(x: BigInt) { require(x > 0) }

  // expect: proved
  def any[T]: T = choose((x: T) => true)

  // expect: unsupported
  def outOfNothing = { val impossible = any[Empty]; false }.holds

  // expect: proved
  def outOfSomething = { any[Positive].x > 0 }.holds

  // expect: unsupported
  case class Barber() { require(nobody) }

  def nobody: Boolean = forall((barber: Barber) => false)

  // expect: not-proved
  def paradox = { val barber = Barber(); false }.holds
}
