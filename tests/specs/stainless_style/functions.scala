// Lambdas, `forall` and `choose`.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Spellings {
  def exceeds(limit: BigInt, x: BigInt): Boolean = x > limit

  // expect: proved
  def throughAHelper(xs: List[BigInt], n: BigInt): BigInt = {
    require(xs.forall(x => x > 2 * n))
    xs.filter(x => exceeds(n + n, x)).size
  }.ensuring(res => xs.forall(exceeds(n + n, _)) && res == xs.filter(2 * n < _).size)

  // expect: refuted
  def offByOne(xs: List[BigInt], n: BigInt): Boolean = {
    require(xs.forall(x => x >= n))
    xs.forall(exceeds(n, _))
  }.holds

  // expect: refuted
  def apartAtOnePoint(xs: List[BigInt]): Boolean = {
    xs.map(x => if (x == 1234) BigInt(0) else x) == xs.map(x => x)
  }.holds

  // expect: refuted
  def otherCapture(xs: List[BigInt], a: BigInt, b: BigInt): Boolean = {
    xs.exists(_ == a) == xs.exists(_ == b)
  }.holds
}

object Quantified {
  // expect: refuted
  def outsideTheRange(f: BigInt => BigInt): Boolean = {
    require(forall((a: BigInt) => (a > 10) ==> (f(a) > 7)))
    f(10) > 7
  }.holds

  // expect: proved
  def insideTheRange(f: BigInt => BigInt): Boolean = {
    require(forall((a: BigInt) => (a > 10) ==> (f(a) > 7)))
    f(11) > 7
  }.holds

  // expect: refuted
  def commutingIsNotConstant(f: (BigInt, BigInt) => BigInt): Boolean = {
    require(forall((a: BigInt, b: BigInt) => f(a, b) == f(b, a)))
    f(1, f(2, 3)) == 4
  }.holds

  // expect: refuted
  def mapsCommute(xs: List[BigInt], f: BigInt => BigInt, g: BigInt => BigInt): Boolean = {
    xs.map(f).map(g) == xs.map(g).map(f)
  }.holds

  // expect: refuted
  def anyLarger(n: BigInt): BigInt = { choose[BigInt]((m: BigInt) => m > n) }.ensuring(_ == n + 1)

  // expect: refuted
  def nothingBetween(n: BigInt): BigInt = choose((m: BigInt) => n < m && m < n + 1)
}
