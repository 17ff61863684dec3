// Laws of instances that are built from others, and laws that the solver decides.
import stainless.lang._
import stainless.annotation._

object Laws {
  trait Semigroup[A] {
    extension (a: A) def join(b: A): A
    @law def associative(a: A, b: A, c: A): Boolean = a.join(b).join(c) == a.join(b.join(c))
  }

  // expect: proved
  given pairs[A: Semigroup, B: Semigroup]: Semigroup[(A, B)] with {
    extension (a: (A, B)) def join(b: (A, B)): (A, B) =
      (summon[Semigroup[A]].join(a._1)(b._1), summon[Semigroup[B]].join(a._2)(b._2))
  }

  // expect: proved
  def regroups[A: Semigroup](a: A, b: A): Boolean = {
    a.join(b).join(a).join(b) == a.join(b.join(a)).join(b)
  }.holds

  trait Scale {
    def cost(n: BigInt): BigInt
    @law def grows(m: BigInt, n: BigInt): Boolean = (m <= n) ==> (cost(m) <= cost(n))
  }

  // expect: proved
  // expect-fragment: inside
  def twoMore(s: Scale, n: BigInt): Boolean = { s.cost(n) <= s.cost(n + 2) }.holds

  // expect: refuted
  def strictly(s: Scale, n: BigInt): Boolean = { s.cost(n) < s.cost(n + 1) }.holds
}
