import stainless.lang._
import stainless.collection._
import consequent._

object Suffixes {
  def drop[T](n: BigInt, xs: List[T]): List[T] = {
    if (n <= 0) xs
    else xs match {
      case Nil() => Nil[T]()
      case Cons(_, ys) => drop(n - 1, ys)
    }
  }.ensuring { zs =>
    zs.isSuffixOf(xs) &&
    ((n >= 0 && xs.length >= n) ==> (zs.length == xs.length - n))
  }

  def middle[T](slow: List[T], fast: List[T]): List[T] = {
    require(fast.length <= slow.length)
    fast match {
      case Cons(_, Cons(_, rest)) => middle(slow.tail, rest)
      case _ => slow
    }
  }.ensuring(res => res.isSuffixOf(slow))
}
