package consequent.predef

import stainless.collection._
import stainless.lang._

/** The members of `BigInt` that are not operators. */
implicit class BigIntMembers(n: BigInt) {

  /** This number to the power `exp`, which must not be negative. */
  def pow(exp: Int): BigInt = {
    require(exp >= 0)
    if (exp == 0) BigInt(1) else n * pow(exp - 1)
  }.ensuring(res => (n <= 0 || res > 0) && (n < 0 || res >= 0))

  /** The greatest common divisor, which is never negative. */
  def gcd(that: BigInt): BigInt = {
    decreases(that.abs)
    if (that == 0) n.abs else that.gcd(n % that)
  }.ensuring(res => res >= 0 && (res == 0) == (n == 0 && that == 0))

  /** Its text. */
  override def toString: String =
    Units.string(if (n < 0) '-' :: Decimal.digits(-n).reverse else Decimal.digits(n).reverse)
}

/** Numbers in base ten, with the least significant digit first. */
object Decimal {

  /** The digits of `n`. They determine it, so different numbers have different texts. */
  def digits(n: BigInt): List[Char] = {
    require(n >= 0)
    decreases(n)
    (n % 10 + 48).toChar :: (if (n < 10) Nil[Char]() else digits(n / 10))
  }.ensuring(res => res.nonEmpty && '0' <= res.last && res.last <= '9' && value(res) == n)

  /** The number with these digits. */
  def value(ds: List[Char]): BigInt =
    if (ds.isEmpty) BigInt(0) else BigInt(ds.head.toInt) - 48 + 10 * value(ds.tail)
}
