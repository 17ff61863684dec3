import stainless.lang._
import consequent._

// An axiom has no termination obligation, so a call of a recursive one is not known to return.
object Direct {
  def f(x: BigInt): BigInt = ???
  @axiom def spins(x: BigInt): Boolean = f(x) > 0 && spins(x + 1)

  // expect: not-proved
  def callsIt(x: BigInt): Boolean = spins(x)
}

object Mutual {
  def g(x: BigInt): BigInt = ???
  @axiom def ping(x: BigInt): Boolean = g(x) > 0 && pong(x + 1)

  // expect: not-proved
  def pong(x: BigInt): Boolean = ping(x)
}
