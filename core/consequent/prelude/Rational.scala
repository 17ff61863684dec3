package stainless.lang

/** A fraction. It is not reduced, so `~` and not `==` compares values. */
case class Rational(numerator: BigInt, denominator: BigInt) {
  require(0 < denominator)

  /** The negative. */
  def unary_- : Rational = copy(numerator = -numerator)

  /** The sum. */
  def +(that: Rational): Rational =
    Rational(scaledBy(that) + that.scaledBy(this), denominator * that.denominator)

  /** The difference. */
  def -(that: Rational): Rational = this + -that

  /** The product. */
  def *(that: Rational): Rational =
    Rational(numerator * that.numerator, denominator * that.denominator)

  /** The quotient. `that` must not be zero. */
  def /(that: Rational): Rational = {
    require(that.nonZero)
    this * that.reciprocal
  }

  /** One over this fraction, which must not be zero. */
  def reciprocal: Rational = {
    require(nonZero)
    Rational(if (numerator < 0) -denominator else denominator, numerator.abs)
  }

  /** Whether it is not zero. */
  def nonZero: Boolean = numerator != 0

  /** Whether it is equal in value to `that`. */
  def ~(that: Rational): Boolean = scaledBy(that) == that.scaledBy(this)

  /** Whether it is less than `that`. */
  def <(that: Rational): Boolean = scaledBy(that) < that.scaledBy(this)

  /** Whether it is at most `that`. */
  def <=(that: Rational): Boolean = scaledBy(that) <= that.scaledBy(this)

  /** Whether it is greater than `that`. */
  def >(that: Rational): Boolean = scaledBy(that) > that.scaledBy(this)

  /** Whether it is at least `that`. */
  def >=(that: Rational): Boolean = scaledBy(that) >= that.scaledBy(this)

  /** The numerator over the product of both denominators. */
  private def scaledBy(that: Rational): BigInt = numerator * that.denominator
}

object Rational {

  /** `n` over one. */
  def apply(n: BigInt): Rational = new Rational(n, 1)

  /** `n` over one. */
  implicit def bigIntToRat(n: BigInt): Rational = new Rational(n, 1)
}
