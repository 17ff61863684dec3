// Loops whose invariants are written. The bounds on their counters are still inferred.
import stainless.lang._

object Sorting {
  def sortedBelow(a: Array[Int], n: Int): Boolean = {
    require(n <= a.length)
    forall((p: Int, q: Int) => (0 <= p && p < q && q < n) ==> (a(p) <= a(q)))
  }

  // expect: proved
  def insertionSort(a: Array[Int]): Unit = {
    var i = 0
    (while (i < a.length) {
      var j = i
      (while (j > 0 && a(j - 1) > a(j)) {
        val moved = a(j)
        a(j) = a(j - 1)
        a(j - 1) = moved
        j -= 1
      }).invariant(
        forall((p: Int, q: Int) => (0 <= p && p < q && q <= i && q != j) ==> (a(p) <= a(q)))
      )
      i += 1
    }).invariant(sortedBelow(a, i))
  }.ensuring(_ => sortedBelow(a, a.length))

  // expect: refuted
  def leavesTheFirst(a: Array[Int]): Unit = {
    var i = 0
    (while (i < a.length) {
      var j = i
      while (j > 1 && a(j - 1) > a(j)) {
        val moved = a(j)
        a(j) = a(j - 1)
        a(j - 1) = moved
        j -= 1
      }
      i += 1
    }).invariant(sortedBelow(a, i))
  }.ensuring(_ => sortedBelow(a, a.length))

  // expect: proved
  def selectionSort(a: Array[Int]): Unit = {
    var i = 0
    (while (i < a.length) {
      var least = i
      var j = i + 1
      while (j < a.length) {
        if (a(j) < a(least)) least = j
        j += 1
      }
      val moved = a(i)
      a(i) = a(least)
      a(least) = moved
      i += 1
    }).invariant(
      forall((p: Int, q: Int) => (0 <= p && p < i && p < q && q < a.length) ==> (a(p) <= a(q)))
    )
  }.ensuring(_ => sortedBelow(a, a.length))

  // expect: refuted
  def comparesWithTheFirst(a: Array[Int]): Unit = {
    var i = 0
    while (i < a.length) {
      var least = i
      var j = i + 1
      while (j < a.length) {
        if (a(j) < a(i)) least = j
        j += 1
      }
      val moved = a(i)
      a(i) = a(least)
      a(least) = moved
      i += 1
    }
  }.ensuring(_ => sortedBelow(a, a.length))
}
