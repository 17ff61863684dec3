import stainless.lang._
import consequent._

object ByAnAxiom {
  def parent(n: BigInt): BigInt = ???
  @axiom def parentIsSmaller(n: BigInt): Boolean = 0 <= parent(n) && ((n > 0) ==> (parent(n) < n))

  // expect: proved
  def depth(n: BigInt): BigInt = if (n <= 0) BigInt(0) else depth(parent(n)) + 1

  // expect: proved
  def root(n: BigInt): BigInt = {
    decreases(n)
    if (n <= 0) n else root(parent(n))
  }
}

object AboutItself {
  def open(n: BigInt): Boolean = ???
  @axiom def decided(n: BigInt): Boolean = open(n) && (liar(n) || !liar(n))

  // expect: not-proved
  def liar(n: BigInt): Boolean = {
    decreases(n)
    open(n) && !liar(n)
  }

  def next(n: BigInt): BigInt = ???
  @axiom def descends(n: BigInt): Boolean = (n > 0) ==> (0 <= next(n) && next(n) < n && last(n) <= 0)

  // It fails only with results of `next` that the axiom forbids.
  // expect: not-refuted
  def last(n: BigInt): BigInt = {
    decreases(n)
    if (n <= 0) n else last(next(n))
  }
}
