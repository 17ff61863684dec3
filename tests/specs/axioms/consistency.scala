import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

object Jointly {
  def f(x: BigInt): BigInt = ???
  // expect: refuted
  @axiom def above(x: BigInt): Boolean = x < f(x)
  // expect: refuted
  @axiom def below(x: BigInt): Boolean = f(x) < x
  // expect: trusted
  @axiom def bystander(x: BigInt, y: BigInt): Boolean = (x != y) ==> (f(x) != f(y))

  // expect: conditional
  def anything(x: BigInt): Boolean = { f(x) == 42 }.holds
}

object AgainstAContract {
  def f(x: BigInt): BigInt = { ??? : BigInt }.ensuring(_ >= 0)
  // expect: refuted
  @axiom def farBelow(x: BigInt): Boolean = f(x) < 1000 - x
}

object Pigeonholes {
  def f(x: BigInt): Boolean = ???
  // expect: refuted
  @axiom def injective(x: BigInt, y: BigInt): Boolean = (x != y) ==> (f(x) != f(y))

  def g(x: BigInt): BigInt = ???
  // expect: refuted
  @axiom def belowItself(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (g(x) < g(y))
}

object GroundAgainstGeneral {
  def f(x: BigInt): BigInt = ???
  // expect: refuted
  @axiom def grows(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (f(x) <= f(y))
  // expect: refuted
  @axiom def dips(): Boolean = f(70) > f(90)
}

object Collections {
  def pick(s: Set[BigInt]): BigInt = ???
  // expect: refuted
  @axiom def alwaysPicks(s: Set[BigInt]): Boolean = s.contains(pick(s))

  def shorter(l: List[BigInt]): List[BigInt] = ???
  // expect: refuted
  @axiom def alwaysShorter(l: List[BigInt]): Boolean = shorter(l).size < l.size

  def next(x: Int): Int = ???
  // expect: refuted
  @axiom def alwaysLarger(x: Int): Boolean = next(x) > x

  def three(s: Set[Boolean]): Set[Boolean] = ???
  // expect: refuted
  @axiom def hasThree(s: Set[Boolean]): Boolean = three(s).size == 3

  def g(x: BigInt): BigInt = ???
  // expect: refuted
  @axiom def falseWithoutACall(x: BigInt): Boolean = g(x) > 0 && x != 777
}

object WithBodies {
  @opaque def twice(x: BigInt): BigInt = 2 * x
  // expect: refuted
  @axiom def twiceIsMore(x: BigInt): Boolean = twice(x) > x
  // expect: not-proved
  def leansOnIt(x: BigInt): Boolean = { twice(x) > x }.holds

  def sum(l: List[BigInt]): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(h, t) => h + sum(t)
  }
  // expect: trusted
  @axiom def sumIgnoresOrder(l: List[BigInt]): Boolean = sum(l.reverse) == sum(l)
  // expect: proved
  def backAndForth(x: BigInt, l: List[BigInt]): Boolean = { sum((x :: l).reverse) == x + sum(l) }.holds
}

object Undefined {
  def first(l: List[BigInt]): BigInt = ???
  // It says nothing of the empty list.
  // expect: trusted
  @axiom def isTheHead(l: List[BigInt]): Boolean = first(l) == l.head

  // expect: proved
  def ofACons(x: BigInt): Boolean = { first(List(x)) == x }.holds
  // expect: refuted
  def ofNil(): Boolean = { first(Nil()) == 0 }.holds

  case class Nat(n: BigInt) { require(n >= 0) }
  def down(x: BigInt): BigInt = ???
  @axiom def throughNat(x: BigInt): Boolean = down(x) == Nat(x).n

  // expect: refuted
  def onNegatives(x: BigInt): Boolean = { down(x) >= 0 }.holds

  sealed abstract class Shape
  case class Dot() extends Shape
  case class Line(length: BigInt) extends Shape
  def weight(s: Shape): BigInt = ???
  @axiom def linesWeigh(l: Line): Boolean = weight(l) > 0

  // expect: proved
  def ofALine(n: BigInt): Boolean = { weight(Line(n)) > 0 }.holds
  // expect: refuted
  def ofAnyShape(s: Shape): Boolean = { weight(s) > 0 }.holds

  def wide(x: BigInt): BigInt = ???
  @axiom def onInts(x: Int): Boolean = wide(BigInt(x)) > 0
  // expect: proved
  def inRange(): Boolean = { wide(5) > 0 }.holds
  // expect: refuted
  def outOfRange(x: BigInt): Boolean = { wide(x) > 0 }.holds
}

// An axiom's calls must not lend a function its own contract, or another's that rests on it.
object Circles {
  def g(x: BigInt): BigInt = ???
  @axiom def ties(x: BigInt): Boolean = g(x) >= left(x - 1) && g(x) >= right(x - 1)

  // expect: not-proved
  def left(x: BigInt): BigInt = { g(x) }.ensuring(_ > 0)
  // expect: not-proved
  def right(x: BigInt): BigInt = { g(x) }.ensuring(_ > 0)
}
