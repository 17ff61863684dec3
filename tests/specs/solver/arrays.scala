// Arrays as values: bounds, reads over writes, and counterexamples that are huge.
import stainless.lang._

object Arrays {
  // expect: proved
  // expect-fragment: inside
  def readsWhatWasWritten(a: Array[Int], i: Int, j: Int, v: Int): Boolean = {
    require(0 <= i && i < a.length && 0 <= j && j < a.size)
    val b = a.updated(i, v)
    b.length == a.length && b(j) == (if (i == j) v else a(j))
  }.holds

  // expect: refuted
  def forgetsTheWrite(a: Array[Int], i: Int, j: Int, v: Int): Boolean = {
    require(0 <= i && i < a.length && 0 <= j && j < a.size)
    val b = a.updated(i, v)
    b(j) == a(j)
  }.holds

  // expect: refuted
  def readsPastTheEnd(a: Array[BigInt], i: Int): BigInt = {
    require(0 <= i && i <= a.length)
    a(i)
  }

  // expect: refuted
  def writesBeforeTheStart(a: Array[Boolean], i: Int): Array[Boolean] = {
    require(i < a.length)
    a.updated(i, true)
  }

  // expect: refuted
  def negativeLength(n: Int): Array[Int] = new Array[Int](n)

  // expect: proved
  def zeros(n: Int, i: Int): Boolean = {
    require(0 <= i && i < n)
    (new Array[Long](n))(i) == 0L && Array.fill(n)("x").apply(i) == "x" && Array.empty[Int].isEmpty
  }.holds

  // The element of an empty array is never evaluated.
  // expect: proved
  def allLikeTheFirst(a: Array[Int]): Array[Int] = Array.fill(a.length)(a(0))

  // expect: proved
  def literal(i: Int): BigInt = {
    require(0 <= i && i < 3)
    Array[BigInt](3, 5, 7).apply(i)
  }.ensuring(r => r == 3 + 2 * BigInt(i))

  // expect: refuted
  def middleOverflows(a: Array[Int], lo: Int, hi: Int): Int = {
    require(0 <= lo && lo <= hi && hi < a.length)
    a((lo + hi) / 2)
  }

  // expect: refuted
  def hugeAndSparse(a: Array[Int]): Boolean = {
    require(a.length > 1000000000)
    a(999999999) != a(5) || a(77777777) == a(5)
  }.holds

  case class Positive(n: BigInt) { require(n > 0) }
  case class Grid(rows: Array[Array[Positive]])

  // expect: proved
  def elementsAreValid(g: Grid, i: Int, j: Int): BigInt = {
    require(0 <= i && i < g.rows.length && 0 <= j && j < g.rows(i).length)
    g.rows(i)(j).n
  }.ensuring(_ > 0)

  // expect: refuted
  def rowsMayDiffer(g: Grid): Boolean = {
    require(g.rows.length > 100)
    g.rows(17).length == g.rows(99).length
  }.holds

  // expect: proved
  def clearFrom(a: Array[Int], i: Int): Array[Int] = {
    require(0 <= i && i <= a.length)
    if (i == a.length) a else clearFrom(a.updated(i, 0), i + 1)
  }.ensuring(r =>
    r.length == a.length &&
      forall((k: Int) => (0 <= k && k < a.length) ==> (r(k) == (if (k < i) a(k) else 0)))
  )

  def sorted(a: Array[Int]): Boolean =
    forall((i: Int, j: Int) => (0 <= i && i <= j && j < a.length) ==> (a(i) <= a(j)))

  // expect: proved
  def endsOfSorted(a: Array[Int]): Boolean = {
    require(a.nonEmpty && sorted(a))
    a.head <= a.last
  }.holds

  // expect: refuted
  def sortedIsNotStrict(a: Array[Int]): Boolean = {
    require(a.length > 1 && sorted(a))
    a.head < a.last
  }.holds
}
