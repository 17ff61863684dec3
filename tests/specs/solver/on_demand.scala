import stainless.lang._

// The cases of a type with many, and the invariants inside a recursive type, are stated on demand.
object OnDemand {
  sealed trait Term
  case class Var(index: BigInt) extends Term { require(index >= 0) }
  case class App(left: Term, right: Term) extends Term
  case class Abs(body: Term) extends Term
  case class Lit(value: BigInt) extends Term

  // expect: proved
  def deepInvariant(t: Term): BigInt = (t match {
    case App(Abs(Var(i)), _) => i
    case _ => BigInt(0)
  }).ensuring(_ >= 0)

  // The invariant is known of `t`, and the field is read from an equal term.
  // expect: proved
  def throughAnEquation(t: Term, u: Term) = {
    require(t == Abs(u))
    t match {
      case Abs(Var(i)) => i >= 0
      case _ => true
    }
  }.holds

  // expect: refuted
  def validCounterexample(t: Term): BigInt = (t match {
    case App(Abs(Var(i)), Var(j)) => i - j
    case _ => BigInt(0)
  }).ensuring(_ >= 0)

  sealed trait Flags
  case class A(on: Boolean) extends Flags
  case class B(on: Boolean) extends Flags
  case class C(on: Boolean) extends Flags

  // No field is read, so only a model calls for the case.
  // expect: proved
  def twoOfACase(x: Flags, y: Flags, z: Flags) = {
    require(x.isInstanceOf[B] && y.isInstanceOf[B] && z.isInstanceOf[B])
    x == y || y == z || x == z
  }.holds

  // expect: refuted
  def oneOfACase(x: Flags, y: Flags) = {
    require(x.isInstanceOf[C] && y.isInstanceOf[C])
    x == y
  }.holds
}
