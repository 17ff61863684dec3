import stainless.collection._
import stainless.lang._

object Patterns {
  sealed trait Shape
  sealed trait Round extends Shape { val radius: BigInt }
  case class Circle(radius: BigInt) extends Round
  case class Ring(inner: BigInt, radius: BigInt) extends Round
  case object Dot extends Shape
  val Limit: BigInt = 9
  val (low, Some(high)) = (BigInt(1), Option(BigInt(2)))

  object Even { def unapply(n: BigInt): Option[BigInt] = if (n % 2 == 0) Some(n / 2) else None() }
  object Small { def unapply(n: BigInt): Boolean = n < 3 }
  object Parts { def unapply(r: Ring): Option[(BigInt, BigInt)] = Some((r.radius, r.inner)) }

  def rank(s: Shape): BigInt = s match {
    case Circle(Limit) => 1
    case Circle(BigInt(0) | BigInt(1)) => 2
    case c @ Circle(Even(Small())) => c.radius
    case Parts(outer, inner) if outer < inner => 4
    case r: Round => r.radius
  }
  def stable = rank(Circle(9)) // gives: 1
  def alternative = rank(Circle(1)) // gives: 2
  def nestedExtractors = rank(Circle(4)) // gives: 4
  def extractorOfACase = rank(Ring(8, 7)) // gives: 4
  def typed = rank(Ring(7, 8)) // gives: 8
  def unmatched = rank(Dot) // fails: exhaustiveness
  def ofObject = low + high // gives: 3

  def lists = (List(1, 2, 3), true) match { // gives: 5
    case (Nil(), _) | (_, false) => 0
    case (List(a, b), _) => a + b
    case (_ :: b :: Cons(c, Nil()), _) => b + c
  }
  def wholeTuple = (1, 2) match { case p @ (a, _) => p._2 + a } // gives: 3
  def backticks = { val n = 2; 3 match { case `n` => false; case n => n == 3 } } // gives: true
  def strings = "b" match { case "a" => 1; case "b" => 2 } // gives: 2
  def refutableVal = { val Cons(h, _) = List[Int](): List[Int]; h } // fails: exhaustiveness
  def cast = (Circle(3): Shape).asInstanceOf[Round].radius // gives: 3
  def wrongCast = (Dot: Shape).asInstanceOf[Round].radius // fails: cast
  def tests = Dot.isInstanceOf[Shape] && !(Dot: Shape).isInstanceOf[Round] // gives: true
  def examples = (BigInt(2), BigInt(5)) passes { case BigInt(2) => 4 } // gives: false
  def noExample = (BigInt(3), BigInt(5)) passes { case BigInt(2) => 4 } // gives: true

  def fieldCount(s: Shape) = s match { case Ring(r) => r } // error: `Ring` has 2 fields, not 1
  def otherType(s: Shape) = s match { case Some(r) => r } // error: expected a case of `Shape`
  def twice(s: Shape) = s match { case Ring(r, r) => r } // error: `r` is already defined
  def bound(s: Shape) = s match { case Circle(r) | Dot => 1 } // error: cannot bind
  def erased[T](x: T) = x match { case Dot => 1 } // unsupported: type parameter
  def notNarrow(s: Shape) = s.radius // error: `Shape` has no member `radius`
}
