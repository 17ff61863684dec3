import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// In each, the lemma follows from the axioms, but not from their instances at its own calls.

object Steps {
  def f(x: BigInt): BigInt = ???
  @axiom def step(x: BigInt): Boolean = f(x) <= f(x + 1)

  // expect: proved
  def threeSteps(x: BigInt): Boolean = { f(x) <= f(x + 3) }.holds
  // expect: unknown
  def manySteps(): Boolean = { f(0) <= f(100000) }.holds
}

object MonotoneWithAContract {
  def f(x: BigInt): BigInt = ???
  @axiom def grows(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (f(x) <= f(y))
  @axiom def lowAtTens(x: BigInt): Boolean = (x % 10 == 0) ==> (f(x) <= x)

  // expect: unknown
  def lowBetween(): Boolean = { f(5) <= 10 }.holds
  // The failing run never calls `f`.
  // expect: refuted
  def falseAnyway(x: BigInt): Boolean = { x != 3 && f(x) <= f(x + 1) }.holds
}

object CongruentWithAContract {
  def f(x: BigInt): BigInt = ???
  @axiom def byParity(x: BigInt, y: BigInt): Boolean = ((x mod 2) == (y mod 2)) ==> (f(x) == f(y))
  @axiom def positiveFarOut(x: BigInt): Boolean = (x > 100) ==> (f(x) > 0)

  // expect: unknown
  def positiveNearby(): Boolean = { f(0) > 0 }.holds
}

object InjectiveWithAContract {
  def f(x: BigInt): BigInt = ???
  @axiom def injective(x: BigInt, y: BigInt): Boolean = (x != y) ==> (f(x) != f(y))
  @axiom def fixesPositives(x: BigInt): Boolean = (x > 0) ==> (f(x) == x)

  // expect: unknown
  def positivesAreTaken(): Boolean = { f(0) <= 0 }.holds
}

object NearlyAnEquivalence {
  def f(x: BigInt): BigInt = ???
  @axiom def neighbours(x: BigInt, y: BigInt): Boolean = (x - y <= 1 && y - x <= 1) ==> (f(x) == f(y))
  // expect: unknown
  def constant(): Boolean = { f(0) == f(50) }.holds

  def g(x: BigInt): BigInt = ???
  @axiom def gentle(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (g(y) - g(x) <= y - x)
  @axiom def even(x: BigInt, y: BigInt): Boolean = (y == x + 1) ==> ((g(x) - g(y)) % 2 == 0)
  // expect: unknown
  def neverRises(): Boolean = { g(50) <= g(0) }.holds
}

object InfiniteOverlap {
  def f(x: BigInt): BigInt = ???
  @axiom def below(x: BigInt, y: BigInt): Boolean = (x <= y && y <= 1000) ==> (f(x) <= f(y))
  @axiom def above(x: BigInt, y: BigInt): Boolean = (0 <= x && x <= y) ==> (f(x) <= f(y))
  // expect: not-refuted
  def across(): Boolean = { f(-1) <= f(2000) }.holds
}

object BackwardsChain {
  def low(x: BigInt): BigInt = ???
  def high(x: BigInt): BigInt = ???
  @axiom def lowGrows(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (low(x) <= low(y))
  @axiom def squeezed(x: BigInt): Boolean = low(x) < high(x) && (x < 100 || high(x) < 10)
  // expect: not-refuted
  def boundedFromAfar(): Boolean = { low(0) < 9 }.holds
}

object Inverses {
  def encode(x: BigInt): BigInt = ???
  def decode(x: BigInt): BigInt = ???
  @axiom def roundTrip(x: BigInt): Boolean = decode(encode(x)) == x

  // expect: proved
  def encodeIsInjective(x: BigInt, y: BigInt): Boolean = { (encode(x) == encode(y)) ==> (x == y) }.holds
  // expect: unknown
  def otherWay(x: BigInt): Boolean = { encode(decode(x)) == x }.holds
}

object Monoid {
  def op[T](x: T, y: T): T = ???
  @axiom def associative[T](x: T, y: T, z: T): Boolean = op(op(x, y), z) == op(x, op(y, z))
  @axiom def commutative[T](x: T, y: T): Boolean = op(x, y) == op(y, x)

  // expect: proved
  def regroup(a: BigInt, b: BigInt, c: BigInt, d: BigInt): Boolean = {
    op(op(op(a, b), c), d) == op(a, op(b, op(c, d)))
  }.holds
  // expect: proved
  def reorder[T](a: T, b: T, c: T): Boolean = { op(op(a, b), c) == op(c, op(b, a)) }.holds
  // expect: unknown
  def idempotent(a: BigInt): Boolean = { op(a, a) == a }.holds
}

object Order {
  def leq(x: BigInt, y: BigInt): Boolean = ???
  @axiom def transitive(x: BigInt, y: BigInt, z: BigInt): Boolean = (leq(x, y) && leq(y, z)) ==> leq(x, z)

  // expect: proved
  def chain(a: BigInt, b: BigInt, c: BigInt, d: BigInt, e: BigInt): Boolean = {
    (leq(a, b) && leq(b, c) && leq(c, d) && leq(d, e)) ==> leq(a, e)
  }.holds
}

object LooseVariable {
  def f(x: BigInt): BigInt = ???
  @axiom def aboveAllBelow(x: BigInt, y: BigInt): Boolean = (y < x) ==> (y < f(x))

  // expect: proved
  def atAnInput(x: BigInt, y: BigInt): Boolean = { y >= x || y < f(x) }.holds
  // expect: not-refuted
  def atTheEdge(x: BigInt): Boolean = { x <= f(x) }.holds
}

object SmallTypes {
  def wrap[T](x: T): T = ???
  @axiom def movesAway[T](x: T, y: T): Boolean = (x != y) ==> (wrap(x) != x)
  // expect: not-refuted
  def flips(b: Boolean): Boolean = { wrap(b) == !b }.holds
}
