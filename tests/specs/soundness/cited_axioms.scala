import stainless.lang._
import stainless.collection._
import stainless.proof._
import consequent._

// An axiom says nothing where one of its checks fails, and nobody may assume that they pass.
object Cited {
  def first(l: List[BigInt]): BigInt = ???
  @axiom def firstIsHead(l: List[BigInt]): Boolean = first(l) == l.head

  // expect: refuted
  def crashes(l: List[BigInt]): Boolean = firstIsHead(l)

  // expect: proved
  def citesWhereDefined(l: List[BigInt]): Boolean = {
    require(l.nonEmpty)
    (first(l) == l.head).because(firstIsHead(l))
  }.holds
}

object ThroughAnotherAxiom {
  def ratio(x: BigInt): BigInt = ???
  @axiom def inner(x: BigInt): Boolean = ratio(x) == 10 / x
  @axiom def outer(x: BigInt): Boolean = { val known = inner(x); known }

  // expect: not-proved
  def byCitation(x: BigInt): Boolean = { (x != 0).because(outer(x)) }.holds

  // expect: not-proved
  def byInstance(x: BigInt): Boolean = { ratio(x) == ratio(x) + 1 || x != 0 }.holds
}

object InALambda {
  def mark(l: List[BigInt]): Boolean = ???
  @axiom def divides(l: List[BigInt]): Boolean = mark(l) == l.forall(x => 10 / x >= 0)

  // expect: not-proved
  def byCitation(x: BigInt): Boolean = { (x != 0).because(divides(List(x))) }.holds

  // expect: not-proved
  def byInstance(x: BigInt): Boolean = { val marked = mark(List(x)); x != 0 }.holds
}

object InAQuantifier {
  def flag(n: BigInt): Boolean = ???
  @axiom def heads(n: BigInt): Boolean = flag(n) == forall((l: List[BigInt]) => l.head > n || l.head <= n)

  // expect: not-proved
  def byInstance(n: BigInt): Boolean = { flag(n) }.holds

  // expect: not-proved
  def byCitation(n: BigInt): Boolean = heads(n)
}

object InAGuardedLambda {
  def mark(l: List[BigInt]): Boolean = ???
  @axiom def guarded(l: List[BigInt]): Boolean = mark(l) == l.forall(x => x > 0 && 10 / x >= 0)

  // expect: proved
  def usable: Boolean = { mark(List(BigInt(2))) }.holds
}

object WithAPrecondition {
  def positive(x: BigInt): BigInt = { require(x > 0); x }
  def same(x: BigInt): BigInt = ???
  @axiom def agrees(x: BigInt): Boolean = same(x) == positive(x)

  // expect: refuted
  def allArePositive(x: BigInt): Boolean = { (x > 0).because(agrees(x)) }.holds
}
