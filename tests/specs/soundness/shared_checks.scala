// A check whose condition can fail by itself is two obligations, and neither excuses the other.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object SharedChecks {
  // expect: refuted
  def assertsAnError(x: BigInt): Unit = assert(error[Boolean]("never"))

  def positive(x: BigInt): Boolean = { require(x > 0); true }

  // expect: refuted
  case class Guarded(x: BigInt) {
    def isFine: Boolean = { require(positive(x)); true }
    require(isFine)
  }

  // The hypothesis is about `x - 1`, which is no `Int` for the least `x`.
  // expect: refuted
  def belowTheRange(@induct x: Int, ys: List[Int]) = {
    require(ys == List(x) || ys.isEmpty || ys.head > 3)
    x != Int.MinValue
  }.holds
}
