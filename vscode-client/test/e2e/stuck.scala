import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object Stuck {
  def coins(moves: List[Boolean]): BigInt = moves match {
    case Nil()                => BigInt(1)
    case Cons(true, earlier)  => 2 * coins(earlier)
    case Cons(false, earlier) => coins(earlier) - 3
  }

  def neverZero(moves: List[Boolean]): Boolean = {
    coins(moves) != 0
  }.holds

  def drop[T](n: BigInt, xs: List[T]): List[T] = {
    require(n >= 0)
    if (n <= 0) xs
    else xs match {
      case Nil()       => Nil[T]()
      case Cons(_, ys) => drop(n - 1, ys)
    }
  }.ensuring(zs => zs.isSuffixOf(xs))

  def sorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(x, Cons(y, rest)) => x <= y && sorted(Cons(y, rest))
    case _                      => true
  }
  def valid(xs: List[BigInt]): Boolean = xs.nonEmpty && sorted(xs)

  def push(e: BigInt, xs: List[BigInt]): List[BigInt] = {
    require(valid(xs))
    e :: xs
  }.ensuring(r => valid(r))

  @opaque def half(n: BigInt): BigInt = { n / 2 }.ensuring(h => n < 0 || h >= 0)

  def shrink(n: BigInt): BigInt = {
    if (n < 2) n else { val h = half(n); h + 1 }
  }.ensuring(res => res <= n)
}
