import stainless.lang._
import stainless.annotation._
object EmptyAndWidenedTypes {
  case class Never(n: BigInt) { require(n != n) }
  case class Positive(n: BigInt) { require(n > 0) }
  def any[T]: T = ???

  // expect: not-proved
  def throughGeneric: Boolean = { val n = any[Never]; false }.holds

  // expect: not-proved
  def insideTuple: Boolean = { val n: (Never, BigInt) = ???; false }.holds

  // expect: proved
  def inhabited: Boolean = { val p: Positive = ???; p.n > 0 }.holds

  sealed abstract class Light
  case class Red() extends Light
  case class Green() extends Light
  def isOnly[T](value: T): Boolean = forall((x: T) => x == value)
  case class Only[+T](value: T) { require(isOnly(value)) }
  def widened(o: Only[Light]): Boolean = { o.value == Green() }.holds

  // expect: not-proved
  def throughCall: Boolean = { widened(Only[Red](Red())) && false }.holds

  @library sealed abstract class Account { def fee: BigInt = { BigInt(1) }.ensuring(_ > 0) }
  case class Plain() extends Account
  case class Refund(override val fee: BigInt) extends Account

  // A field that overrides a trusted method is not trusted.
  // expect: not-proved
  def positive(a: Account): Boolean = { a.fee > 0 }.holds
}
