import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// Too many pairs of calls to instantiate them all, and long chains of functions.

object Monotone {
  def f(x: BigInt): BigInt = ???
  @axiom def mono(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (f(x) <= f(y))
  def f5(x: BigInt) = f(f(f(f(f(x)))))
  def f25(x: BigInt) = f5(f5(f5(f5(f5(x)))))
  // expect: proved
  def deep(x: BigInt): Boolean = { f25(x) <= f25(x + 1) }.holds
  // expect: refuted
  def deepNot(x: BigInt): Boolean = { f25(x) < f25(x + 1) }.holds
}

object Injective {
  def f(x: BigInt): BigInt = ???
  @axiom def inj(x: BigInt, y: BigInt): Boolean = (x != y) ==> (f(x) != f(y))
  def f5(x: BigInt) = f(f(f(f(f(x)))))
  def f25(x: BigInt) = f5(f5(f5(f5(f5(x)))))
  // expect: proved
  def deep(x: BigInt): Boolean = { f25(x) != f25(x + 1) }.holds
}

object MonotoneOnSets {
  def f(x: Set[BigInt]): Set[BigInt] = ???
  @axiom def mono(x: Set[BigInt], y: Set[BigInt]): Boolean = x.subsetOf(y) ==> f(x).subsetOf(f(y))
  def f5(x: Set[BigInt]) = f(f(f(f(f(x)))))
  // expect: proved
  def deep(x: Set[BigInt], y: Set[BigInt]): Boolean = { f5(x).subsetOf(f5(x ++ y)) }.holds
  // expect: refuted
  def sized(x: Set[BigInt], y: Set[BigInt]): Boolean = { f(f(x)).size + f(y).size >= f(f(x ++ y)).size }.holds
}

object Chain {
  def a(x: BigInt): BigInt = ???
  def b(x: BigInt): BigInt = ???
  def c(x: BigInt): BigInt = ???
  def d(x: BigInt): BigInt = ???
  def e(x: BigInt): BigInt = ???
  def g(x: BigInt): BigInt = ???
  @axiom def aa(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (a(x) <= a(y))
  @axiom def bb(x: BigInt): Boolean = b(x) == a(x) + a(x + 1)
  @axiom def cc(x: BigInt): Boolean = c(x) > b(x + 1)
  @axiom def dd(x: BigInt): Boolean = d(x) > c(x + 1)
  @axiom def ee(x: BigInt): Boolean = e(x) > d(x + 1)
  @axiom def gg(x: BigInt): Boolean = g(x) > e(x + 1)
  // expect: proved
  def p(x: BigInt): Boolean = { g(x) > 2 * a(x) + 3 }.holds
  // expect: refuted
  def q(x: BigInt): Boolean = { g(x) > 2 * a(x) + 4 }.holds
}
