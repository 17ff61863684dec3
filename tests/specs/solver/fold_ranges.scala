// flags: --timeout 2
// Which folds are decided: those with an exact range, if enough values share each result.
import stainless.lang._
import stainless.collection._

object OnTrees {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, value: BigInt, right: Tree) extends Tree

  def size(t: Tree): BigInt = t match {
    case Leaf() => BigInt(0)
    case Node(l, _, r) => size(l) + 1 + size(r)
  }
  def height(t: Tree): BigInt = t match {
    case Leaf() => BigInt(-1)
    case Node(l, _, r) => 1 + (height(l) max height(r))
  }
  def content(t: Tree): Set[BigInt] = t match {
    case Leaf() => Set.empty[BigInt]
    case Node(l, v, r) => content(l) ++ content(r) + v
  }
  def bag(t: Tree): Bag[BigInt] = t match {
    case Leaf() => Bag.empty[BigInt]
    case Node(l, v, r) => (bag(l) ++ bag(r)) + v
  }
  def inOrder(t: Tree): List[BigInt] = t match {
    case Leaf() => Nil[BigInt]()
    case Node(l, v, r) => inOrder(l) ++ (v :: inOrder(r))
  }
  def doubledSum(t: Tree): BigInt = t match {
    case Leaf() => BigInt(1)
    case Node(l, v, r) => doubledSum(l) + 2 * v + doubledSum(r) - 1
  }
  def found(t: Tree, x: BigInt): Boolean = t match {
    case Leaf() => false
    case Node(l, v, r) => if (x == v) true else if (x < v) found(l, x) else found(r, x)
  }
  def positiveSum(t: Tree): BigInt = t match {
    case Leaf() => BigInt(0)
    case Node(l, v, r) => positiveSum(l) + positiveSum(r) + (if (v > 0) v else BigInt(0))
  }

  // expect: refuted
  // expect-fragment: inside
  def bySize(a: Tree, b: Tree) = { size(a) != 500 || size(b) != 500 || a == b }.holds

  // expect: proved
  // expect-fragment: inside
  def byHeight(t: Tree) = { height(t) >= -1 && (height(t) == -1) == (t == Leaf()) }.holds

  // expect: refuted
  // expect-fragment: inside
  def byContent(t: Tree) = { content(t).size != 12 }.holds

  // expect: proved
  // expect-fragment: inside
  def byBag(t: Tree) = { bag(t).isEmpty == (t == Leaf()) }.holds

  // expect: refuted
  // expect-fragment: inside
  def byOrder(t: Tree) = { inOrder(t).size != 40 }.holds

  // expect: proved
  // expect-fragment: inside
  def rotation(a: Tree, b: Tree, c: Tree, x: BigInt, y: BigInt) =
    { inOrder(Node(Node(a, x, b), y, c)) == inOrder(Node(a, x, Node(b, y, c))) }.holds

  // True, but only by reasoning about words that commute.
  // expect: not-refuted
  def commuting(a: Tree, b: Tree, x: BigInt) = {
    require(inOrder(Node(a, x, b)) == inOrder(Node(b, x, a)))
    inOrder(Node(Node(a, x, a), x, Node(b, x, b))) == inOrder(Node(Node(b, x, b), x, Node(a, x, a)))
  }.holds

  // expect: proved
  // expect-fragment: inside
  def sumIsOdd(t: Tree) = { doubledSum(t) != 100000 }.holds

  // expect: refuted
  // expect-fragment: inside
  def sumIsNegative(t: Tree) = { doubledSum(t) != -100001 }.holds

  // expect: refuted
  // expect-fragment: inside
  def search(a: Tree, b: Tree, x: BigInt) = { !found(a, x) || !found(b, x) || a == b }.holds

  // expect: proved
  // expect-fragment: outside
  def twoFolds(t: Tree) = { height(t) < size(t) }.holds

  // A field that is tested and also added has no representative.
  // expect: refuted
  // expect-fragment: outside
  def testedAndAdded(t: Tree) = { positiveSum(t) != 7 }.holds
}

object OnLists {
  def coins(l: List[Boolean]): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(h, t) => coins(t) + (if (h) BigInt(31) else BigInt(37))
  }
  def count[T](l: List[T], x: T): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(h, t) => count(t, x) + (if (h == x) BigInt(1) else BigInt(0))
  }
  def len[T](l: List[T]): BigInt = if (l.isEmpty) BigInt(0) else 1 + len(l.tail)
  def elements[T](l: List[T]): Set[T] = if (l.isEmpty) Set.empty[T] else elements(l.tail) + l.head

  // The greatest amount that 31s and 37s cannot make.
  // expect: proved
  // expect-fragment: inside
  def frobenius(l: List[Boolean]) = { coins(l) != 1079 }.holds

  // expect: refuted
  // expect-fragment: inside
  def justAbove(l: List[Boolean]) = { coins(l) != 1080 }.holds

  // expect: refuted
  // expect-fragment: inside
  def often[T](l: List[T], x: T) = { count(l, x) != 300 }.holds

  // expect: proved
  // expect-fragment: outside
  def withLength[T](l: List[T], x: T) = { count(l, x) <= l.size }.holds

  // These two are the library's length and content.
  // expect: proved
  // expect-fragment: inside
  def renamed[T](a: List[T], x: T) = { elements(x :: a).size <= len(a) + 1 }.holds
}

object Chains {
  sealed abstract class Nat
  case class Zero() extends Nat
  case class Succ(pred: Nat) extends Nat

  def value(n: Nat): BigInt = n match {
    case Zero() => BigInt(0)
    case Succ(p) => value(p) + 1
  }

  // No two numbers share a value, so no depth of unfolding is enough.
  // expect: proved
  // expect-fragment: outside
  def isNatural(n: Nat) = { value(n) >= 0 }.holds

  sealed abstract class Stack[T]
  case class Bottom[T]() extends Stack[T]
  case class Push[T](top: T, rest: Stack[T]) extends Stack[T]

  def depth[T](s: Stack[T]): BigInt = s match {
    case Bottom() => BigInt(0)
    case Push(_, rest) => depth(rest) + 1
  }

  // expect: refuted
  // expect-fragment: inside
  def ofBits(a: Stack[Boolean], b: Stack[Boolean]) = { depth(a) != depth(b) || a == b }.holds

  // expect: not-refuted
  // expect-fragment: outside
  def ofUnits(a: Stack[Unit]) = { depth(a) >= 0 }.holds
}
