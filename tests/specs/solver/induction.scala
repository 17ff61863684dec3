import stainless.lang._
import stainless.collection._
import stainless.annotation._

object Induction {
  sealed abstract class Nat
  case class Zero() extends Nat
  case class Succ(before: Nat) extends Nat

  def plus(a: Nat, b: Nat): Nat = a match {
    case Zero() => b
    case Succ(p) => Succ(plus(p, b))
  }

  // expect: proved
  def rightUnit(@induct a: Nat): Boolean = { plus(a, Zero()) == a }.holds

  // expect: proved
  def associative(a: Nat, b: Nat, c: Nat): Boolean = {
    plus(plus(a, b), c) == plus(a, plus(b, c))
  }.holds

  // It holds of the step, and fails only at the base.
  // expect: refuted
  def offByOne(@induct a: Nat): Boolean = { plus(a, Zero()) == Succ(a) }.holds

  def twice(n: BigInt): BigInt = if (n <= 0) BigInt(0) else 2 + twice(n - 1)

  // expect: proved
  def twiceDoubles(n: BigInt): Boolean = {
    require(n >= 0)
    twice(n) == 2 * n
  }.holds

  // The hypothesis is not there where the precondition fails of the smaller value.
  // expect: refuted
  def baseIsExcluded(@induct n: BigInt): Boolean = {
    require(n >= 1000)
    twice(n) == 2 * n + 1
  }.holds

  // Its recursion goes up and an induction would go down: each would excuse the other.
  // expect: refuted
  def twoOrders(@induct n: BigInt): Boolean = {
    require(0 <= n && n <= 1)
    decreases(1 - n)
    if (n == 0) twoOrders(1) else false
  }.holds

  // expect: proved
  def mapKeepsAppend[A, B](xs: List[A], ys: List[A], f: A => B): Boolean = {
    (xs ++ ys).map(f) == xs.map(f) ++ ys.map(f)
  }.holds
}
