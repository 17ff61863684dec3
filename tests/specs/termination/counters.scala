// Loops as local tail-recursive functions over counters. None has a `decreases`.
import stainless.lang._
import stainless.collection._

object Counters {
  // expect: proved
  def upTo(n: Int): Int = {
    def loop(i: Int): Int = if (i < n) loop(i + 1) else i
    loop(0)
  }

  // expect: proved
  def inclusive(n: BigInt): BigInt = {
    def loop(i: BigInt, sum: BigInt): BigInt = if (i <= n) loop(i + 1, sum + i) else sum
    loop(0, 0)
  }

  // expect: proved
  def stepped(n: BigInt, k: BigInt): BigInt = {
    require(k > 0)
    def loop(i: BigInt): BigInt = if (i < n) loop(i + k) else i
    loop(0)
  }

  // expect: proved
  def untilEqual(n: BigInt): BigInt = {
    require(n >= 0)
    def loop(i: BigInt): BigInt = { require(i <= n); if (i != n) loop(i + 1) else i }
    loop(0)
  }

  // Only the first call shows that the counter starts below the limit.
  // expect: proved
  def untilEqualUnsaid(n: BigInt): BigInt = {
    require(n >= 0)
    def loop(i: BigInt): BigInt = if (i != n) loop(i + 1) else i
    loop(0)
  }

  // expect: proved
  def doubling(n: BigInt): BigInt = {
    def loop(i: BigInt): BigInt = if (i < n) loop(2 * i) else i
    loop(1)
  }

  // expect: proved
  def growingStep(n: BigInt): BigInt = {
    def loop(sum: BigInt, step: BigInt): BigInt = if (sum < n) loop(sum + step, step + 2) else step
    loop(0, 1)
  }

  // expect: proved
  def bisect(n: Int, p: Int => Boolean): Int = {
    require(n >= 0)
    def loop(lo: Int, hi: Int): Int = {
      require(0 <= lo && lo <= hi)
      if (lo < hi) {
        val mid = lo + (hi - lo) / 2
        if (p(mid)) loop(lo, mid) else loop(mid + 1, hi)
      } else lo
    }
    loop(0, n)
  }

  // expect: proved
  def meeting(xs: List[BigInt]): BigInt = {
    def loop(i: BigInt, j: BigInt): BigInt = if (i < j) loop(i + 1, j - 1) else i
    loop(0, xs.size - 1)
  }

  // expect: proved
  def digits(n: Int): BigInt = {
    def loop(m: Int, count: BigInt): BigInt = if (m != 0) loop(m / 10, count + 1) else count
    loop(n, 0)
  }

  // expect: proved
  def bits(n: Int): BigInt = {
    def loop(m: Int, count: BigInt): BigInt = if (m > 0) loop(m >> 1, count + 1) else count
    loop(n, 0)
  }

  // expect: proved
  def root(n: BigInt): BigInt = {
    def loop(r: BigInt): BigInt = if (r * r <= n) loop(r + 1) else r
    loop(0)
  }

  // expect: proved
  def subtracting(a: BigInt, b: BigInt): BigInt = {
    require(a > 0 && b > 0)
    def loop(x: BigInt, y: BigInt): BigInt =
      if (x == y) x else if (x > y) loop(x - y, y) else loop(x, y - x)
    loop(a, b)
  }

  // expect: proved
  def withFlag(xs: List[BigInt]): Boolean = {
    def loop(i: BigInt, found: Boolean): Boolean = {
      require(i >= 0)
      if (!found && i < xs.size) { if (xs(i) == 0) loop(i, true) else loop(i + 1, found) } else found
    }
    loop(0, false)
  }

  // expect: proved
  def nested(n: BigInt, m: BigInt): BigInt = {
    def outer(i: BigInt, total: BigInt): BigInt = {
      def inner(j: BigInt, sum: BigInt): BigInt = if (j < m) inner(j + 1, sum + 1) else sum
      if (i < n) outer(i + 1, inner(i, total)) else total
    }
    outer(0, 0)
  }

  // The inner loop moves the outer one's counter.
  // expect: proved
  def skipping(n: BigInt, p: BigInt => Boolean): BigInt = {
    def outer(i: BigInt): BigInt = {
      def inner(j: BigInt): BigInt = if (j < n && p(j)) inner(j + 1) else j
      if (i < n) outer(inner(i) + 1) else i
    }
    outer(0)
  }

  // expect: proved
  def skippingWithState(n: BigInt, p: BigInt => Boolean): BigInt = {
    def outer(i: BigInt, runs: BigInt): BigInt = {
      def inner(j: BigInt, length: BigInt): (BigInt, BigInt) =
        if (j > 0 && p(j)) inner(j - 1, length + 1) else (j, length)
      if (i > 0) { val (j, length) = inner(i, 0); outer(j - 1, runs + length) } else runs
    }
    outer(n, 0)
  }

  // It starts at zero, so it never moves.
  // expect: not-proved
  def doublingZero(n: BigInt): BigInt = {
    def loop(i: BigInt): BigInt = if (i < n) loop(2 * i) else i
    loop(0)
  }

  // expect: not-proved
  def secondStart(n: BigInt): BigInt = {
    require(n >= 0)
    def loop(i: BigInt): BigInt = if (i != n) loop(i + 1) else i
    loop(0) + loop(n + 1)
  }

  // expect: not-proved
  def escapes(n: BigInt): BigInt => BigInt = {
    require(n >= 0)
    def loop(i: BigInt): BigInt = if (i != n) loop(i + 1) else i
    start => loop(0) + loop(start)
  }

  // expect: not-proved
  def overshoots(n: BigInt): BigInt = {
    require(n >= 0)
    def loop(i: BigInt): BigInt = if (i != n) loop(i + 2) else i
    loop(0)
  }

  // expect: not-proved
  def pulledBack(n: BigInt, p: BigInt => Boolean): BigInt = {
    def outer(i: BigInt): BigInt = {
      def inner(j: BigInt): BigInt = if (j > 0 && p(j)) inner(j - 1) else j
      if (i < n) outer(inner(i) + 1) else i
    }
    outer(0)
  }
}
