import stainless.lang._
import stainless.collection._
import consequent._

object Task09 {
  // expect: proved
  def task(a: BigInt, b: BigInt, x: List[BigInt]): Boolean = {
    require(a != b && a :: b :: x == (x :+ b :+ a))
    x.length % 2 == 1
  }.holds
}
