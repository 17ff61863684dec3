// `Any`, `Nothing` and lower bounds.
import stainless.lang._

object TopAndBottom {
  def describe(x: Any): BigInt = x match {
    case n: Int     => if (n > 0) 1 else 0
    case _: Boolean => 2
    case _          => 3
  }

  // expect: proved
  def testsTheClass: Boolean = {
    describe(5) == 1 && describe(true) == 2 && describe(5L) == 3 && describe((1, 2)) == 3
  }.holds

  // expect: refuted
  def castsBlindly(x: Any): Boolean = x.asInstanceOf[Boolean]

  // Scala says that `1 == 1L`, even as values of type `Any`.
  // expect: unsupported
  def compares(a: Any, b: Any): Boolean = a == b

  def stop(n: BigInt): Nothing = { require(n < n); error[Nothing]("never") }

  // expect: proved
  def neverStops(n: BigInt): BigInt = if (n == n) n else stop(n)

  // expect: refuted
  def mayStop(n: BigInt): Boolean = if (n > 0) true else stop(n)

  sealed trait Stack[+T] {
    def push[U >: T](item: U): Stack[U] = Top(item, this)
  }
  case object Empty extends Stack[Nothing]
  case class Top[+T](item: T, rest: Stack[T]) extends Stack[T]
  def empty: Stack[Nothing] = Empty

  trait Pet
  case class Cat() extends Pet
  case class Dog() extends Pet

  // expect: proved
  def widens: Boolean = { empty.push(Cat()).push(Dog()) == Top(Dog(), Top(Cat(), Empty)) }.holds

  // expect: proved
  def widensAValue(cats: Stack[Cat]): Stack[Pet] = { val both = cats.push(Dog()); both }
}
