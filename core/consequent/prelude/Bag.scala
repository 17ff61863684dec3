package stainless.lang

import stainless.annotation._

/** A finite multiset: a set whose elements can occur several times. */
@intrinsic("Bag")
sealed abstract class Bag[T] {

  /** How often `a` occurs. */
  @intrinsic("LOOKUP") def apply(a: T): BigInt = ???

  /** How often `a` occurs. */
  @intrinsic("LOOKUP") def get(a: T): BigInt = ???

  /** Whether nothing occurs. */
  @intrinsic("IS_EMPTY") def isEmpty: Boolean = ???

  /** Adds the counts. */
  @intrinsic("UNION") def ++(that: Bag[T]): Bag[T] = ???

  /** Takes the lesser of the counts. */
  @intrinsic("INTERSECTION") def &(that: Bag[T]): Bag[T] = ???

  /** Subtracts the counts, but not below zero. */
  @intrinsic("DIFFERENCE") def --(that: Bag[T]): Bag[T] = ???

  /** This bag with one more `a`. */
  def +(a: T): Bag[T] = this ++ Bag(a -> BigInt(1))
}

object Bag {

  /** The empty bag. */
  def empty[T]: Bag[T] = Bag[T]()
}
