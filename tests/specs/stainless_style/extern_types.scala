import stainless.annotation._
import stainless.lang._

object ExternTypes {
  @extern type Real = Double

  @extern def half: Real = 0.5
  @extern def isSmall(x: Double): Boolean = x < 1.0

  // expect: trusted
  @extern def halfIsSmall: Boolean = { isSmall(half) }.ensuring(r => r)

  // expect: unsupported
  def inCheckedCode: Boolean = isSmall(half)

  // expect: unsupported
  def same(x: Real): Boolean = { x == x }.holds

  case class Queue(@extern @pure items: Vector[BigInt])

  // expect: proved
  def lengthOfOne(n: BigInt): Boolean = { Queue(Vector(n)).items.length == 1 }.holds

  case class Holder[T](value: T)

  // expect: trusted
  @extern def held(n: BigInt): Holder[BigInt] = { Holder(n.pow(1)) }.ensuring(_.value == n)

  // expect: refuted
  def neverEmpty(q: Queue): Boolean = { !q.items.isEmpty }.holds
}
