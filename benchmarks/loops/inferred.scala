// Everyday loops without an invariant or a measure, each beside a version with a bug.
import stainless.lang._
import stainless.collection._

object Searching {
  def sorted(a: Array[Int]): Boolean =
    forall((i: Int, j: Int) => (0 <= i && i <= j && j < a.length) ==> (a(i) <= a(j)))

  def absent(a: Array[Int], x: Int): Boolean =
    forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) != x))

  // expect: proved
  def binarySearch(a: Array[Int], x: Int): Int = {
    require(sorted(a))
    var lo = 0
    var hi = a.length - 1
    while (lo <= hi) {
      val mid = lo + (hi - lo) / 2
      if (a(mid) == x) return mid
      if (a(mid) < x) lo = mid + 1 else hi = mid - 1
    }
    -1
  }.ensuring(r => if (r == -1) absent(a, x) else 0 <= r && r < a.length && a(r) == x)

  // expect: refuted
  def stopsEarly(a: Array[Int], x: Int): Int = {
    require(sorted(a))
    var lo = 0
    var hi = a.length - 1
    while (lo < hi) {
      val mid = lo + (hi - lo) / 2
      if (a(mid) == x) return mid
      if (a(mid) < x) lo = mid + 1 else hi = mid - 1
    }
    -1
  }.ensuring(r => if (r == -1) absent(a, x) else 0 <= r && r < a.length && a(r) == x)

  // expect: refuted
  def neverEnds(a: Array[Int], x: Int): Int = {
    var lo = 0
    var hi = a.length
    while (lo < hi) {
      val mid = lo + (hi - lo) / 2
      if (a(mid) < x) lo = mid else hi = mid
    }
    lo
  }

  // expect: proved
  def linearSearch(a: Array[Int], x: Int): Int = {
    var found = -1
    var i = 0
    while (i < a.length && found == -1) {
      if (a(i) == x) found = i
      i += 1
    }
    found
  }.ensuring(r => if (r == -1) absent(a, x) else 0 <= r && r < a.length && a(r) == x)

  // expect: proved
  def contains(a: Array[Int], x: Int): Boolean = {
    var seen = false
    for (i <- 0 until a.length) if (a(i) == x) seen = true
    seen
  }.ensuring(r => r == !absent(a, x))

  // expect: proved
  def indexOfMaximum(a: Array[Int]): Int = {
    require(a.length > 0)
    var best = 0
    var i = 1
    while (i < a.length) {
      if (a(i) > a(best)) best = i
      i += 1
    }
    best
  }.ensuring(r =>
    0 <= r && r < a.length && forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) <= a(r)))
  )

  // expect: refuted
  def maximumFromZero(a: Array[Int]): Int = {
    require(a.length > 0)
    var best = 0
    for (x <- a) if (x > best) best = x
    best
  }.ensuring(r => !absent(a, r))
}

object Changing {
  // expect: proved
  def reverse(a: Array[Int]): Unit = {
    var i = 0
    var j = a.length - 1
    while (i < j) {
      val first = a(i)
      a(i) = a(j)
      a(j) = first
      i += 1
      j -= 1
    }
  }.ensuring(_ => forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) == old(a)(a.length - 1 - k))))

  // expect: refuted
  def reversesTwice(a: Array[Int]): Unit = {
    var i = 0
    while (i < a.length) {
      val first = a(i)
      a(i) = a(a.length - 1 - i)
      a(a.length - 1 - i) = first
      i += 1
    }
  }.ensuring(_ => forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) == old(a)(a.length - 1 - k))))

  // expect: proved
  def copy(from: Array[Int]): Array[Int] = {
    val to = new Array[Int](from.length)
    for (i <- 0 until from.length) to(i) = from(i)
    to
  }.ensuring(r =>
    r.length == from.length && forall((k: Int) => (0 <= k && k < r.length) ==> (r(k) == from(k)))
  )

  // expect: refuted
  def copiesOneTooMany(from: Array[Int]): Array[Int] = {
    val to = new Array[Int](from.length)
    for (i <- 0 to from.length) to(i) = from(i)
    to
  }

  // expect: proved
  def countZeros(grid: Array[Array[Int]]): BigInt = {
    var count = BigInt(0)
    var i = 0
    while (i < grid.length) {
      var j = 0
      while (j < grid(i).length) {
        if (grid(i)(j) == 0) count += 1
        j += 1
      }
      i += 1
    }
    count
  }.ensuring(_ >= 0)
}

object Arithmetic {
  def sumBelow(a: Array[BigInt], n: Int): BigInt = {
    require(0 <= n && n <= a.length)
    if (n == 0) BigInt(0) else sumBelow(a, n - 1) + a(n - 1)
  }

  // expect: proved
  def sum(a: Array[BigInt]): BigInt = {
    var total = BigInt(0)
    var i = 0
    while (i < a.length) { total += a(i); i += 1 }
    total
  }.ensuring(r => r == sumBelow(a, a.length))

  // expect: refuted
  def sumOverflows(a: Array[Int]): Int = {
    var total = 0
    for (x <- a) total += x
    total
  }

  // expect: proved
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    var i = BigInt(0)
    var total = BigInt(0)
    while (i < n) { i += 1; total += i }
    total
  }.ensuring(r => 2 * r == n * (n + 1))

  def euclid(a: BigInt, b: BigInt): BigInt = {
    require(a >= 0 && b >= 0)
    if (b == 0) a else euclid(b, a % b)
  }

  // expect: proved
  def gcd(a: BigInt, b: BigInt): BigInt = {
    require(a >= 0 && b >= 0)
    var x = a
    var y = b
    while (y != 0) {
      val rest = x % y
      x = y
      y = rest
    }
    x
  }.ensuring(r => r == euclid(a, b))

  // expect: refuted
  def gcdStopsAtOne(a: BigInt, b: BigInt): BigInt = {
    require(a >= 0 && b >= 0)
    var x = a
    var y = b
    while (y > 1) {
      val rest = x % y
      x = y
      y = rest
    }
    x
  }.ensuring(r => r == euclid(a, b))

  def raised(base: BigInt, n: BigInt): BigInt = {
    require(n >= 0)
    if (n == 0) BigInt(1) else base * raised(base, n - 1)
  }

  // expect: proved
  def power(base: BigInt, n: BigInt): BigInt = {
    require(n >= 0)
    var result = BigInt(1)
    var left = n
    while (left > 0) { result *= base; left -= 1 }
    result
  }.ensuring(r => r == raised(base, n))

  // expect: refuted
  def powerOffByOne(base: BigInt, n: BigInt): BigInt = {
    require(n >= 0)
    var result = base
    var left = n
    while (left > 1) { result *= base; left -= 1 }
    result
  }.ensuring(r => r == raised(base, n))
}
