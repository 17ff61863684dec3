// Claims about all the indices of an array, written as a recursion over an index.
import stainless.lang._

object ArrayScans {
  def positiveFrom(a: Array[Int], i: Int): Boolean = {
    require(0 <= i && i <= a.length)
    i == a.length || (a(i) > 0 && positiveFrom(a, i + 1))
  }

  def occursBelow[T](a: Array[T], n: Int, x: T): Boolean = {
    require(0 <= n && n <= a.length)
    if (n == 0) false else if (a(n - 1) == x) true else occursBelow(a, n - 1, x)
  }

  def ascendingFrom(a: Array[Int], i: Int): Boolean = {
    require(0 <= i)
    i >= a.length - 1 || (a(i) <= a(i + 1) && ascendingFrom(a, i + 1))
  }

  // expect: proved
  def atAnyIndex(a: Array[Int], k: Int): Boolean = {
    require(0 <= k && k < a.length && positiveFrom(a, 0))
    a(k) > 0
  }.holds

  // expect: refuted
  def notBeforeTheStart(a: Array[Int], i: Int, k: Int): Boolean = {
    require(0 <= i && i <= a.length && 0 <= k && k < a.length && positiveFrom(a, i))
    a(k) > 0
  }.holds

  // expect: proved
  def keptByAnUpdate(a: Array[Int], k: Int, v: Int): Boolean = {
    require(0 <= k && k < a.length && v > 0 && positiveFrom(a, 0))
    positiveFrom(a.updated(k, v), 0)
  }.holds

  // expect: refuted
  def brokenByZero(a: Array[Int], k: Int, v: Int): Boolean = {
    require(0 <= k && k < a.length && v >= 0 && positiveFrom(a, 0))
    positiveFrom(a.updated(k, v), 0)
  }.holds

  // expect: proved
  def ofAFilledArray(n: Int): Boolean = {
    require(n >= 0)
    positiveFrom(Array.fill(n)(7), 0)
  }.holds

  // expect: proved
  def everyElementOccurs[T](a: Array[T], k: Int): Boolean = {
    require(0 <= k && k < a.length)
    occursBelow(a, a.length, a(k))
  }.holds

  // expect: proved
  def noZero(a: Array[Int]): Boolean = {
    require(positiveFrom(a, 0))
    !occursBelow(a, a.length, 0)
  }.holds

  // expect: proved
  def ofASuffix(a: Array[Int], i: Int, j: Int): Boolean = {
    require(0 <= i && i <= j && ascendingFrom(a, i))
    ascendingFrom(a, j)
  }.holds

  // expect: refuted
  def notOfAPrefix(a: Array[Int], i: Int, j: Int): Boolean = {
    require(0 <= i && i <= j && ascendingFrom(a, j))
    ascendingFrom(a, i)
  }.holds

  // expect: proved
  def inTheLibrary(a: Array[Int], k: Int): Boolean = {
    require(a.forall(_ > 0) && 0 <= k && k < a.length)
    !a.contains(0) && a.exists(_ >= 1) && a.updated(k, a(k)).sameElements(a)
  }.holds

  // expect: refuted
  def lambdaIsChecked(a: Array[Int]): Boolean = a.forall(x => 10 / x > 0)
}
