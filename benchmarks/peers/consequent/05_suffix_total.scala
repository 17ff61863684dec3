import stainless.lang._
import stainless.collection._
import consequent._

object Task05 {
  // expect: proved
  def task(a: List[BigInt], b: List[BigInt], c: List[BigInt]): Boolean = {
    require(a.isSuffixOf(c) && b.isSuffixOf(c) && a.length <= b.length)
    a.isSuffixOf(b)
  }.holds
}
