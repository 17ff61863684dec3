import stainless.lang._
import stainless.math.BitVectors._
import stainless.math.wrapping

object BitVectorWidths {
  // expect: refuted
  def overflows(a: UInt3): UInt3 = a + 1

  // expect: proved
  def wrapsAround(a: UInt3): Boolean = { wrapping(a + 1) > a || a == max[UInt3] }.holds

  // expect: proved
  def limits: Boolean = { min[Int5] == -16 && max[UInt64] == BigInt("18446744073709551615") }.holds

  // expect: proved
  def deMorgan(a: UInt7, b: UInt7): Boolean = { ~(a & b) == (~a | ~b) }.holds

  // Unlike on the JVM, the distance is not taken modulo the width.
  // expect: proved
  def shiftsOut(a: UInt8, b: Int8): Boolean = { (a << 8) == 0 && (a >>> 9) == 0 && (b >> 100) <= 0 }.holds

  // expect: proved
  def shifts: Boolean = { ((200: UInt8) << 1) == 144 && ((200: UInt8) >> 1) == 228 && ((-2: Int4) >>> 1) == 7 }.holds

  // expect: proved
  def casts(a: UInt4): Boolean = {
    a.widen[UInt12].narrow[UInt4] == a && a.toInt >= 0 && (15: UInt4).toSigned[Int4] == -1 && fromByte(3).toLong == 3
  }.holds

  // expect: refuted
  def narrowingLoses(a: UInt100): Boolean = { a.narrow[UInt70].widen[UInt100] == a }.holds

  // expect: unsupported
  def noLiteral(n: Int): UInt8 = n
}
