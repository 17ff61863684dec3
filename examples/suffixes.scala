// The two programs of Wies, Muñoz and Kuncak, "On Deciding Functional Lists with Sublist Sets"
// (Figures 1 and 4), and two more in the same logic. None needs a hint.
// Try: consequent explain examples/suffixes.scala drop
import stainless.lang._
import stainless.collection._
import consequent._

object Suffixes {
  // expect: proved
  def drop[T](n: BigInt, xs: List[T]): List[T] = {
    if (n <= 0) xs
    else xs match {
      case Nil()       => Nil[T]()
      case Cons(_, ys) => drop(n - 1, ys)
    }
  }.ensuring { zs =>
    zs.isSuffixOf(xs) && ((n >= 0 && xs.length >= n) ==> (zs.length == xs.length - n))
  }

  // The greatest common suffix and its length, in one pass.
  // expect: proved
  def gcs[T](xs: List[T], lxs: BigInt, ys: List[T], lys: BigInt): (List[T], BigInt) = {
    require(xs.length == lxs && ys.length == lys)
    (xs, ys) match {
      case (Nil(), _) | (_, Nil()) => (Nil[T](), BigInt(0))
      case (Cons(x, x1s), Cons(y, y1s)) =>
        if (lxs > lys) gcs(x1s, lxs - 1, ys, lys)
        else if (lxs < lys) gcs(xs, lxs, y1s, lys - 1)
        else {
          val (z1s, lz1s) = gcs(x1s, lxs - 1, y1s, lys - 1)
          if (x == y && lz1s == lxs - 1) (x :: z1s, lz1s + 1) else (z1s, lz1s)
        }
    }
  }.ensuring { case (zs, lzs) => zs.length == lzs && zs == xs.commonSuffix(ys) }

  // The last conjunct says that nothing skipped was `e`.
  // expect: proved
  def skipTo[T](e: T, xs: List[T]): List[T] = {
    xs match {
      case Cons(x, ys) if x != e => skipTo(e, ys)
      case _                     => xs
    }
  }.ensuring { zs =>
    zs.isSuffixOf(xs) && (zs.isEmpty || zs.head == e) &&
    !(xs.suffixes -- zs.suffixes).heads.contains(e)
  }

  // Two histories that part do not have to be ordered: see the picture in `explain`.
  // expect: refuted
  def historiesAreOrdered[T](base: List[T], mine: List[T], yours: List[T]): Boolean = {
    require(base.nonEmpty && base.isSuffixOf(mine) && base.isSuffixOf(yours))
    mine.isSuffixOf(yours) || yours.isSuffixOf(mine)
  }.holds
}
