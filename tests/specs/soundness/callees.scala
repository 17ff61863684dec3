// What a function calls counts, even where no proof looks at the call.
import stainless.annotation._
import stainless.lang._
import consequent._

object Callees {
  case class Positive(x: BigInt) { require(x > 0) }

  // expect: refuted
  def careless(x: BigInt): Positive = Positive(x)

  // expect: conditional
  @opaque def hidden(x: BigInt): Positive = careless(x)

  // expect: conditional
  def fromTheType(x: BigInt) = { hidden(x).x > 0 }.holds

  // expect: refuted
  def spin(x: BigInt): BigInt = spin(x)

  // expect: conditional
  def withoutObligations(x: BigInt): BigInt = spin(x)

  // expect: conditional
  def afterTheLastCheck(x: BigInt): BigInt = { assert(x + 1 > x); spin(x) }

  // expect: conditional
  def inALambda: BigInt => BigInt = x => spin(x)

  // The checks of a `@solve` only limit its solutions, so nothing may follow from them.
  // expect: solvable
  @solve def divides(x: BigInt): Boolean = 10 / x > 0

  // expect: not-proved
  def neverZero(x: BigInt) = { val ignored = divides(x); x != 0 }.holds

  @solve def liar(x: BigInt): Boolean = !liar(x)

  // expect: not-proved
  def paradox(x: BigInt) = { liar(x) && !liar(x) }.holds

  // expect: solvable
  @solve def total(x: BigInt): Boolean = x + x == 6

  // expect: proved
  def aSolution = { total(3) }.holds
}
