import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// A lemma that is proved and one that is refuted for each theorem of Jacobs and Kuncak,
// "On Complete Reasoning about Axiomatic Specifications".

object Trees {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, value: BigInt, right: Tree) extends Tree

  def content(t: Tree): Set[BigInt] = t match {
    case Leaf() => Set.empty[BigInt]
    case Node(l, v, r) => content(l) ++ Set(v) ++ content(r)
  }
}

object Theorem2 {
  import Trees._

  // expect: proved
  def onlyLeafIsEmpty(t: Tree): Boolean = { content(t).isEmpty == (t == Leaf()) }.holds

  // expect: refuted
  def contentDecides(t: Tree, u: Tree): Boolean = { (content(t) == content(u)) ==> (t == u) }.holds
}

object Theorem3 {
  def half(x: BigInt): BigInt = ???
  @axiom def halves(x: BigInt): Boolean = x - 1 <= 2 * half(x) && 2 * half(x) <= x

  // expect: proved
  def quarter(x: BigInt): Boolean = { half(half(4 * x)) == x }.holds

  // expect: refuted
  def halfIsExact(x: BigInt): Boolean = { 2 * half(x) == x }.holds
}

object Theorem4 {
  import Trees._

  def balance(t: Tree): Tree = ???
  @axiom def balanceIsCongruent(t: Tree, u: Tree): Boolean =
    (content(t) == content(u)) ==> (content(balance(t)) == content(balance(u)))

  // expect: proved
  def sidesDoNotMatter(l: Tree, v: BigInt, r: Tree): Boolean = {
    content(balance(Node(l, v, r))) == content(balance(Node(r, v, l)))
  }.holds

  // expect: refuted
  def shapeDoesNotMatter(l: Tree, v: BigInt, r: Tree): Boolean = {
    balance(Node(l, v, r)) == balance(Node(r, v, l))
  }.holds
}

object Theorem5 {
  import Trees._

  def cost(l: List[BigInt]): BigInt = ???
  @axiom def costGrows(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.size <= b.size) ==> (cost(a) <= cost(b))

  // expect: proved
  def totalOrder(x: BigInt, l: List[BigInt]): Boolean = { cost(l) <= cost(x :: l) }.holds

  // expect: refuted
  def totalOrderStrictly(x: BigInt, l: List[BigInt]): Boolean = { cost(l) < cost(x :: l) }.holds

  def close(t: Tree): Tree = ???
  @axiom def closeGrows(t: Tree, u: Tree): Boolean =
    content(t).subsetOf(content(u)) ==> content(close(t)).subsetOf(content(close(u)))

  // expect: proved
  def semilattice(l: Tree, v: BigInt, r: Tree): Boolean = {
    (content(close(l)) ++ content(close(r))).subsetOf(content(close(Node(l, v, r))))
  }.holds

  // expect: refuted
  def semilatticeExactly(l: Tree, v: BigInt): Boolean = {
    content(close(Node(l, v, Leaf()))).subsetOf(content(close(l)) + v)
  }.holds
}

object Theorem6 {
  def encode(l: List[BigInt]): List[BigInt] = ???
  @axiom def encodeIsInjective(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content != b.content) ==> (encode(a).content != encode(b).content)

  // expect: proved
  def emptyStandsApart(x: BigInt, l: List[BigInt]): Boolean = {
    encode(x :: l) != encode(Nil())
  }.holds

  // expect: refuted
  def tailsStandApart(x: BigInt, l: List[BigInt]): Boolean = { encode(x :: l) != encode(l) }.holds
}

object Theorem7 {
  def image(l: List[BigInt]): List[BigInt] = ???
  @axiom def imageIsCongruent(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content == b.content) ==> (image(a).content == image(b).content)
  @axiom def imageIsMonotone(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content.subsetOf(b.content) && a.content != b.content) ==>
      image(a).content.subsetOf(image(b).content)

  // expect: proved
  def imageGrows(x: BigInt, l: List[BigInt]): Boolean = {
    image(l).content.subsetOf(image(x :: l).content)
  }.holds

  // expect: refuted
  def imageStays(x: BigInt, l: List[BigInt]): Boolean = {
    image(l).content == image(x :: l).content
  }.holds
}

object Theorem8 {
  def parity(x: BigInt): Boolean = ???
  @axiom def parityIsCongruent(x: BigInt, y: BigInt): Boolean =
    ((x mod 2) == (y mod 2)) ==> (parity(x) == parity(y))
  @axiom def parityIsInjective(x: BigInt, y: BigInt): Boolean =
    ((x mod 2) != (y mod 2)) ==> (parity(x) != parity(y))

  // expect: proved
  def alternates(x: BigInt): Boolean = { parity(x) != parity(x + 3) }.holds

  // expect: refuted
  def zeroIsEven(): Boolean = { parity(0) }.holds
}

object Theorem9 {
  def even(l: List[BigInt]): List[BigInt] = ???
  @axiom def evenAddsNothing(l: List[BigInt]): Boolean = even(l).content.subsetOf(l.content)
  @axiom def evenIsCongruent(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content == b.content) ==> (even(a).content == even(b).content)

  // expect: proved
  def repeatsDoNotMatter(x: BigInt, l: List[BigInt]): Boolean = {
    even(x :: x :: l).content == (even(x :: l).content & (l.content + x))
  }.holds

  // expect: refuted
  def evenIsIdempotent(l: List[BigInt]): Boolean = { even(even(l)).content == even(l).content }.holds
}

object Theorem10 {
  def next(x: BigInt): BigInt = ???
  @axiom def nextIsLater(x: BigInt): Boolean = next(x) > x
  @axiom def nextIsInjective(x: BigInt, y: BigInt): Boolean = (x != y) ==> (next(x) != next(y))

  // expect: proved
  def pathsNeverMeet(x: BigInt): Boolean = { next(next(x)) != next(x) && next(x) != next(x + 1) }.holds

  // expect: refuted
  def nextKeepsOrder(x: BigInt): Boolean = { next(x) < next(x + 1) }.holds
}

object Theorem11 {
  def digest(l: List[BigInt]): BigInt = ???
  @axiom def digestIsPositive(l: List[BigInt]): Boolean = digest(l) > 0
  @axiom def digestTellsContent(a: List[BigInt], b: List[BigInt]): Boolean =
    (a.content == b.content) == (digest(a) == digest(b))

  // expect: proved
  def twoDigests(x: BigInt): Boolean = { digest(List(x, x)) + digest(Nil()) >= 3 }.holds

  // expect: refuted
  def twoLargeDigests(x: BigInt): Boolean = { digest(List(x, x)) + digest(Nil()) >= 4 }.holds
}

object Theorem12 {
  def tariff(x: BigInt): BigInt = ???
  @axiom def refunds(x: BigInt): Boolean = (x < 0) ==> (tariff(x) == x)
  @axiom def charges(x: BigInt, y: BigInt): Boolean = (0 <= x && x <= y) ==> (tariff(x) <= tariff(y))

  // expect: proved
  def onEachSide(x: BigInt): Boolean = { tariff(x) <= tariff(x + 1) || x == -1 }.holds

  // expect: refuted
  def acrossTheBorder(x: BigInt): Boolean = { tariff(x) <= tariff(x + 1) }.holds
}

object Theorem13 {
  def valley(x: BigInt): BigInt = ???
  @axiom def falls(x: BigInt, y: BigInt): Boolean = (x <= y && y <= 5) ==> (valley(x) >= valley(y))
  @axiom def rises(x: BigInt, y: BigInt): Boolean = (3 <= x && x <= y) ==> (valley(x) <= valley(y))

  // expect: proved
  def lowestAtThree(x: BigInt): Boolean = { valley(3) <= valley(x) }.holds

  // expect: refuted
  def lowestAtSix(x: BigInt): Boolean = { valley(6) <= valley(x) }.holds
}
