import stainless.lang._
import stainless.collection._
import consequent._

object Task08 {
  // expect: refuted
  def task(a: List[BigInt], b: List[BigInt]): Boolean = {
    require(a.content == b.content && a.length == b.length)
    a == b
  }.holds
}
