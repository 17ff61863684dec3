import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object Stored {
  def second(xs: List[BigInt]): BigInt = { require(xs.nonEmpty); xs.tail.head }
  def twice(x: BigInt): BigInt = { x + x }.ensuring(r => r == 2 * x)
  @opaque def same(x: BigInt): BigInt = x
  def hidden(x: BigInt): Boolean = { same(x) == x }.holds
  def wrong(x: BigInt): BigInt = { x }.ensuring(_ > 0)
  def user(x: BigInt): Boolean = { wrong(x) > 0 }.holds
  def f(x: BigInt): BigInt = ???
  @axiom def positive(x: BigInt): Boolean = f(x) > 0
  def notZero(x: BigInt): Boolean = { f(x) != 0 }.holds
  def square(x: BigInt): Boolean = { x * x >= 0 }.holds
  @solve def single(xs: List[Char]): Boolean = xs == List('a')
  def illTyped(x: BigInt): Boolean = x
}
