import stainless.lang._

// After an `.opaque` loop, its invariant holds and its test fails. Nothing else is known.
object OpaqueLoops {
  // expect: proved
  def counts(n: Int): Int = {
    require(n >= 0)
    var i = 0
    (while (i != n) { decreases(n - i); i += 1 }).inline.opaque.invariant(0 <= i && i <= n)
    i
  }.ensuring(_ == n)

  // expect: proved
  def finds(a: Array[Int]): Int = {
    var i = 0
    (while (i < a.length) {
      decreases(a.length - i)
      if (a(i) == 0) return i
      a(i) = 1
      i += 1
    }).opaque.invariant(0 <= i && i <= a.length)
    assert(i == a.length)
    -1
  }

  // expect: weak
  def hidesItsBody(): Int = {
    var i = 0
    var sum = 0
    (while (i < 3) { decreases(3 - i); i += 1; sum = 7 }).opaque.invariant(0 <= i && i <= 3)
    sum
  }.ensuring(_ == 7)

  // expect: refuted
  def stepsInItsTest(): Int = {
    var i = 0
    (while ({ i += 1; i < 3 }) { decreases(3 - i) }).opaque.invariant(0 <= i && i < 3)
    i
  }.ensuring(_ < 3)
}
