import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

object Recursive {
  def sum(l: List[BigInt]): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(h, t) => h + sum(t)
  }

  // expect: proved
  @fact def sumOfAppend(a: List[BigInt], b: List[BigInt]): Boolean = {
    (sum(a ++ b) == sum(a) + sum(b)) because (a match {
      case Nil() => true
      case Cons(_, t) => sumOfAppend(t, b)
    })
  }.holds

  // expect: proved
  def rotated(a: List[BigInt], b: List[BigInt], c: List[BigInt]): Boolean = {
    sum(a ++ b) + sum(c) == sum(c ++ a) + sum(b)
  }.holds

  // expect: refuted
  def neverNegative(a: List[BigInt], b: List[BigInt]): Boolean = { sum(a ++ b) >= sum(a) }.holds
}

object AfterUnfolding {
  def weight(x: BigInt): BigInt = ???
  @axiom def positive(x: BigInt): Boolean = weight(x) > 0

  def total(l: List[BigInt]): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(h, t) => weight(h) + total(t)
  }

  // expect: proved
  def ofThree(l: List[BigInt]): Boolean = { require(l.size == 3); total(l) >= 3 }.holds
  // expect: proved
  def ofAny(l: List[BigInt]): Boolean = { total(l) >= l.size }.holds
  // expect: refuted
  def exactly(l: List[BigInt]): Boolean = { total(l) == l.size }.holds

  def smaller(x: BigInt): BigInt = ???
  @axiom def shrinks(x: BigInt): Boolean = smaller(x) < x

  // expect: proved
  def countDown(x: BigInt): BigInt = if (x <= 0) x else countDown(smaller(x))

  // expect: solvable
  @solve def light(x: BigInt): Boolean = weight(x) < 2
  // expect: unsolvable
  @solve def weightless(x: BigInt): Boolean = weight(x) < 1
}

object FromAxioms {
  def f(x: BigInt): BigInt = ???
  @axiom def grows(x: BigInt): Boolean = f(x) > x

  // expect: proved
  @fact def twice(x: BigInt): Boolean = { f(f(x)) > x + 1 }.holds
  // expect: refuted
  def byTwo(x: BigInt): Boolean = { f(x) > x + 1 }.holds
}

object FalseFact {
  @opaque def dec(x: BigInt): BigInt = x - 1
  // expect: refuted
  @fact def staysPositive(x: BigInt): Boolean = { unfold(dec(x)); (x > 0) ==> (dec(x) > 0) }.holds

  // expect: conditional
  def trueAnyway(): Boolean = { dec(5) > 0 }.holds
  // expect: refuted
  def falseToo(): Boolean = { dec(1) > 0 }.holds
}

object ByFacts {
  @opaque def alike(x: BigInt, y: BigInt): Boolean = x / 10 == y / 10

  @fact def reflexive(x: BigInt): Boolean = { unfold(alike(x, x)); alike(x, x) }.holds
  @fact def symmetric(x: BigInt, y: BigInt): Boolean = {
    unfold(alike(x, y)); unfold(alike(y, x))
    alike(x, y) == alike(y, x)
  }.holds
  @fact def transitive(x: BigInt, y: BigInt, z: BigInt): Boolean = {
    require(alike(x, y) && alike(y, z))
    unfold(alike(x, y)); unfold(alike(y, z)); unfold(alike(x, z))
    alike(x, z)
  }.holds

  def band(x: BigInt): BigInt = ???
  @axiom def byDecade(x: BigInt, y: BigInt): Boolean = alike(x, y) ==> (band(x) == band(y))

  // expect: proved
  def withinADecade(x: BigInt, y: BigInt): Boolean = { alike(y, x) ==> (band(x) == band(y)) }.holds
  // expect: refuted
  def neighbours(x: BigInt): Boolean = { band(x) == band(x + 1) }.holds
}
