import stainless.annotation._
import stainless.lang._

object Invariants {
  sealed abstract class Heap {
    require(top >= 0)
    def top: BigInt = this match {
      case Empty() => 0
      case Node(value, _) => value
    }
  }
  case class Empty() extends Heap
  case class Node(value: BigInt, rest: Heap) extends Heap {
    require(isOrdered(this))
    @invariant def isSmall = top < 100
  }
  def isOrdered(heap: Heap): Boolean = heap match {
    case node: Node => node.rest.top <= node.value && isOrdered(node.rest)
    case _ => true
  }
  def valid = Node(2, Node(1, Empty())).top // gives: 2
  def ofTheParent = Node(-1, Empty()) // fails: invariant
  def throughAFunction = Node(1, Node(2, Empty())) // fails: invariant
  def ofAMethod = Node(100, Empty()) // fails: invariant
  def byCopy = Node(1, Empty()).copy(value = -1) // fails: invariant

  case class Escapes(n: BigInt) { require(Set(this).nonEmpty) } // unsupported: uses `this` as a value
  case class Loops(n: BigInt) {
    require(spin(3))
    def spin(k: BigInt): Boolean = k <= 0 || spin(k - 1) // unsupported: is recursive on it
  }
  case class Typo(n: BigInt) { require(m > 0) } // error: cannot find the value `m`
  case class Prints(n: BigInt) { assert(n > 0) } // unsupported: a statement other than `require`
}
