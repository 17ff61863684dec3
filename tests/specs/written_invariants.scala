// What a written loop invariant promises, and what is added to it.
// flags: --timeout 2
import stainless.lang._

object WrittenInvariants {
  // expect: refuted
  def falseAtTheStart(n: BigInt): BigInt = {
    var i = BigInt(0)
    (while (i < n) { i += 1 }).invariant(0 < i)
    i
  }

  // As in Stainless, nothing is asked of a loop that is never entered, and nothing is known of it.
  // expect: proved
  def notEntered(n: BigInt): BigInt = {
    var i = BigInt(0)
    (while (i < n) { i += 1 }).invariant(i <= n)
    i
  }

  // expect: refuted
  def knowsNothingIfNotEntered(n: BigInt): BigInt = {
    var i = BigInt(0)
    (while (i < n) { i += 1 }).invariant(i <= n)
    i
  }.ensuring(_ <= n)

  // Only bounds are added to a written invariant. Without one, the equation would be inferred.
  // expect: weak
  def saysTooLittle(n: BigInt): BigInt = {
    require(n >= 0)
    var i = BigInt(0)
    var thrice = BigInt(0)
    (while (i < n) { i += 1; thrice += 3 }).invariant(i <= n)
    thrice
  }.ensuring(_ == 3 * n)
}
