// The qualified types that Stainless reads. Scala 3.4 does not compile them.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Parameters {
  // expect: proved
  def share(total: BigInt, among: BigInt with among > 0): BigInt = total / among

  // expect: refuted
  def shareBadly(total: BigInt, among: BigInt with among >= 0): BigInt = total / among

  // expect: proved
  def halve(total: BigInt): BigInt = share(total, 2)

  // expect: refuted
  def amongNone(total: BigInt): BigInt = share(total, 0)

  // expect: proved
  def gap(low: BigInt, high: {v: BigInt with v >= low}): BigInt = {
    require(low > 0)
    high - low
  }.ensuring(r => 0 <= r && r < high)

  // expect: proved
  def first(xs: List[BigInt] with xs.nonEmpty && xs.forall { x => x > 0 }): Boolean = {
    xs.head > 0
  }.holds

  val limit: BigInt = 10

  // expect: refuted
  def laterListHidesNothing(n: BigInt with n < limit)(limit: BigInt): Boolean = { n < limit }.holds

  // expect: proved
  def local(n: BigInt): BigInt = {
    def inverse(d: BigInt with d != 0): BigInt = 100 / d
    if (n > 0) inverse(n) else 0
  }

  @extern def root(n: BigInt with n >= 0): {r: BigInt with r * r <= n} = scala.math.sqrt(n.toDouble).toInt

  // expect: refuted
  def anyRoot(n: BigInt): BigInt = root(n)
}

object Results {
  // expect: proved
  def size(n: BigInt): {r: BigInt with r >= 0 && r >= n} = if (n < 0) -n else n

  // expect: refuted
  def positive(n: BigInt): {r: BigInt with r > 0} = if (n < 0) -n else n
}

object Values {
  // expect: proved
  def square(n: BigInt): BigInt = {
    val s: BigInt with s >= 0 = n * n
    s
  }

  // expect: refuted
  def successor(n: BigInt): BigInt = {
    val s: {v: BigInt with v > 0} = n + 1
    s
  }
}

object MutableValues {
  case class Tank(var level: BigInt) {
    def valid: Boolean = level >= 0
  }

  // expect: proved
  def fill(t: Tank with t.valid): Unit = { t.level += 1 }.ensuring(_ => t.level > old(t).level)

  // expect: refuted
  def drain(t: Tank with t.valid): Unit = t.level -= 1

  // expect: proved
  def kept(): BigInt = {
    val t: Tank with t.valid = Tank(1)
    t.level -= 1
    t.level
  }

  // expect: refuted
  def spoilt(): BigInt = {
    val t: Tank with t.valid = Tank(0)
    t.level -= 1
    t.level
  }
}

object Elsewhere {
  trait A
  trait B

  // expect: unsupported
  def compound(x: A with B): BigInt = 1

  // expect: unsupported
  def compoundPattern(a: A): A = a match { case x: A with B => x; case _ => a }

  // expect: unsupported
  def leftEarly(stop: Boolean): Unit = {
    val a: Array[Int] with a(0) > 0 = Array(1)
    a(0) = 0
    if (stop) return
    a(0) = 1
  }

  // expect: unsupported
  case class Field(n: BigInt with n > 0)

  // expect: unsupported
  def variable(): BigInt = { var n: BigInt with n > 0 = 1; n = 0; n }

  // expect: unsupported
  def byName(n: => {v: BigInt with v > 0}): BigInt = 1

  // expect: unsupported
  def ascribed(n: BigInt): BigInt = (n: {v: BigInt with v > 0})

  // expect: unsupported
  def lambda: BigInt => BigInt = (n: BigInt with n > 0) => n

  // expect: unsupported
  val member: BigInt with member > 0 = 0

  trait Abstract {
    // expect: unsupported
    def f(n: BigInt with n > 0): BigInt
  }
}
