import stainless.lang._
import stainless.collection._

// A `decreases` on a part of a parameter needs no solver. These only look as if they were such.
object MeasuredParts {
  case class Rose(children: List[Rose])

  // expect: proved
  def tails(xs: List[BigInt], ys: List[BigInt]): BigInt = {
    decreases(xs.size)
    xs match {
      case Cons(_, Cons(_, rest)) => tails(rest, xs)
      case _ => BigInt(0)
    }
  }

  // expect: refuted
  def otherPosition(xs: List[BigInt], ys: List[BigInt]): BigInt = {
    decreases(xs)
    xs match {
      case Cons(_, rest) => otherPosition(ys, rest)
      case Nil() => BigInt(0)
    }
  }

  // expect: refuted
  def longerInside(roses: List[Rose]): BigInt = {
    decreases(roses.size)
    roses match {
      case Cons(first, _) => longerInside(first.children)
      case Nil() => BigInt(0)
    }
  }

  // expect: proved
  def smallerInside(roses: List[Rose]): BigInt = {
    decreases(roses)
    roses match {
      case Cons(first, _) => smallerInside(first.children)
      case Nil() => BigInt(0)
    }
  }
}
