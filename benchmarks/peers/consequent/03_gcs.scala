import stainless.lang._
import stainless.collection._
import consequent._

object Task03 {
  // expect: proved
  def task[T](xs: List[T], lxs: BigInt, ys: List[T], lys: BigInt): (List[T], BigInt) = {
    require(xs.length == lxs && ys.length == lys)
    (xs, ys) match {
      case (Nil(), _) => (Nil[T](), BigInt(0))
      case (_, Nil()) => (Nil[T](), BigInt(0))
      case (Cons(x, x1s), Cons(y, y1s)) =>
        if (lxs > lys) task(x1s, lxs - 1, ys, lys)
        else if (lxs < lys) task(xs, lxs, y1s, lys - 1)
        else {
          val (z1s, lz1s) = task(x1s, lxs - 1, y1s, lys - 1)
          if (x == y && lz1s == lxs - 1) (x :: z1s, lz1s + 1) else (z1s, lz1s)
        }
    }
  }.ensuring { case (zs, lzs) => zs.length == lzs && zs == xs.commonSuffix(ys) }
}
