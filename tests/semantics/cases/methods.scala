import stainless.lang._

object Methods {
  sealed abstract class Animal {
    def legs: BigInt = 4
    def weight(scale: BigInt): BigInt = { require(scale > 0); (??? : BigInt) }.ensuring(_ >= 0)
    def twice = legs * 2
    def name: String
  }
  sealed abstract class Bird extends Animal { override def legs = super.legs - 2 }
  sealed trait Flying extends Animal { def name = "flier" }
  case class Dog(name: String) extends Animal { override def weight(scale: BigInt) = -scale }
  case class Crow() extends Bird with Flying { override def weight(scale: BigInt) = scale }
  case object Flamingo extends Bird {
    override def legs = super.legs - 1
    override def weight(scale: BigInt) = 3
    val name = "pink"
  }
  def any(a: Animal) = a

  def inherited = any(Dog("a")).twice // gives: 8
  def overridden = any(Crow()).twice // gives: 4
  def superOfSuper = any(Flamingo).legs + Flamingo.legs // gives: 2
  def byField = any(Dog("rex")).name // gives: rex
  def byMixin = any(Crow()).name // gives: flier
  def parentsPrecondition = any(Crow()).weight(0) // fails: precondition
  def parentsPostcondition = any(Dog("a")).weight(1) // fails: postcondition

  enum Tree[+T] {
    case Leaf
    case Node(left: Tree[T], value: T, right: Tree[T] = Tree.Leaf)
    def size: BigInt = this match {
      case Leaf => 0
      case Node(l, _, r) => l.size + 1 + r.size
    }
    def put[U >: T](value: U): Tree[U] = Node(this, value)
  }
  object Tree { def of[T](value: T): Tree[T] = Leaf.put(value) }
  def enums = Tree.of(Crow()).put(Flamingo).size // gives: 2

  case class Point(x: BigInt, y: BigInt = 5) {
    def +(that: Point) = copy(y = y + that.y, x = x + that.x)
    def unary_- = Point(-x, -y)
    def +:(n: BigInt) = Point(n, x)
    def apply(first: Boolean) = if (first) x else y
  }
  object Point { def apply(flag: Boolean): Point = new Point(0, if (flag) 1 else 0) }
  def operators = (-(Point(1) + Point(true)))(false) // gives: -6
  def toTheRight = (1 +: 2 +: Point(3)).y // gives: 2
  def copies = Point(y = 1, x = 2).copy(7) == Point(7, 1) // gives: true

  implicit class Doubling(n: BigInt) { def doubled = n * 2; def quadrupled = doubled.doubled }
  extension (flag: Boolean) {
    def toBit: BigInt = if (flag) 1 else 0
    def plus(n: BigInt): BigInt = toBit + n
  }
  def extensions = true.plus(2).quadrupled // gives: 12

  object OwnArrow {
    implicit class Reversed(a: Boolean) { def ==>(b: Boolean) = a || !b }
    def own = false ==> true // gives: false
  }
  def builtInArrow = false ==> true // gives: true

  sealed trait Partial { def size: BigInt } // error: `Missing` does not implement `size`
  case class Missing() extends Partial
  sealed trait Bag[+T] { def has[U >: T](x: U) = true } // unsupported: whose parameters differ
  case object NoItems extends Bag[Nothing] { override def has[U](x: U) = false }
  sealed trait Scaled { def by(n: Int = 1): Int } // unsupported: default argument in an override
  case class Twice() extends Scaled { def by(n: Int = 2) = n }
}
