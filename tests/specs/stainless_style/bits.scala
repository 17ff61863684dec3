// flags: --no-overflow-checks
import stainless.lang._

object Bits {
  // expect: proved
  def setsTheBit(x: Int, n: Int): Boolean = { ((x | (1 << n)) & (1 << n)) != 0 }.holds

  // expect: proved
  def sumByParts(x: Int, y: Int): Boolean = { (x ^ y) + 2 * (x & y) == x + y }.holds

  // expect: proved
  def swaps(x: Long, y: Long): Boolean = { ((x ^ y) ^ y) == x }.holds

  // expect: proved
  def maskBounds(x: Int, mask: Int): BigInt = {
    require(mask >= 0)
    BigInt(x & mask)
  }.ensuring(res => 0 <= res && res <= BigInt(mask))

  // expect: refuted
  def shiftHalves(x: Int, n: Int): Boolean = { require(n == 1); (x >> n) == x / 2 }.holds

  // expect: refuted
  def clearsToLess(x: Int): Boolean = { require(x != 0); (x & (x - 1)) < x }.holds
}
