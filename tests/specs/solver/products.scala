import stainless.lang._

// The fields of a result that an `if` chooses are multiplied branch by branch.
object Products {
  case class Bezout(gcd: BigInt, p: BigInt, q: BigInt, s: BigInt, t: BigInt) {
    def describes(m: BigInt, n: BigInt): Boolean = m == p * gcd && n == q * gcd && p * s + q * t == 1
  }

  // expect: proved
  def step(m: BigInt, n: BigInt, rest: Bezout): Bezout = {
    require(n == 0 || rest.describes(n, m % n))
    if (n == 0) Bezout(m, 1, 0, 1, 0)
    else {
      val k = m / n
      assert(m == n * k + m % n)
      val (p, t) = (rest.p * k + rest.q, rest.s - k * rest.t)
      assert(m == p * rest.gcd)
      assert(p * rest.t + rest.p * t == 1)
      Bezout(rest.gcd, p, rest.p, rest.t, t)
    }
  }.ensuring(_.describes(m, n))

  // expect: proved
  def distributes(c: Boolean, a: BigInt, b: BigInt, z: BigInt): Boolean = {
    val (x, y) = if (c) (a + 1, b * z) else (b - z, a)
    x * (y + z) == x * y + x * z && (x + y) * (x + y) == x * x + 2 * x * y + y * y
  }.holds

  // expect: refuted
  def crossed(c: Boolean, a: BigInt, b: BigInt): Boolean = {
    val (x, y) = if (c) (a, a) else (b, -b)
    x * y >= 0
  }.holds

  // expect: refuted
  def overflows(c: Boolean, a: Int): Int = (if (c) 1 else 2) * (if (c) 2 else a)
}
