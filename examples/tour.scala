// A first look. Try `consequent check examples/tour.scala`, or open it in an editor.
// The `expect` comments are read by our tests; the checker ignores them.
import stainless.lang._
import stainless.collection._
import consequent._

object Tour {
  // A contract: `require` is assumed here and checked at each call; `ensuring` is proved.
  // expect: proved
  def clamp(x: BigInt, low: BigInt, high: BigInt): BigInt = {
    require(low <= high)
    if (x < low) low else if (x > high) high else x
  }.ensuring(r => low <= r && r <= high)

  // Recursion needs no hints. The contract carries the induction, and termination is inferred.
  // expect: proved
  def dropNegatives(xs: List[BigInt]): List[BigInt] = {
    xs match {
      case Cons(x, rest) if x < 0 => dropNegatives(rest)
      case _ => xs
    }
  }.ensuring(ys => ys.isSuffixOf(xs) && ys.content.subsetOf(xs.content))

  // A lemma holds for all its arguments.
  // expect: proved
  def suffixesAreOrdered[T](a: List[T], b: List[T], xs: List[T]): Boolean = {
    require(a.isSuffixOf(xs) && b.isSuffixOf(xs))
    a.isSuffixOf(b) || b.isSuffixOf(a)
  }.holds

  // A bug: one element is not enough. The counterexample has been run before it is shown.
  // expect: refuted
  def second[T](xs: List[T]): T = {
    require(xs.nonEmpty)
    xs.tail.head
  }

  // Another: `Int` has 32 bits, so the sum can overflow.
  // expect: refuted
  def midpoint(low: Int, high: Int): Int = {
    require(0 <= low && low <= high)
    (low + high) / 2
  }

  // expect: proved
  def safeMidpoint(low: Int, high: Int): Int = {
    require(0 <= low && low <= high)
    low + (high - low) / 2
  }.ensuring(middle => low <= middle && middle <= high)
}
