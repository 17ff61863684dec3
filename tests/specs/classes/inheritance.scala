// Open and plain classes, their parameters, and `super`.
import stainless.lang._
import stainless.collection._

object Inheritance {
  abstract class Animal(val legs: BigInt, tame: Boolean) {
    require(legs >= 0)
    final def isPet: Boolean = tame
    def noise: BigInt = 1
  }
  case class Bird(flies: Boolean) extends Animal(2, !flies)
  class Insect(pairs: BigInt) extends Animal(tame = false, legs = 2 * pairs)

  // expect: proved
  def passesArguments: Boolean = { Bird(false).isPet && new Insect(3).legs == 6 }.holds

  // expect: refuted
  def breaksTheParentsInvariant(n: BigInt): Animal = Insect(n)

  // expect: proved
  def unseenKeepsTheInvariant(a: Animal): Boolean = { a.legs >= 0 }.holds

  // expect: refuted
  def unseenMayHaveOddLegs(a: Animal): Boolean = { a.legs != 3 }.holds

  // expect: refuted
  def listsOnlySeenClasses(a: Animal): BigInt = a match {
    case Bird(_)   => 0
    case _: Insect => 1
  }

  // expect: refuted
  def plainClassIsOpen(i: Insect): Boolean = { i.noise == 1 }.holds

  // expect: refuted
  case class Split(left: BigInt = 20, right: BigInt = 81) { require(left + right == 100) }

  final class Token(val n: BigInt)

  // expect: unsupported
  def byReference: Boolean = { new Token(1) == new Token(1) }.holds

  def same[T](a: T, b: T): Boolean = a == b

  // expect: unsupported
  def byReferenceInGenericCode: Boolean = { same(new Token(1), new Token(1)) }.holds

  trait Step { def run(x: BigInt): BigInt }
  trait Twice extends Step { abstract override def run(x: BigInt): BigInt = super.run(2 * x) }
  trait Plus extends Step { abstract override def run(x: BigInt): BigInt = super.run(x + 1) }
  class Base extends Step { def run(x: BigInt): BigInt = x }

  // expect: proved
  def stacked(x: BigInt): Boolean = {
    (new Base with Twice with Plus).run(x) == 2 * (x + 1) &&
    (new Base with Plus with Twice).run(x) == 2 * x + 1
  }.holds

  // An unseen class may be both.
  // expect: not-proved
  def neverBoth(s: Step): Boolean = { !(s.isInstanceOf[Twice] && s.isInstanceOf[Plus]) }.holds

  abstract class IntSet { def contains(x: Int): Boolean }
  object Empty extends IntSet { def contains(x: Int): Boolean = false }
  class More(first: Int, rest: IntSet) extends IntSet {
    // expect: proved
    def contains(x: Int): Boolean = x == first || rest.contains(x)
  }

  // expect: refuted
  def containsNothing(s: More): Boolean = { !s.contains(0) }.holds

  // Each class overrides one of the two, so no call comes back.
  sealed trait Container {
    def isEmpty: Boolean = !nonEmpty
    def nonEmpty: Boolean = !isEmpty
  }
  case class Full() extends Container { override def nonEmpty: Boolean = true }
  case class Void() extends Container { override def isEmpty: Boolean = true }

  // expect: proved
  def eitherOr(c: Container): Boolean = { c.isEmpty != c.nonEmpty }.holds

  trait Named { def id: BigInt }
  trait Aged { def age: BigInt }
  case class Person(id: BigInt, age: BigInt) extends Named with Aged

  def older[T <: Aged](a: T, b: T): T = { if (a.age >= b.age) a else b }.ensuring(_.age >= a.age)

  // expect: proved
  def twoRootsAndABound: Boolean = { older(Person(1, 30), Person(2, 40)).id == 2 }.holds

  sealed trait Term[T]
  case class Number(n: BigInt) extends Term[BigInt]
  case class IsZero(of: Term[BigInt]) extends Term[Boolean]
  case class Choice[T](test: Term[Boolean], yes: Term[T], no: Term[T]) extends Term[T]

  // expect: proved
  def value[T](term: Term[T]): T = term match {
    case Number(n)       => n
    case IsZero(of)      => value(of) == 0
    case Choice(t, a, b) => if (value(t)) value(a) else value(b)
  }

  // expect: proved
  def evaluates(n: BigInt): Boolean = {
    value(Choice(IsZero(Number(n)), Number(0), Number(n))) == n
  }.holds

  // expect: refuted
  def allAreZero(t: Term[BigInt]): Boolean = { value(t) == 0 }.holds
}
