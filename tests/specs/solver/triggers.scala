import stainless.lang._
import stainless.collection._

// The shapes of pattern at which a `forall` is instantiated.
object Triggers {
  case class Point(x: BigInt, y: BigInt)

  // expect: proved
  def offset(f: BigInt => BigInt, n: BigInt, k: BigInt) = {
    require(forall((i: BigInt) => f(i + n) > i))
    f(k) > k - n
  }.holds

  // expect: proved
  def nested(f: BigInt => BigInt, g: BigInt => BigInt, a: BigInt, b: BigInt) = {
    require(forall((i: BigInt) => f(g(i)) == i) && g(a) == b)
    f(b) == a
  }.holds

  // expect: proved
  def constructed(f: List[BigInt] => BigInt, l: List[BigInt], a: BigInt) = {
    require(forall((h: BigInt, t: List[BigInt]) => f(h :: t) == h))
    f(a :: l) == a
  }.holds

  // expect: proved
  def selected(f: BigInt => BigInt, q: Point) = {
    require(forall((p: Point) => f(p.x) <= p.y || p.y < 0))
    q.y < 0 || f(q.x) <= q.y
  }.holds

  // expect: proved
  def repeated(r: (BigInt, BigInt) => Boolean, a: BigInt, b: BigInt) = {
    require(forall((i: BigInt) => r(i, i)) && a <= b && b <= a)
    r(a, b)
  }.holds

  // expect: proved
  def wrapped(f: Int => Int, k: Int) = {
    require(forall((i: Int) => i >= 100 || f(i + 1) > i) && 0 < k && k < 50)
    f(k) >= k
  }.holds

  // expect: not-proved
  def otherFunction(f: BigInt => BigInt, g: BigInt => BigInt, a: BigInt) = {
    require(forall((i: BigInt) => f(i) > 0))
    g(a) > 0
  }.holds
}
