package stainless.covcollection

import stainless.lang.Set

/** An immutable, finite list that is covariant, like Scala's. Members with `b` count in `BigInt`. */
sealed abstract class List[+T] {

  /** Whether there are no elements. */
  def isEmpty: Boolean =
    this match {
      case _ :: _ => false
      case _ => true
    }

  /** Whether there is an element. */
  def nonEmpty: Boolean = !isEmpty

  /** The first element. The list must not be empty. */
  def head: T = {
    require(nonEmpty)
    this.asInstanceOf[::[T]].first
  }

  /** All but the first element. The list must not be empty. */
  def tail: List[T] = {
    require(nonEmpty)
    this.asInstanceOf[::[T]].next
  }

  /** This list with `elem` in front. */
  def ::[TT >: T](elem: TT): List[TT] = new ::(elem, this)

  /** The number of elements. */
  def bsize: BigInt = {
    if (isEmpty) BigInt(0) else tail.bsize + 1
  }.ensuring(res => res >= 0 && (res == 0) == isEmpty)

  /** The number of elements. */
  def blength: BigInt = bsize

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def size: Int = List.capped(bsize)

  /** The number of elements, or `Int.MaxValue` if that is less. */
  def length: Int = size

  /** The set of the elements. */
  def content[TT >: T]: Set[TT] = if (isEmpty) Set[TT]() else tail.content[TT] + head

  /** The set of the elements. */
  def toSet[TT >: T]: Set[TT] = content[TT]

  /** Whether `v` is an element. */
  def contains[TT >: T](v: TT): Boolean = content[TT].contains(v)

  /** This list, then `that`. */
  def ++[TT >: T](that: List[TT]): List[TT] = {
    if (isEmpty) that else head :: (tail ++ that)
  }.ensuring { res =>
    res.bsize == bsize + that.bsize && res.content == content[TT] ++ that.content &&
    (that.nonEmpty || res == this)
  }

  /** This list with `t` at the end. */
  def :+[TT >: T](t: TT): List[TT] = this.++[TT](t :: Nil)

  /** The elements from last to first. */
  def reverse: List[T] = {
    if (isEmpty) this else tail.reverse :+ head
  }.ensuring(res => res.bsize == bsize && res.content == content)

  /** The last element. The list must not be empty. */
  def last: T = {
    require(nonEmpty)
    if (tail.isEmpty) head else tail.last
  }.ensuring(res => contains(res))

  /** All but the last element. The list must not be empty. */
  def init: List[T] = {
    require(nonEmpty)
    btake(bsize - 1)
  }

  /** The first element, if there is one. */
  def headOption: Option[T] = if (isEmpty) None else Some(head)

  /** The last element, if there is one. */
  def lastOption: Option[T] = if (isEmpty) None else Some(last)

  /** All but the first element, if there is one. */
  def tailOption: Option[List[T]] = if (isEmpty) None else Some(tail)

  /** The element at `index`, which counts from 0 and must be in range. */
  def bapply(index: BigInt): T = {
    require(0 <= index && index < bsize)
    if (index == 0) head else tail.bapply(index - 1)
  }

  /** `bapply`, for an `Int`. */
  def apply(index: Int): T = {
    require(0 <= index && index < size)
    bapply(BigInt(index))
  }

  /** This list with `y` at the index `i`, which must be in range. */
  def bupdated[TT >: T](i: BigInt, y: TT): List[TT] = {
    require(0 <= i && i < bsize)
    if (i == 0) y :: tail else head :: tail.bupdated(i - 1, y)
  }.ensuring(res => res.bsize == bsize)

  /** `bupdated`, for an `Int`. */
  def updated[TT >: T](i: Int, y: TT): List[TT] = {
    require(0 <= i && i < size)
    bupdated(BigInt(i), y)
  }

  /** The first `i` elements, or all if there are fewer. */
  def btake(i: BigInt): List[T] = {
    if (isEmpty || i <= 0) Nil else head :: tail.btake(i - 1)
  }.ensuring(res => res.bsize == i.max(0).min(bsize) && res.content.subsetOf(content))

  /** What is left after the first `i` elements. */
  def bdrop(i: BigInt): List[T] = {
    if (isEmpty || i <= 0) this else tail.bdrop(i - 1)
  }.ensuring(res => res.bsize == bsize - i.max(0).min(bsize) && res.content.subsetOf(content))

  /** The elements from the index `from` up to, but not including, `to`. */
  def bslice(from: BigInt, to: BigInt): List[T] = {
    require(0 <= from && from <= to && to <= bsize)
    bdrop(from).btake(to - from)
  }

  /** `btake`, for an `Int` that is not negative. */
  def take(i: Int): List[T] = {
    require(0 <= i)
    btake(BigInt(i))
  }

  /** `bdrop`, for an `Int` that is not negative. */
  def drop(i: Int): List[T] = {
    require(0 <= i)
    bdrop(BigInt(i))
  }

  /** `bslice`, for `Int`s. */
  def slice(from: Int, to: Int): List[T] = {
    require(0 <= from && from <= to && to <= size)
    bslice(BigInt(from), BigInt(to))
  }

  /** The first `index` elements, and the rest. */
  def bsplitAt(index: BigInt): (List[T], List[T]) = (btake(index), bdrop(index))

  /** The two halves. The second has the middle element, if there is one. */
  def evenSplit: (List[T], List[T]) = bsplitAt(bsize / 2)

  /** This list with its first `s` elements moved to the end, going round as often as it takes. */
  def brotate(s: BigInt): List[T] = if (isEmpty) this else bdrop(s mod bsize) ++ btake(s mod bsize)

  /** This list, with as many `e` at the end as it takes to have `s` elements. */
  def bpadTo[TT >: T](s: BigInt, e: TT): List[TT] = this ++ List.bfill(s - bsize)(e)

  /** The pairs of elements at equal indexes, as far as both lists go. */
  def zip[B](that: List[B]): List[(T, B)] = {
    if (isEmpty || that.isEmpty) Nil else (head, that.head) :: tail.zip(that.tail)
  }.ensuring(res => res.bsize == bsize.min(that.bsize))

  /** The index of the first `elem`, or -1 if there is none. */
  def bindexOf[TT >: T](elem: TT): BigInt = {
    if (!contains(elem)) BigInt(-1) else if (head == elem) BigInt(0) else tail.bindexOf(elem) + 1
  }.ensuring(res => -1 <= res && res < bsize && (res >= 0) == contains(elem))

  /** `bindexOf`, or `Int.MaxValue` if that is less. */
  def indexOf[TT >: T](elem: TT): Int = List.capped(bindexOf(elem))

  /** This list without any `e`. */
  def -[TT >: T](e: TT): List[TT] = this.--[TT](e :: Nil)

  /** The elements that are not in `that`. */
  def --[TT >: T](that: List[TT]): List[TT] = {
    if (isEmpty) Nil else if (that.contains(head)) tail -- that else head :: (tail -- that)
  }.ensuring(res => res.bsize <= bsize && res.content == content[TT] -- that.content)

  /** The elements that are also in `that`. */
  def &[TT >: T](that: List[TT]): List[TT] = {
    if (isEmpty) Nil else if (that.contains(head)) head :: (tail & that) else tail & that
  }.ensuring(res => res.bsize <= bsize && res.content == (content[TT] & that.content))

  /** This list with `to` in the place of every `from`. */
  def replace[TT >: T](from: TT, to: TT): List[TT] = map[TT](x => if (x == from) to else x)

  /** The first occurrence of each element. */
  def unique: List[T] = {
    if (isEmpty) this else head :: (tail.unique - head)
  }.ensuring(res => res.bsize <= bsize && res.content == content)

  /** The result of `f` for each element. */
  def map[R](f: T => R): List[R] = {
    if (isEmpty) Nil else f(head) :: tail.map(f)
  }.ensuring(res => res.bsize == bsize)

  /** The results of `f` for each element, one after the other. */
  def flatMap[R](f: T => List[R]): List[R] = if (isEmpty) Nil else f(head) ++ tail.flatMap(f)

  /** Whether every element satisfies `p`. */
  def forall(p: T => Boolean): Boolean = isEmpty || (p(head) && tail.forall(p))

  /** Whether some element satisfies `p`. */
  def exists(p: T => Boolean): Boolean = nonEmpty && (p(head) || tail.exists(p))

  /** The elements that satisfy `p`. */
  def filter(p: T => Boolean): List[T] = {
    if (isEmpty) this else if (p(head)) head :: tail.filter(p) else tail.filter(p)
  }.ensuring(res => res.bsize <= bsize && res.content.subsetOf(content) && res.forall(p))

  /** The elements that do not satisfy `p`. */
  def filterNot(p: T => Boolean): List[T] = filter(x => !p(x))

  /** `filter`, as a guard in a `for` calls it. */
  def withFilter(p: T => Boolean): List[T] = filter(p)

  /** The elements that satisfy `p`, and the others. */
  def partition(p: T => Boolean): (List[T], List[T]) = (filter(p), filterNot(p))

  /** How many elements satisfy `p`. */
  def bcount(p: T => Boolean): BigInt = filter(p).bsize

  /** `bcount`, or `Int.MaxValue` if that is less. */
  def count(p: T => Boolean): Int = filter(p).size

  /** The first element that satisfies `p`, if there is one. */
  def find(p: T => Boolean): Option[T] = {
    if (isEmpty) None else if (p(head)) Some(head) else tail.find(p)
  }.ensuring { res =>
    res.isDefined == exists(p) && (res.isEmpty || (contains(res.get) && p(res.get)))
  }

  /** The index of the first element that satisfies `p`, or -1 if there is none. */
  def bindexWhere(p: T => Boolean): BigInt = {
    if (!exists(p)) BigInt(-1) else if (p(head)) BigInt(0) else tail.bindexWhere(p) + 1
  }.ensuring(res => -1 <= res && res < bsize && (res >= 0) == exists(p))

  /** `bindexWhere`, or `Int.MaxValue` if that is less. */
  def indexWhere(p: T => Boolean): Int = List.capped(bindexWhere(p))

  /** The elements before the first that does not satisfy `p`. */
  def takeWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) head :: tail.takeWhile(p) else Nil
  }.ensuring(res => res.bsize <= bsize && res.content.subsetOf(content) && res.forall(p))

  /** The elements from the first that does not satisfy `p`. */
  def dropWhile(p: T => Boolean): List[T] = {
    if (nonEmpty && p(head)) tail.dropWhile(p) else this
  }.ensuring { res =>
    res.bsize <= bsize && res.content.subsetOf(content) && (res.isEmpty || !p(res.head))
  }

  /** `f(…f(f(z, x1), x2)…, xn)`. */
  def foldLeft[R](z: R)(f: (R, T) => R): R = if (isEmpty) z else tail.foldLeft(f(z, head))(f)

  /** `f(x1, f(x2, …f(xn, z)…))`. */
  def foldRight[R](z: R)(f: (T, R) => R): R = if (isEmpty) z else f(head, tail.foldRight(z)(f))

  /** The `foldLeft` of each prefix, shortest first. */
  def scanLeft[R](z: R)(f: (R, T) => R): List[R] = {
    if (isEmpty) z :: Nil else z :: tail.scanLeft(f(z, head))(f)
  }.ensuring(res => res.bsize == bsize + 1)

  /** The `foldRight` of each suffix, longest first. */
  def scanRight[R](z: R)(f: (T, R) => R): List[R] = {
    if (isEmpty) z :: Nil
    else {
      val later = tail.scanRight(z)(f)
      f(head, later.head) :: later
    }
  }.ensuring(res => res.bsize == bsize + 1)
}

/** The list that starts with `first` and goes on with `next`. */
final case class ::[+A](first: A, next: List[A]) extends List[A]

/** The empty list. */
case object Nil extends List[Nothing]

object List {

  /** The list of the arguments. */
  def apply[T](elems: T*): List[T] = elems.foldRight(empty[T])((x, rest) => x :: rest)

  /** The empty list. */
  def empty[T]: List[T] = Nil

  /** `n` times `x`; empty unless `n` is positive. */
  def bfill[T](n: BigInt)(x: T): List[T] = {
    if (n <= 0) Nil else x :: bfill(n - 1)(x)
  }.ensuring(res => if (n <= 0) res.isEmpty else res.bsize == n && res.content == Set(x))

  /** `bfill`, for an `Int`. */
  def fill[T](n: Int)(x: T): List[T] = bfill(BigInt(n))(x)

  /** The integers from `start` up to, but not including, `until`. */
  def brange(start: BigInt, until: BigInt): List[BigInt] = {
    require(start <= until)
    if (start == until) Nil else start :: brange(start + 1, until)
  }.ensuring(res => res.bsize == until - start)

  /** `brange`, for `Int`s whose difference is an `Int`. */
  def range(start: Int, until: Int): List[Int] = {
    require(start <= until && BigInt(until) - BigInt(start) <= Int.MaxValue)
    brange(BigInt(start), BigInt(until)).map(_.toInt)
  }

  /** The text that `f` gives for each element, with `mid` between them. */
  def mkString[A](l: List[A], mid: String, f: A => String): String =
    if (l.isEmpty) ""
    else if (l.tail.isEmpty) f(l.head)
    else f(l.head) + mid + mkString(l.tail, mid, f)

  /** A size or an index as an `Int`. */
  private def capped(n: BigInt): Int = n.min(Int.MaxValue).toInt
}
