package stainless.collection

import scala.reflect.ClassTag
import stainless.lang._

/** An immutable array. It means the list of its elements. */
case class IArray[T](private val innerList: List[T]) {
  require(innerList.size <= Int.MaxValue)

  /** The elements. */
  def list: List[T] = innerList

  /** The number of elements. */
  def size: BigInt = list.size

  /** The number of elements. */
  def isize: Int = list.isize

  /** The element at `i`, which counts from 0 and must be in range. */
  def apply(i: BigInt): T = {
    require(0 <= i && i < size)
    list.apply(i)
  }

  /** The last element. There must be one. */
  def last: T = {
    require(size > 0)
    list.last
  }

  /** The elements from the index `from` up to, but not including, `until`. */
  def slice(from: BigInt, until: BigInt): IArray[T] = {
    require(0 <= from && from <= until && until <= size)
    IArray(list.slice(from, until))
  }

  /** This array, then `other`. Together they must fit an array. */
  def concat(other: IArray[T]): IArray[T] = {
    require(size + other.size <= Int.MaxValue)
    IArray(list ++ other.list)
  }

  /** This array with `x` at the end. There must be room for it. */
  def append(x: T): IArray[T] = {
    require(size < Int.MaxValue)
    IArray(list :+ x)
  }

  /** Whether `x` is an element. */
  def contains(x: T): Boolean = list.contains(x)

  /** Whether every element satisfies `p`. */
  def forall(p: T => Boolean): Boolean = list.forall(p)

  /** Whether some element satisfies `p`. */
  def exists(p: T => Boolean): Boolean = list.exists(p)

  /** The result of `f` for each element. */
  def map[B](f: T => B)(using tag: ClassTag[B]): IArray[B] = IArray(list.map(f))

  /** The elements that satisfy `p`. */
  def filter(p: T => Boolean): IArray[T] = IArray(list.filter(p))
}

object IArray {

  /** The array without elements. */
  def empty[T]()(using tag: ClassTag[T]): IArray[T] = IArray(Nil[T]())

  /** `n` times `x`. */
  def fill[T](n: BigInt)(x: T)(using tag: ClassTag[T]): IArray[T] = {
    require(0 <= n && n <= Int.MaxValue)
    IArray(List.fill(n)(x))
  }

  /** The integers from `from` up to, but not including, `until`. */
  def range(from: BigInt, until: BigInt): List[BigInt] = {
    require(0 <= from && from <= until && until <= Int.MaxValue)
    List.range(from, until)
  }

  /** The result of `f` for each index. */
  def tabulate[T](n: BigInt)(f: BigInt => T)(using tag: ClassTag[T]): IArray[T] = {
    require(0 <= n && n <= Int.MaxValue)
    IArray(range(0, n).map(f))
  }
}
