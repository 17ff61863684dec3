// Failures that need exact numbers in a short list, behind many of the library's recursions.
import stainless.collection._
import stainless.lang._

object FixedLengths {
  def total(xs: List[BigInt]): BigInt = xs.foldLeft(BigInt(0))(_ + _)

  // expect: refuted
  def noBalancedLedger(entries: List[(Boolean, BigInt)]): Boolean = {
    val credits = entries.filter(_._1).map(_._2)
    val debits = entries.filter(!_._1).map(_._2)
    !(entries.length == 2 &&
      entries.forall(_._2 > 0) &&
      entries.exists(_._1) &&
      total(credits) + total(debits) == 91734 &&
      total(credits) - total(debits) == 1202)
  }.holds
}
