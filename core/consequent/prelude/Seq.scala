package consequent.predef

import stainless.collection._
import stainless.lang._

/** Scala's immutable `Seq`, which holds the arguments of a repeated parameter. */
final case class Seq[+T] private (toList: List[T]) {

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def length: Int = toList.isize

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def size: Int = length

  /** Whether there are no elements. */
  def isEmpty: Boolean = toList.isEmpty

  /** Whether there is an element. */
  def nonEmpty: Boolean = toList.nonEmpty

  /** The first element. There must be one. */
  def head: T = {
    require(nonEmpty)
    toList.head
  }

  /** The last element. There must be one. */
  def last: T = {
    require(nonEmpty)
    toList.last
  }

  /** All but the first element. There must be one. */
  def tail: Seq[T] = {
    require(nonEmpty)
    new Seq(toList.tail)
  }

  /** All but the last element. There must be one. */
  def init: Seq[T] = {
    require(nonEmpty)
    new Seq(toList.init)
  }

  /** The element at `i`, which counts from 0 and must be in range. */
  def apply(i: Int): T = {
    require(0 <= i && i < length)
    toList.iapply(i)
  }

  /** Whether `elem` is an element. */
  def contains(elem: T): Boolean = toList.contains(elem)

  /** This sequence with `elem` in front. */
  def +:(elem: T): Seq[T] = new Seq(elem :: toList)

  /** This sequence with `elem` at the end. */
  def :+(elem: T): Seq[T] = new Seq(toList :+ elem)

  /** This sequence, then `suffix`. */
  def ++(suffix: Seq[T]): Seq[T] = new Seq(toList ++ suffix.toList)

  /** The elements from last to first. */
  def reverse: Seq[T] = new Seq(toList.reverse)

  /** The first `n` elements, or all if there are fewer. */
  def take(n: Int): Seq[T] = new Seq(toList.take(BigInt(n)))

  /** What is left after the first `n` elements. */
  def drop(n: Int): Seq[T] = new Seq(toList.drop(BigInt(n)))

  /** The result of `f` for each element. */
  def map[R](f: T => R): Seq[R] = new Seq(toList.map(f))

  /** The elements that satisfy `pred`. */
  def filter(pred: T => Boolean): Seq[T] = new Seq(toList.filter(pred))

  /** Whether every element satisfies `p`. */
  def forall(p: T => Boolean): Boolean = toList.forall(p)

  /** Whether some element satisfies `p`. */
  def exists(p: T => Boolean): Boolean = toList.exists(p)

  /** `op(…op(op(z, x1), x2)…, xn)`. */
  def foldLeft[R](z: R)(op: (R, T) => R): R = toList.foldLeft(z)(op)

  /** `op(x1, op(x2, …op(xn, z)…))`. */
  def foldRight[R](z: R)(op: (T, R) => R): R = toList.foldRight(z)(op)
}

object Seq {

  /** The sequence of the arguments. */
  def apply[T](elems: T*): Seq[T] = elems

  /** The empty sequence. */
  def empty[T]: Seq[T] = new Seq(Nil[T]())
}
