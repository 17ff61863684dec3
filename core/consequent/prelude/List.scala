package stainless.collection

import consequent._
import stainless.annotation._
import stainless.lang._

/** An immutable, finite list. */
@intrinsic("List")
sealed abstract class List[T] {

  /** The number of elements. */
  @intrinsic("LENGTH") def length: BigInt = ???

  /** The number of elements. */
  @intrinsic("LENGTH") def size: BigInt = ???

  /** The set of the elements. */
  @intrinsic("CONTENT") def content: Set[T] = ???

  /** The set of the elements. */
  @intrinsic("CONTENT") def toSet: Set[T] = ???

  /** Whether `v` is an element. */
  @intrinsic("CONTAINS") def contains(v: T): Boolean = ???

  /** Whether there are no elements. */
  @intrinsic("IS_EMPTY") def isEmpty: Boolean = ???

  /** The first element. The list must not be empty. */
  @intrinsic("HEAD") def head: T = ???

  /** All but the first element. The list must not be empty. */
  @intrinsic("TAIL") def tail: List[T] = ???

  /** This list with `t` in front. */
  @intrinsic("CONS") def ::(t: T): List[T] = ???

  /** This list, then `that`. */
  @intrinsic("APPEND") def ++(that: List[T]): List[T] = ???

  /** The elements from last to first. */
  @intrinsic("REVERSE") def reverse: List[T] = ???

  /** Whether there is an element. */
  def nonEmpty: Boolean = !isEmpty

  /** This list with `t` at the end. */
  def :+(t: T): List[T] = this ++ List(t)

  /** The last element. The list must not be empty. */
  def last: T = {
    require(nonEmpty)
    reverse.head
  }

  /** All but the last element. The list must not be empty. */
  def init: List[T] = {
    require(nonEmpty)
    reverse.tail.reverse
  }

  /** The first element, if there is one. */
  def headOption: Option[T] = if (isEmpty) None[T]() else Some(head)

  /** The last element, if there is one. */
  def lastOption: Option[T] = if (isEmpty) None[T]() else Some(last)

  /** All but the first element, if there is one. */
  def tailOption: Option[List[T]] = if (isEmpty) None[List[T]]() else Some(tail)

  // By position. The solver knows more of `apply`, `updated`, `take` and `drop` than they promise.

  /** The element at `index`, which counts from 0 and must be in range. */
  def apply(index: BigInt): T = {
    require(0 <= index && index < size)
    if (index == 0) head else tail.apply(index - 1)
  }

  /** This list with `y` at the index `i`, which must be in range. */
  def updated(i: BigInt, y: T): List[T] = {
    require(0 <= i && i < size)
    if (i == 0) y :: tail else head :: tail.updated(i - 1, y)
  }.ensuring(res => res.size == size)

  /** The first `i` elements, or all if there are fewer. */
  def take(i: BigInt): List[T] = {
    if (isEmpty || i <= 0) Nil[T]() else head :: tail.take(i - 1)
  }.ensuring(res => res.size == (if (i <= 0) BigInt(0) else if (i < size) i else size))

  /** What is left after the first `i` elements. */
  def drop(i: BigInt): List[T] = {
    if (isEmpty || i <= 0) this else tail.drop(i - 1)
  }.ensuring { res =>
    res.size == (if (i <= 0) size else if (i < size) size - i else BigInt(0)) &&
    res.isSuffixOf(this)
  }

  /** The elements from the index `from` up to, but not including, `to`. */
  def slice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= size)
    drop(from).take(to - from)
  }

  /** The first `index` elements, and the rest. */
  def splitAtIndex(index: BigInt): (List[T], List[T]) = (take(index), drop(index))

  /** The two halves. The second has the middle element, if there is one. */
  def evenSplit: (List[T], List[T]) = splitAtIndex(size / 2)

  /** This list with `l` put in at `pos`, which counts from the end if it is negative. */
  def insertAt(pos: BigInt, l: List[T]): List[T] = {
    require(-pos <= size && pos <= size)
    val index = if (pos < 0) size + pos else pos
    take(index) ++ l ++ drop(index)
  }

  /** This list with `e` put in at `pos`, which counts from the end if it is negative. */
  def insertAt(pos: BigInt, e: T): List[T] = {
    require(-pos <= size && pos <= size)
    val index = if (pos < 0) size + pos else pos
    take(index) ++ (e :: drop(index))
  }

  /** This list with `l` written over it from `pos`, which counts from the end if it is negative. */
  def replaceAt(pos: BigInt, l: List[T]): List[T] = {
    require(-pos <= size && pos <= size)
    val index = if (pos < 0) size + pos else pos
    take(index) ++ l ++ drop(index + l.size)
  }

  /** This list with its first `s` elements moved to the end, going round as often as it takes. */
  def rotate(s: BigInt): List[T] =
    if (isEmpty) this else drop(s mod size) ++ take(s mod size)

  /** This list, with as many `e` at the end as it takes to have `s` elements. */
  def padTo(s: BigInt, e: T): List[T] = this ++ List.fill(s - size)(e)

  /** Consecutive pieces of `s` elements. The last may be shorter. */
  def chunks(s: BigInt): List[List[T]] = {
    require(s > 0)
    decreases(size)
    if (isEmpty) Nil[List[T]]() else take(s) :: drop(s).chunks(s)
  }

  /** The pairs of elements at equal indexes, as far as both lists go. */
  def zip[B](that: List[B]): List[(T, B)] = {
    if (isEmpty || that.isEmpty) Nil[(T, B)]() else (head, that.head) :: tail.zip(that.tail)
  }.ensuring(res => res.size == (if (size <= that.size) size else that.size))

  // By position, with `Int`

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def isize: Int = if (size < BigInt(Int.MaxValue)) size.toInt else Int.MaxValue

  /** `apply`, for an `Int`. */
  def iapply(index: Int): T = {
    require(0 <= index && index < isize)
    apply(BigInt(index))
  }

  /** `updated`, for an `Int`. */
  def iupdated(i: Int, y: T): List[T] = {
    require(0 <= i && i < isize)
    updated(BigInt(i), y)
  }

  /** `take`, for an `Int` that is not negative. */
  def itake(i: Int): List[T] = {
    require(0 <= i)
    take(BigInt(i))
  }

  /** `drop`, for an `Int` that is not negative. */
  def idrop(i: Int): List[T] = {
    require(0 <= i)
    drop(BigInt(i))
  }

  /** `slice`, for `Int`s. */
  def islice(from: Int, to: Int): List[T] = {
    require(0 <= from && from <= to && to <= isize)
    slice(BigInt(from), BigInt(to))
  }

  // By value

  /** The index of the first `elem`, or -1 if there is none. */
  def indexOf(elem: T): BigInt = {
    if (!contains(elem)) BigInt(-1) else if (head == elem) BigInt(0) else tail.indexOf(elem) + 1
  }.ensuring(res => -1 <= res && res < size && (res >= 0) == contains(elem))

  /** This list without any `e`. */
  def -(e: T): List[T] = {
    if (isEmpty) this else if (head == e) tail - e else head :: (tail - e)
  }.ensuring { res =>
    res.content == content - e && (if (contains(e)) res.size < size else res == this)
  }

  /** The elements that are not in `that`. */
  def --(that: List[T]): List[T] = {
    if (isEmpty) this else if (that.contains(head)) tail -- that else head :: (tail -- that)
  }.ensuring(res => res.size <= size && res.content == content -- that.content)

  /** The elements that are also in `that`. */
  def &(that: List[T]): List[T] = {
    if (isEmpty) this else if (that.contains(head)) head :: (tail & that) else tail & that
  }.ensuring(res => res.size <= size && res.content == (content & that.content))

  /** This list with `to` in the place of every `from`. */
  def replace(from: T, to: T): List[T] = {
    if (isEmpty) this else (if (head == from) to else head) :: tail.replace(from, to)
  }.ensuring { res =>
    res.size == size && res.content == (if (contains(from)) content - from + to else content)
  }

  /** The first occurrence of each element. */
  def unique: List[T] = {
    if (isEmpty) this else head :: (tail.unique - head)
  }.ensuring(res => res.size <= size && res.content == content)

  /** The stretches between the elements that are in `seps`. */
  def split(seps: List[T]): List[List[T]] = {
    if (isEmpty) List(this)
    else {
      val later = tail.split(seps)
      if (seps.contains(head)) Nil[T]() :: later else (head :: later.head) :: later.tail
    }
  }.ensuring(res => res.nonEmpty)

  /** The stretches between the occurrences of `e`. */
  def splitAt(e: T): List[List[T]] = split(List(e))

  // With functions

  /** The result of `f` for each element. */
  def map[R](f: T => R): List[R] = {
    if (isEmpty) Nil[R]() else f(head) :: tail.map(f)
  }.ensuring(res => res.size == size)

  /** The results of `f` for each element, one after the other. */
  def flatMap[R](f: T => List[R]): List[R] =
    if (isEmpty) Nil[R]() else f(head) ++ tail.flatMap(f)

  /** Applies `f` to each element. With a function literal, it is a loop, and may change state. */
  def foreach[R](f: T => R): Unit = this match {
    case Nil() => ()
    case Cons(h, t) => f(h); t.foreach(f)
  }

  /** Whether every element satisfies `p`. */
  def forall(p: T => Boolean): Boolean = isEmpty || (p(head) && tail.forall(p))

  /** Whether some element satisfies `p`. */
  def exists(p: T => Boolean): Boolean = nonEmpty && (p(head) || tail.exists(p))

  /** The elements that satisfy `p`. */
  def filter(p: T => Boolean): List[T] = {
    if (isEmpty) this else if (p(head)) head :: tail.filter(p) else tail.filter(p)
  }.ensuring(res => res.size <= size && res.content.subsetOf(content) && res.forall(p))

  /** The elements that do not satisfy `p`. */
  def filterNot(p: T => Boolean): List[T] = filter(x => !p(x))

  /** `filter`, as a guard in a `for` calls it. */
  def withFilter(p: T => Boolean): List[T] = filter(p)

  /** The elements that satisfy `p`, and the others. */
  def partition(p: T => Boolean): (List[T], List[T]) = {
    if (isEmpty) (this, this)
    else {
      val later = tail.partition(p)
      if (p(head)) (head :: later._1, later._2) else (later._1, head :: later._2)
    }
  }.ensuring { res =>
    res._1 == filter(p) &&
    res._2 == filterNot(p) &&
    res._1.size + res._2.size == size &&
    res._1.content ++ res._2.content == content
  }

  /** How many elements satisfy `p`. */
  def count(p: T => Boolean): BigInt = filter(p).size

  /** The first element that satisfies `p`, if there is one. */
  def find(p: T => Boolean): Option[T] = {
    if (isEmpty) None[T]() else if (p(head)) Some(head) else tail.find(p)
  }.ensuring { res =>
    res.isDefined == exists(p) && (res.isEmpty || (contains(res.get) && p(res.get)))
  }

  /** The index of the first element that satisfies `p`, or -1 if there is none. */
  def indexWhere(p: T => Boolean): BigInt = {
    if (!exists(p)) BigInt(-1) else if (p(head)) BigInt(0) else tail.indexWhere(p) + 1
  }.ensuring(res => -1 <= res && res < size && (res >= 0) == exists(p))

  /** The elements before the first that does not satisfy `p`. */
  def takeWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) head :: tail.takeWhile(p) else Nil[T]()
  }.ensuring(res => res.size <= size && res.content.subsetOf(content) && res.forall(p))

  /** The elements from the first that does not satisfy `p`. */
  def dropWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) tail.dropWhile(p) else this
  }.ensuring { res =>
    res.isSuffixOf(this) && (res.isEmpty || !p(res.head)) && takeWhile(p) ++ res == this
  }

  /** `f(…f(f(z, x1), x2)…, xn)`. */
  def foldLeft[R](z: R)(f: (R, T) => R): R = if (isEmpty) z else tail.foldLeft(f(z, head))(f)

  /** `f(x1, f(x2, …f(xn, z)…))`. */
  def foldRight[R](z: R)(f: (T, R) => R): R = if (isEmpty) z else f(head, tail.foldRight(z)(f))

  /** The `foldLeft` of each prefix, shortest first. */
  def scanLeft[R](z: R)(f: (R, T) => R): List[R] = {
    z :: (if (isEmpty) Nil[R]() else tail.scanLeft(f(z, head))(f))
  }.ensuring(res => res.size == size + 1)

  /** The `foldRight` of each suffix, longest first. */
  def scanRight[R](z: R)(f: (T, R) => R): List[R] = {
    if (isEmpty) List(z)
    else {
      val later = tail.scanRight(z)(f)
      f(head, later.head) :: later
    }
  }.ensuring(res => res.size == size + 1)

  /** The elements, in order, under their results of `f`. */
  def groupBy[R](f: T => R): Map[R, List[T]] =
    if (isEmpty) Map[R, List[T]]()
    else {
      val groups = tail.groupBy(f)
      groups.updated(f(head), head :: groups.getOrElse(f(head), Nil[T]()))
    }
}

/** The list that starts with `h` and goes on with `t`. */
@intrinsic("Cons")
case class Cons[T](h: T, t: List[T]) extends List[T]

/** The empty list. */
@intrinsic("Nil")
case class Nil[T]() extends List[T]

object List {

  /** The empty list. */
  def empty[T]: List[T] = Nil[T]()

  /** `n` times `x`; empty unless `n` is positive. */
  def fill[T](n: BigInt)(x: T): List[T] = {
    if (n <= 0) Nil[T]() else x :: fill(n - 1)(x)
  }.ensuring(res => if (n <= 0) res.isEmpty else res.size == n && res.content == Set(x))

  /** The same list: Scala's `List` is read as this one. */
  def fromScala[A](list: List[A]): List[A] = list

  /** The text that `f` gives for each element, with `mid` between them. */
  def mkString[A](l: List[A], mid: String, f: A => String): String =
    if (l.isEmpty) ""
    else if (l.tail.isEmpty) f(l.head)
    else f(l.head) + mid + mkString(l.tail, mid, f)

  /** `fill`, for an `Int`. */
  def ifill[T](n: Int)(x: T): List[T] = fill(BigInt(n))(x)

  /** The integers from `start` up to, but not including, `until`. */
  def range(start: BigInt, until: BigInt): List[BigInt] = {
    require(start <= until)
    decreases(until - start)
    if (start == until) Nil[BigInt]() else start :: range(start + 1, until)
  }.ensuring(res => res.size == until - start)
}

implicit class ListOfLists[T](lists: List[List[T]]) {

  /** The lists, one after the other. */
  def flatten: List[T] = ListOps.flatten(lists)
}

implicit class ListOfPairs[K, V](pairs: List[(K, V)]) {

  /** The map with these entries. Of those with one key, the last wins. */
  def toMap: Map[K, V] = Map.fromList(pairs)
}
