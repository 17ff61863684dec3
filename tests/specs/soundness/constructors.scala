// A constructor runs once, at the `new`, on the arguments that it is given.
import stainless.lang._

object Failing {
  abstract class Holder(val x: BigInt)

  // expect: refuted
  final class Tenth(n: BigInt) extends Holder(10 / n)

  // expect: not-proved
  def dividesByZero: Boolean = { val unused = new Tenth(0); true }.holds
}

object Endless {
  abstract class Holder(val x: BigInt)

  // expect: not-proved
  final class Again(n: BigInt) extends Holder({ val next = new Again(n); 1 })
}

object Changing {
  abstract class Holder(val x: Int)

  // expect: unsupported
  final class Counter(var n: Int) extends Holder(n)

  // expect: not-proved
  def followsTheVariable: Boolean = { val c = new Counter(1); c.n = 5; c.x == 5 }.holds
}

object Overridden {
  class Parent(val x: Int) { val y: Int = x }
  final class Child(override val x: Int) extends Parent(7)

  // On the JVM, `y` is 7.
  // expect: unsupported
  def readsTheOverride: Boolean = { new Child(1).y == 1 }.holds
}

object PassedOn {
  abstract class Parent(val x: Int) { val y: Int = x }
  final class Child(override val x: Int) extends Parent(x)

  // expect: proved
  def bothAgree: Boolean = { new Child(1).y == 1 }.holds
}

object TooEarly {
  trait Positive { def a: Int; require(a > 0) }

  // expect: unsupported
  def readsZero: Positive = new Positive { val a: Int = 1 }
}
