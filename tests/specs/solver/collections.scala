import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object FiniteElements {
  enum Light { case Red, Amber, Green }

  // expect: proved
  def threeLights(s: Set[Light]): Boolean = { s.size <= 3 }.holds

  // expect: refuted
  def twoLights(s: Set[Light]): Boolean = { s.size <= 2 }.holds

  // expect: proved
  def fullSetHasRed(s: Set[Light]): Boolean = { (s.size == 3) ==> s.contains(Light.Red) }.holds

  // expect: proved
  def fourSetsOfBooleans(s: Set[Set[Boolean]]): Boolean = { s.size <= 4 }.holds

  // expect: refuted
  def fewerSetsOfBooleans(s: Set[Set[Boolean]]): Boolean = { s.size <= 3 }.holds

  // expect: refuted
  def notAllBytes(s: Set[Byte]): Boolean = { s.size < 256 }.holds

  // expect: proved
  def unitListsAreNumbers(a: List[Unit], b: List[Unit]): Boolean = {
    a.isSuffixOf(b) || b.isSuffixOf(a)
  }.holds

  // expect: proved
  def pigeonholes(a: List[Boolean], b: List[Boolean], c: List[Boolean]): Boolean = {
    require(a.length == 1 && b.length == 1 && c.length == 1)
    a == b || b == c || a == c
  }.holds

  // expect: refuted
  def fivePairs(s: Set[List[(Boolean, Boolean)]]): Boolean = { s.heads.size < 4 }.holds
}

object Nested {
  case class Zipper[T](whole: List[T], focus: List[T]) {
    require(focus.isSuffixOf(whole))
  }

  // expect: proved
  def forward[T](z: Zipper[T]): Zipper[T] = {
    require(z.focus.nonEmpty)
    Zipper(z.whole, z.focus.tail)
  }.ensuring(r => r.focus.content.subsetOf(z.whole.content) && r != z)

  // expect: refuted
  def push[T](z: Zipper[T], e: T): Zipper[T] = Zipper(z.whole, e :: z.focus)

  // expect: proved
  def equalSetsAreOneElement[T](a: Set[T], b: Set[T]): Boolean = {
    Set(a ++ b, b ++ (a -- b)).size == 1
  }.holds

  // expect: proved
  def functionsSeeOnlyValues[T](f: Set[T] => BigInt, a: Set[T], b: Set[T]): Boolean = {
    f(a -- (a -- b)) == f(a & b)
  }.holds

  // expect: refuted
  def listsOfLists[T](xss: List[List[T]], yss: List[List[T]]): Boolean = {
    require(xss.content == yss.content && xss.content.size == 3 && xss.length == yss.length)
    xss.commonSuffix(yss).nonEmpty
  }.holds

  case class Percent(value: BigInt) { require(0 <= value && value <= 100) }

  // expect: proved
  def elementsAreValid(ps: List[Percent], table: Map[BigInt, Percent]): Boolean = {
    require(ps.length > 1 && table.contains(0))
    ps.tail.head.value + table(0).value <= 200
  }.holds

  // A type without valid values says nothing about code that never sees one.
  case class Never(value: BigInt) { require(value != value) }

  // expect: refuted
  def mayBeAbsent(o: Option[Never]): Boolean = { o.isDefined && o.get.value > 0 }.holds
}

object BagsAndMaps {
  // expect: proved
  def sumCommutes[T](a: Bag[T], b: Bag[T], e: T): Boolean = { (a + e) ++ b == (b ++ a) + e }.holds

  // expect: refuted
  def sumIsIdempotent[T](a: Bag[T]): Boolean = { a ++ a == a }.holds

  // expect: proved
  def differenceUndoesSum[T](a: Bag[T], b: Bag[T]): Boolean = { (a ++ b) -- b == a }.holds

  // expect: refuted
  def sumUndoesDifference[T](a: Bag[T], b: Bag[T]): Boolean = { (a -- b) ++ b == a }.holds

  // expect: proved
  def updatesCommute[K, V](m: Map[K, V], j: K, k: K, v: V, w: V): Boolean = {
    require(j != k)
    m.updated(j, v).updated(k, w) == m.updated(k, w).updated(j, v)
  }.holds

  // expect: refuted
  def updatesAlwaysCommute[K, V](m: Map[K, V], j: K, k: K, v: V, w: V): Boolean = {
    m.updated(j, v).updated(k, w) == m.updated(k, w).updated(j, v)
  }.holds

  // expect: proved
  def removalForgets[K, V](m: Map[K, V], k: K, v: V): Boolean = { m.updated(k, v) - k == m - k }.holds

  // expect: refuted
  def absentKey[K, V](m: Map[K, V], k: K): V = m(k)
}

object Scopes {
  // expect: refuted
  def assertionInABlock(x: BigInt): BigInt = {
    val y = { assert(x > 0); x }
    y
  }.ensuring(_ > 0)

  @opaque def magnitude(x: BigInt): BigInt = if (x < 0) -x else x

  // A run finds this, though a proof may not look inside.
  // expect: refuted
  def hiddenButRun(x: BigInt): Boolean = { magnitude(x) != 123456789 }.holds

  // expect: weak
  def hiddenAndTrue(x: BigInt): Boolean = { magnitude(x) >= 0 }.holds

  // expect: proved
  def shown(x: BigInt): Boolean = {
    unfold(magnitude(x))
    magnitude(x) >= 0
  }.holds
}
