// Loops, arrays and objects that change. No loop here needs an invariant to be written.
import stainless.lang._

object Loops {

  // expect: proved
  def lowerBound(a: Array[Int], x: Int): Int = {
    var lo = 0
    var hi = a.length
    while (lo < hi) {
      val mid = lo + (hi - lo) / 2
      if (a(mid) < x) lo = mid + 1 else hi = mid
    }
    lo
  }.ensuring(r => 0 <= r && r <= a.length)

  // The same search with the classic bug: `lo + hi` overflows on a very long array.
  // expect: refuted
  def lowerBoundOverflows(a: Array[Int], x: Int): Int = {
    var lo = 0
    var hi = a.length
    while (lo < hi) {
      val mid = (lo + hi) / 2
      if (a(mid) < x) lo = mid + 1 else hi = mid
    }
    lo
  }

  case class Stack(items: Array[Int], var size: Int) {
    require(0 <= size && size <= items.length)

    // expect: proved
    def push(x: Int): Unit = {
      require(size < items.length)
      items(size) = x
      size += 1
    }.ensuring(_ => size == old(this).size + 1 && items(size - 1) == x)

    // It forgets that the stack may be empty.
    // expect: refuted
    def pop(): Int = {
      size -= 1
      items(size)
    }
  }
}
