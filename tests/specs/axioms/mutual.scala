import stainless.annotation._
import stainless.lang._
import consequent._

// Facts or axioms that cite each other depend on the same definitions, yet each says its own thing.
object MutualFacts {
  @opaque def up(n: BigInt): BigInt = { require(n >= 0); if (n == 0) n else down(n - 1) + 1 }
  @opaque def down(n: BigInt): BigInt = { require(n >= 0); if (n == 0) n else up(n - 1) + 1 }

  @fact def upIs(n: BigInt): Boolean = {
    require(n >= 0)
    unfold(up(n))
    (n == 0 || downIs(n - 1)) && up(n) == n
  }.holds

  @fact def downIs(n: BigInt): Boolean = {
    require(n >= 0)
    unfold(down(n))
    (n == 0 || upIs(n - 1)) && down(n) == n
  }.holds

  // expect: proved
  def byTheFirst(n: BigInt): Boolean = { require(n >= 0); up(n) == n }.holds

  // expect: proved
  def byTheSecond(n: BigInt): Boolean = { require(n >= 0); down(n) == n }.holds
}

object MutualAxioms {
  def f(n: BigInt): BigInt = ???
  def g(n: BigInt): BigInt = ???

  @axiom def ofF(n: BigInt): Boolean = f(n) > 0 && (n != 1 || ofG(0))
  @axiom def ofG(n: BigInt): Boolean = g(n) > 0 && (n != 1 || ofF(0))

  // expect: proved
  def byTheFirst(n: BigInt): Boolean = (f(n) > 0).holds

  // expect: proved
  def byTheSecond(n: BigInt): Boolean = (g(n) > 0).holds
}
