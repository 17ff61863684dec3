package stainless.math

import stainless.lang._

/** An integer that is not negative. */
final case class Nat(toBigInt: BigInt) {
  require(0 <= toBigInt)

  /** The sum. */
  def +(m: Nat): Nat = Nat(toBigInt + m.toBigInt)

  /** The product. */
  def *(m: Nat): Nat = Nat(toBigInt * m.toBigInt)

  /** The difference, which must not be negative. */
  def -(m: Nat): Nat = {
    require(m <= this)
    Nat(toBigInt - m.toBigInt)
  }

  /** The quotient, which must be positive. */
  def /(m: Nat): Nat = {
    require(m.isNonZero && toBigInt / m.toBigInt >= 1)
    Nat(toBigInt / m.toBigInt)
  }

  /** The remainder. `m` must not be zero. */
  def %(m: Nat): Nat = {
    require(m.isNonZero)
    Nat(toBigInt % m.toBigInt)
  }

  /** The remainder, which must be positive. */
  def mod(m: Nat): Nat = {
    require(m.isNonZero && (toBigInt mod m.toBigInt) >= 1)
    Nat(toBigInt mod m.toBigInt)
  }

  /** Whether it is less than `m`. */
  def <(m: Nat): Boolean = toBigInt < m.toBigInt

  /** Whether it is at most `m`. */
  def <=(m: Nat): Boolean = toBigInt <= m.toBigInt

  /** Whether it is greater than `m`. */
  def >(m: Nat): Boolean = toBigInt > m.toBigInt

  /** Whether it is at least `m`. */
  def >=(m: Nat): Boolean = toBigInt >= m.toBigInt

  /** Whether it is 0. */
  def isZero: Boolean = !isNonZero

  /** Whether it is positive. */
  def isNonZero: Boolean = 0 < toBigInt
}

object Nat {
  val `0`: Nat = Nat(0)
  val `1`: Nat = Nat(1)
  val `2`: Nat = Nat(2)
  val `3`: Nat = Nat(3)
  val `4`: Nat = Nat(4)
  val `5`: Nat = Nat(5)
  val `6`: Nat = Nat(6)
  val `7`: Nat = Nat(7)
  val `8`: Nat = Nat(8)
  val `9`: Nat = Nat(9)
  val `10`: Nat = Nat(10)
}
