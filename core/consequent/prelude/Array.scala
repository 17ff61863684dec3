package stainless.lang

import stainless.annotation._

/** Scala's array. Its indices are the `Int`s from 0 up to, but not including, its length. */
@intrinsic("Array")
sealed abstract class Array[T] {

  /** The element at index `i`, which must be in range. */
  @intrinsic("ELEMENT") def apply(i: Int): T = ???

  /** Puts `value` at index `i`, which must be in range. `a(i) = value` calls it. */
  @intrinsic("update") def update(i: Int, value: T): Unit = ???

  /** A copy with `value` at `index`, which must be in range. */
  @intrinsic("UPDATED") def updated(index: Int, value: T): Array[T] = ???

  /** The number of elements. */
  @intrinsic("ARRAY_LENGTH") def length: Int = ???

  /** The number of elements. */
  @intrinsic("ARRAY_LENGTH") def size: Int = ???

  /** A copy, with the same elements. */
  @intrinsic("clone") def clone(): Array[T] = ???

  /** Whether it has no elements. */
  def isEmpty: Boolean = length == 0

  /** Whether it has an element. */
  def nonEmpty: Boolean = length > 0

  /** The first element, which must exist. */
  def head: T = {
    require(length > 0)
    this(0)
  }

  /** The last element, which must exist. */
  def last: T = {
    require(length > 0)
    this(length - 1)
  }

  /** Whether every element satisfies `p`. */
  def forall(p: T => Boolean): Boolean = allFrom(0, p)

  /** Whether some element satisfies `p`. */
  def exists(p: T => Boolean): Boolean = someFrom(0, p)

  /** Whether some element equals `elem`. */
  def contains(elem: T): Boolean = someFrom(0, _ == elem)

  /** Whether both have equal elements in the same order, which `==` does not say of arrays. */
  def sameElements(that: Array[T]): Boolean = length == that.length && sameFrom(0, that)

  private def allFrom(i: Int, p: T => Boolean): Boolean = {
    require(0 <= i)
    i >= length || (p(this(i)) && allFrom(i + 1, p))
  }

  private def someFrom(i: Int, p: T => Boolean): Boolean = {
    require(0 <= i)
    i < length && (p(this(i)) || someFrom(i + 1, p))
  }

  private def sameFrom(i: Int, that: Array[T]): Boolean = {
    require(0 <= i && length == that.length)
    i >= length || (this(i) == that(i) && sameFrom(i + 1, that))
  }
}

object Array {

  /** The array without elements. */
  def empty[T]: Array[T] = Array[T]()

  /** An array of `n` elements, each the value of `elem`. `n` must not be negative. */
  @intrinsic("FILL") def fill[T](n: Int)(elem: => T): Array[T] = ???
}
