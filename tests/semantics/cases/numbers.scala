object Numbers {
  val big: BigInt = 7
  val small = 7
  def literalOnTheLeft = 2 * big // gives: 14
  def truncates = -big / 2 // gives: -3
  def remainder = -big % 2 // gives: -1
  def modulo = -big mod 2 // gives: 1
  def computedAsInt: BigInt = 2147483647 + 1 // fails: overflow
  def computedAsIntThenWidened: Long = Int.MaxValue * 2 // fails: overflow
  def computedAsLong = Int.MaxValue * 2L // gives: 4294967294
  def besideABigInt = big + (Int.MaxValue + 1) // fails: overflow
  def foldedAsInt = big == List(Int.MaxValue, 1).foldLeft(0)(_ + _) // fails: overflow
  def bytesBecomeInts = { val b: Byte = 100; b + b } // gives: 200
  def narrows = 200.toByte // gives: -56
  def character = 'a' + 1 // gives: 98
  def characters = 'a' < 'b' && 'a' == 97 // gives: true
  def shifts = (1 << 33) + (-8 >>> 28) // gives: 17
  def bits = (~5 & 15) ^ 3 | 16 // gives: 25
  def mixedEquality = small == big && big == 7 // gives: true
  def digits = BigInt("123456789012345678901234567890") % 1000 // gives: 890
  def branches = (if (small > 0) 1 else big) + big // unsupported: branches have different types
  def expected = ((if (small > 0) 1 else big): BigInt) + big // gives: 8
  def members = (-big).abs + big.min(3) + big.max(9) + (-big).signum // gives: 18
  def inTuples: BigInt = { val p: (BigInt, Long) = (1, 2); p._1 + p._2 } // gives: 3
  def inMaps: BigInt = Map[BigInt, BigInt](1 -> 2, 3 -> 4)(3) // gives: 4
  def strictAnd = false & (1 / 0 == 0) // fails: division
  def lazyAnd = false && (1 / 0 == 0) // gives: false
  def tooLarge = 3000000000 // error: too large for `Int`
  def notNarrowed: Int = big // error: expected `Int`, found `BigInt`
  def notAByte: Byte = 128 // error: expected `Byte`, found `Int`
  def bigBits = big & 1 // unsupported: `&` on `BigInt`
}
