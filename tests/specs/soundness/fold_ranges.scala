// flags: --no-overflow-checks --timeout 1
// Folds that look as if they had a small range, and do not.
import stainless.lang._
import stainless.collection._

object NotTheirRange {
  def wide(l: List[Boolean]): Int = if (l.isEmpty) 0 else wide(l.tail) + 2000000000

  // expect: refuted
  def wraps(l: List[Boolean]) = { wide(l) >= 0 }.holds

  def grows(l: List[Int]): Boolean = l.isEmpty || (l.head + 1 > l.head && grows(l.tail))

  // expect: refuted
  def wrapsInATest(l: List[Int]) = { grows(l) }.holds

  def capped(l: List[BigInt]): BigInt =
    if (l.isEmpty) BigInt(0) else capped(l.tail) + (if (l.head > 0 && l.head < 4) 2 * l.head else BigInt(0))

  // expect: refuted
  def testedAndAdded(l: List[BigInt]) = { capped(l) % 6 == 0 }.holds

  def pairs(l: List[BigInt], a: BigInt, b: BigInt): BigInt =
    if (l.isEmpty) BigInt(0)
    else pairs(l.tail, a, b) + (if (l.head == a && l.head != b) BigInt(1) else BigInt(2))

  // expect: refuted
  def twoAnchors(l: List[BigInt], a: BigInt, b: BigInt) = { pairs(l, a, b) % 2 == 0 }.holds

  def first[T](l: List[T]): Set[T] = if (l.isEmpty) Set.empty[T] else { first(l.tail); Set(l.head) }

  // expect: refuted
  def ignoresTheTail(l: List[BigInt]) = { first(l) == l.content }.holds

  def until(l: List[BigInt], x: BigInt): BigInt =
    if (l.isEmpty || l.head == x) BigInt(0) else until(l.tail, x) + 1

  // expect: refuted
  def stopsEarly(l: List[BigInt], x: BigInt) = { until(l, x) == l.size }.holds

  // expect: proved
  def stopsInTime(l: List[BigInt], x: BigInt) = { until(l, x) <= l.size }.holds
}
