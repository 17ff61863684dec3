import stainless.lang._
import stainless.collection._
import consequent._

object Task07 {
  // expect: proved
  def task(a: List[BigInt], b: List[BigInt]): Boolean = {
    require(a.isSuffixOf(b) && b.content.size == b.length)
    a.content.size == a.length
  }.holds
}
