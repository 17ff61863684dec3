import stainless.lang._
import stainless.collection._
import consequent._

object Task06 {
  // expect: proved
  def task(xs: List[BigInt]): Boolean = {
    xs.content.size <= xs.length
  }.holds
}
