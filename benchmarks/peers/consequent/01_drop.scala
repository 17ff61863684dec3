import stainless.lang._
import stainless.collection._
import consequent._

object Task01 {
  // expect: proved
  def task[T](n: BigInt, xs: List[T]): List[T] = {
    if (n <= 0) xs
    else xs match {
      case Nil() => Nil[T]()
      case Cons(_, ys) => task(n - 1, ys)
    }
  }.ensuring { zs =>
    zs.isSuffixOf(xs) && ((n >= 0 && xs.length >= n) ==> (zs.length == xs.length - n))
  }
}
