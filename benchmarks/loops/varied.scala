// Loops without an invariant or a measure, each of which needs another kind of guess.
import stainless.lang._
import stainless.collection._

object Varied {
  def fib(n: BigInt): BigInt = {
    require(n >= 0)
    if (n < 2) n else fib(n - 1) + fib(n - 2)
  }

  // expect: proved
  def fastFib(n: BigInt): BigInt = {
    require(n >= 0)
    var a = BigInt(0)
    var b = BigInt(1)
    var i = BigInt(0)
    while (i < n) { val next = a + b; a = b; b = next; i += 1 }
    a
  }.ensuring(_ == fib(n))

  // expect: proved
  def squareRoot(n: BigInt): BigInt = {
    require(n >= 0)
    var r = BigInt(0)
    while ((r + 1) * (r + 1) <= n) r += 1
    r
  }.ensuring(r => r * r <= n && n < (r + 1) * (r + 1))

  // expect: proved
  def isPalindrome(a: Array[Int]): Boolean = {
    var i = 0
    var ok = true
    while (i < a.length && ok) { if (a(i) != a(a.length - 1 - i)) ok = false; i += 1 }
    ok
  }.ensuring(_ == forall((k: Int) => (0 <= k && k < a.length) ==> (a(k) == a(a.length - 1 - k))))

  // expect: proved
  def partition(a: Array[Int], pivot: Int): Int = {
    var split = 0
    for (i <- 0 until a.length) if (a(i) < pivot) {
      val small = a(i)
      a(i) = a(split)
      a(split) = small
      split += 1
    }
    split
  }.ensuring(r => forall((k: Int) => (0 <= k && k < a.length) ==> ((a(k) < pivot) == (k < r))))

  // expect: proved
  def reversed[T](xs: List[T]): List[T] = {
    var done = List[T]()
    for (x <- xs) done = x :: done
    done
  }.ensuring(_ == xs.reverse)

  // expect: proved
  def sumOfPercentages(a: Array[Int]): Int = {
    require(a.length <= 1000)
    require(forall((k: Int) => (0 <= k && k < a.length) ==> (0 <= a(k) && a(k) <= 100)))
    var total = 0
    for (x <- a) total += x
    total
  }.ensuring(_ >= 0)

  // expect: proved
  def find[T](a: Array[T], p: T => Boolean): Option[Int] = {
    var i = a.length - 1
    var found: Option[Int] = None()
    while (i >= 0) { if (p(a(i))) found = Some(i); i -= 1 }
    found
  }.ensuring(_ match {
    case Some(k) => 0 <= k && k < a.length && p(a(k))
    case None()  => !a.exists(p)
  })

  // expect: proved
  def merge(a: Array[Int], b: Array[Int]): Array[Int] = {
    require(a.length < 10000 && b.length < 10000)
    val c = new Array[Int](a.length + b.length)
    var i = 0
    var j = 0
    for (k <- c.indices) {
      if (j == b.length || (i < a.length && a(i) <= b(j))) { c(k) = a(i); i += 1 }
      else { c(k) = b(j); j += 1 }
    }
    c
  }

  // No test comes upon these elements.
  // expect: refuted
  def rare(a: Array[Int]): Unit = {
    var count = 0
    for (i <- a.indices) { if (a(i) / 7 == 123456 + i % 2) count += 1; assert(count < 3) }
  }
}
