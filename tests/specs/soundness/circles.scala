// Nothing may justify itself, wherever the call that closes the circle stands.
import stainless.annotation._
import stainless.collection._
import stainless.lang._
import consequent._

object Circles {
  def call(f: () => Boolean): Boolean = f()

  // expect: refuted
  def throughALambda(n: BigInt): Boolean = !call(() => throughALambda(n))

  // expect: refuted
  def throughADefault(n: BigInt = byDefault): BigInt = n
  def byDefault: BigInt = throughADefault()

  // expect: refuted
  val throughAValue: BigInt = throughAValue + 1

  // expect: refuted
  def throughAPrecondition(n: BigInt): Boolean = { require(!throughAPrecondition(n)); true }

  // expect: refuted
  def throughAPostcondition(n: BigInt): Boolean = true.ensuring(_ => !throughAPostcondition(n))

  // expect: refuted
  case class ThroughAnInvariant(n: BigInt) { require(ThroughAnInvariant(n).n > n) }

  // expect: not-proved
  def throughAMeasure(n: BigInt): BigInt = { decreases(throughAMeasure(n)); 1 }

  // expect: refuted
  def throughTheLibrary(xs: List[BigInt]): BigInt = xs.map(_ => throughTheLibrary(xs)).size

  // expect: refuted
  def throughAChoice(n: BigInt): BigInt = choose((m: BigInt) => m > throughAChoice(n))

  // expect: refuted
  def throughACapture(xs: List[BigInt]): BigInt = {
    def walk(ys: List[BigInt]): BigInt = if (ys.isEmpty) throughACapture(xs) else walk(ys.tail)
    walk(xs)
  }

  // expect: refuted
  def inductionWithoutAFloor(@induct n: BigInt): Boolean = { n >= 0 }.holds

  @extern def unknown(n: BigInt): BigInt = ???

  // expect: refuted
  @fact def oneFact(n: BigInt) = { unknown(n) > 0 }.holds

  // expect: not-proved
  @fact def anotherFact(n: BigInt) = { unknown(n) > 1 }.holds
}
