import stainless.lang._

// Membership in a long literal is stated by bounds, so these probe its gaps and its ends.
object ManyNumbers {
  val primes = Set[BigInt](2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67,
    71, 73, 79, 83, 89, 97, 101, 103, 107, 109, 113, 127, 131, 137, 139)

  // expect: proved
  def areOdd(x: BigInt) = { primes.contains(x) ==> (x == 2 || x % 2 == 1) }.holds

  // expect: proved
  def haveEnds(x: BigInt) = { (x == 2 || x == 3 || x == 139) ==> primes.contains(x) }.holds

  // expect: proved
  def haveAGap(x: BigInt) = { (x > 113 && x < 127) ==> !primes.contains(x) }.holds

  // expect: refuted
  def haveALongerGap(x: BigInt) = { (x > 113 && x <= 127) ==> !primes.contains(x) }.holds

  // expect: proved
  def boundSubsets(s: Set[BigInt], x: BigInt) = {
    (s.subsetOf(primes) && s.contains(x)) ==> (x >= 2 && x <= 139)
  }.holds

  // expect: refuted
  def haveNoTwins(x: BigInt) = { x < 130 || !(primes.contains(x) && primes.contains(x + 2)) }.holds
}
