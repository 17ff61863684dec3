import stainless.lang._

case class Negative(n: BigInt) extends IllegalArgumentException(s"$n is negative")

// A class of the file's own hides the JVM's.
sealed trait Error
case object TooLarge extends Error

object Attempts {
  def checked(n: BigInt): Try[BigInt] =
    if (n < 0) Failure(Negative(n)) else if (n > 99) Failure(Exception("large")) else Success(n)

  // expect: proved
  def chains(n: BigInt): Boolean = {
    require(0 <= n && n < 99)
    (for (a <- checked(n); b <- checked(a + 1)) yield b) == Success(n + 1)
  }.holds

  // expect: refuted
  def alwaysSucceeds(n: BigInt): Boolean = { checked(n) == Success(n) }.holds

  // On the JVM, two exceptions with one message differ.
  // expect: unsupported
  def failsAlike: Boolean = { checked(100) == checked(100) }.holds

  // expect: unsupported
  def message(n: BigInt): String = Negative(n).getMessage

  // expect: unsupported
  def cause(t: Try[Int]): BigInt = t match {
    case Failure(Negative(n)) => n
    case _ => 0
  }

  // expect: proved
  def ownError: Error = TooLarge
}
