import stainless.lang._
import stainless.math.max

// Where the mathematical reading of an operation is not what the JVM does.
object JvmValues {
  // expect: refuted
  def anyDivisorButZero(x: BigInt, d: BigInt): BigInt = { require(d != 0); x mod d }

  // expect: proved
  def positiveDivisor(x: BigInt, d: BigInt): BigInt = { require(d > 0); x mod d }.ensuring(_ >= 0)

  // expect: refuted
  def zeroCount: Boolean = { Bag(1 -> BigInt(0)).isEmpty }.holds

  // expect: refuted
  def anyCount(n: BigInt): Boolean = { Bag(1 -> n)(1) >= 0 }.holds

  // expect: proved
  def positiveCount(n: BigInt): Boolean = { require(n > 0); Bag(1 -> n)(1) == n }.holds

  // expect: refuted
  def greatestOfThree(a: BigInt, b: BigInt, c: BigInt): Boolean = { max(a, b, c) >= c }.holds
}
