// One `choose` has one value in a run, and may have another in the next.
import stainless.lang._

object Choices {
  def pick(x: BigInt): BigInt = choose((y: BigInt) => y > 0)

  // expect: refuted
  def sameForAllArguments = { pick(1) == pick(2) }.holds

  // expect: proved
  def sameForOneArgument(x: BigInt) = { pick(x) == pick(x) }.holds

  // expect: proved
  def seenByThePrecondition(x: BigInt): BigInt = {
    val y = choose[BigInt]((y: BigInt) => y > x)
    require(y > 10)
    y
  }.ensuring(_ > 10)

  // expect: proved
  def seenByThePostcondition(x: BigInt): BigInt = {
    val y = choose[BigInt]((y: BigInt) => y > x)
    y.ensuring(_ == y)
  }

  // expect: refuted
  def nothingToChoose(x: BigInt): BigInt = choose((y: BigInt) => y > x && y < x)
}
