import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// Axioms in pieces, and in unusual forms.

object Pieces {
  def f(l: List[BigInt]): BigInt = ???
  @axiom def small(a: List[BigInt], b: List[BigInt]): Boolean = (a.size < 3 && b.size < 3 && a.content == b.content) ==> (f(a) == f(b))
  @axiom def large(a: List[BigInt], b: List[BigInt]): Boolean = (a.size >= 3 && b.size >= 3 && a.size <= b.size) ==> (f(a) <= f(b))
  // expect: refuted
  def q(x: BigInt): Boolean = { f(List(x)) == f(List(x, x, x)) }.holds
  def g(x: BigInt): BigInt = ???
  @axiom def one(x: BigInt, y: BigInt): Boolean =
    if (x < 0 && y < 0) (x != y) ==> (g(x) != g(y)) else if (x >= 0 && y >= 0) (x <= y) ==> (g(x) <= g(y)) else true
  // expect: refuted
  def r(): Boolean = { g(-1) <= g(1) }.holds
  def h(x: BigInt): BigInt = ???
  @axiom def h1(x: BigInt, y: BigInt): Boolean = (x <= y && y <= 0) ==> (h(x) <= h(y))
  @axiom def h2(x: BigInt, y: BigInt): Boolean = (0 <= x && x <= y && y <= 100) ==> (h(x) >= h(y))
  @axiom def h3(x: BigInt, y: BigInt): Boolean = (100 <= x && 100 <= y && x != y) ==> (h(x) != h(y))
  @axiom def h4(x: BigInt): Boolean = (x >= 100) ==> (h(x) > x)
  // expect: proved
  def s(): Boolean = { h(50) > 100 }.holds
  // expect: refuted
  def t(): Boolean = { h(-1) > 100 }.holds
  def k(x: BigInt): BigInt = ???
  @axiom def k1(x: BigInt, y: BigInt): Boolean = (x < y && y <= 0) ==> (k(x) <= k(y))
  @axiom def k2(x: BigInt, y: BigInt): Boolean = (0 <= x && x < y) ==> (k(x) <= k(y))
  // expect: proved
  def u(): Boolean = { k(-5) <= k(7) }.holds
  // expect: refuted
  def v(): Boolean = { k(-5) < k(7) }.holds
  def m(x: BigInt): BigInt = ???
  @axiom def m1(x: BigInt, y: BigInt): Boolean = (x < y) ==> (m(x) <= m(y))
  @axiom def m2(x: BigInt, y: BigInt): Boolean = (x / 10 == y / 10) ==> (m(x) == m(y))
  // expect: refuted
  def w(): Boolean = { m(5) == m(15) }.holds
}

object LocalDefinitions {
  def f(x: BigInt): BigInt = ???
  @axiom def withHolds(x: BigInt): Boolean = { f(x) > 0 }.holds
  @axiom def withLocal(x: BigInt): Boolean = { def limit(y: BigInt): BigInt = y + x + 10; x < 0 || f(x) < limit(0) }
  @axiom def citing(x: BigInt): Boolean = withHolds(x + 1)
  // expect: proved
  def p(): Boolean = { f(1) > 0 && f(1) < 11 }.holds
  // expect: not-proved
  def q(): Boolean = { f(1) < 10 }.holds
}

object RecursionsAndQuantifiers {
  def f(x: BigInt): BigInt = ???
  @axiom def rec(n: BigInt): Boolean = if (n <= 0) f(0) == 0 else f(n) > f(n - 1) && rec(n - 1)
  // expect: not-refuted
  def p(): Boolean = { f(2) >= 2 }.holds
  def g(x: BigInt): BigInt = ???
  @axiom def chosen(x: BigInt): Boolean = g(x) == choose((y: BigInt) => y > x)
  // expect: proved
  def q(x: BigInt): Boolean = { g(x) > x }.holds
  // expect: refuted
  def r(x: BigInt): Boolean = { g(x) > x + 1 }.holds
  def h(x: BigInt): BigInt = ???
  @axiom def nested(x: BigInt): Boolean = forall((y: BigInt) => y <= x || h(y) > 0) || h(x) == 0
  // expect: not-proved
  def s(): Boolean = { h(1) > 0 }.holds
  def k(x: BigInt): BigInt = ???
  @axiom def asserted(x: BigInt): Boolean = { assert(x > 0); k(x) > 0 }
  // expect: refuted
  def t(x: BigInt): Boolean = { k(x) > 0 }.holds
  def m(l: List[BigInt]): BigInt = ???
  @axiom def mNil: Boolean = m(Nil()) == 0
  @axiom def mCons(x: BigInt, l: List[BigInt]): Boolean = m(x :: l) == m(l) + 1
  // expect: proved
  def u(a: BigInt): Boolean = { m(List(a, a)) == 2 }.holds
  // expect: proved
  def v(l: List[BigInt]): Boolean = { m(l) == l.size }.holds
  // expect: proved
  def v2(a: BigInt): Boolean = { m(List(a, a, a, a, a, a, a, a)) == 8 }.holds
  def n(x: BigInt): BigInt = ???
  @axiom def n0: Boolean = n(0) == 0
  @axiom def nS(x: BigInt): Boolean = (x >= 0) ==> (n(x + 1) == n(x) + 2)
  // expect: proved
  def w(x: BigInt): Boolean = { require(x >= 0); n(x) == 2 * x }.holds
  // expect: proved
  def w2(): Boolean = { n(10) == 20 }.holds
}

object Refinement {
  @opaque def impl(x: BigInt): BigInt = if (x < 0) 1 - x else x + 1
  def model(x: BigInt): BigInt = ???
  @axiom def refines(x: BigInt): Boolean = impl(x) >= model(x)
  @axiom def positive(x: BigInt): Boolean = model(x) > 0
  // expect: proved
  def p(x: BigInt): Boolean = { impl(x) > 0 }.holds
  // expect: proved
  def q(x: BigInt): Boolean = { model(0) > 0 && impl(x) > 0 }.holds
  // expect: not-refuted
  def r(): Boolean = { model(0) == 1 }.holds
}

object OperationsAlone {
  @axiom def fermat(x: BigInt, y: BigInt, z: BigInt): Boolean = (x > 0 && y > 0) ==> (x*x*x + y*y*y != z*z*z)
  // expect: proved
  def cited(a: BigInt, b: BigInt): Boolean = { require(a > 0); (a*a*a + a*a*a != b*b*b) because fermat(a, a, b) }.holds
  // expect: proved
  def uncited(a: BigInt, b: BigInt, c: BigInt): Boolean = { require(a > 0 && b > 0); a*a*a + b*b*b != c*c*c }.holds
}
