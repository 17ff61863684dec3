package stainless.lang

import stainless.annotation._
import stainless.collection._

/** A finite set. */
@intrinsic("Set")
sealed abstract class Set[T] {

  /** Whether `a` is an element. */
  @intrinsic("CONTAINS") def contains(a: T): Boolean = ???

  /** Whether there are no elements. */
  @intrinsic("IS_EMPTY") def isEmpty: Boolean = ???

  /** The number of elements. */
  @intrinsic("SIZE") def size: BigInt = ???

  /** Whether every element is in `b`. */
  @intrinsic("SUBSET") def subsetOf(b: Set[T]): Boolean = ???

  /** The union. */
  @intrinsic("UNION") def ++(a: Set[T]): Set[T] = ???

  /** The intersection. */
  @intrinsic("INTERSECTION") def &(a: Set[T]): Set[T] = ???

  /** The elements that are not in `a`. */
  @intrinsic("DIFFERENCE") def --(a: Set[T]): Set[T] = ???

  /** The elements that satisfy `p`. */
  @intrinsic("FILTER") def filter(p: T => Boolean): Set[T] = ???

  /** `filter`, as a guard in a `for` calls it. */
  @intrinsic("FILTER") def withFilter(p: T => Boolean): Set[T] = ???

  /** Whether there is an element. */
  def nonEmpty: Boolean = !isEmpty

  /** This set with `a`. */
  def +(a: T): Set[T] = this ++ Set(a)

  /** This set without `a`. */
  def -(a: T): Set[T] = this -- Set(a)

  /** Whether every element satisfies `p`. */
  def forall(p: T => Boolean): Boolean = subsetOf(filter(p))

  /** Whether some element satisfies `p`. */
  def exists(p: T => Boolean): Boolean = filter(p).nonEmpty

  /** Each element once, in an order that is left open. */
  def toList: List[T] = {
    ??? : List[T]
  }.ensuring(res => res.content == this && res.size == size && ListOps.noDuplicate(res))

  /** The results of `f` for the elements. */
  def map[B](f: T => B): Set[B] = toList.map(f).content

  /** The union of the results of `f` for the elements. */
  def flatMap[B](f: T => Set[B]): Set[B] = toList.flatMap(a => f(a).toList).content

  /** A lemma: `map(f)` holds `f(a)` for every element `a`. */
  def mapPost1[B](f: T => B)(a: T): Unit = {
    if (contains(a)) ListSpecs.mapContains(toList, f, a)
  }.ensuring(_ => !contains(a) || map(f).contains(f(a)))

  /** An element that `f` takes to `b`, which must be in `map(f)`. */
  def mapPost2[B](f: T => B)(b: B): T = {
    require(map(f).contains(b))
    ListSpecs.mapWitness(toList, f, b)
  }.ensuring(a => contains(a) && f(a) == b)

  /** A lemma: `flatMap(f)` holds `b` just if `f` gives it for some element. */
  def flatMapPost[B](f: T => Set[B])(b: B): Unit = {
    val asList = (a: T) => f(a).toList
    val givers = filter(a => f(a).contains(b))
    if (givers.nonEmpty) ListSpecs.flatMapContains(toList, asList, givers.toList.head)
    else if (flatMap(f).contains(b))
      check(givers.contains(ListSpecs.flatMapWitness(toList, asList, b)))
  }.ensuring(_ => flatMap(f).contains(b) == exists(a => f(a).contains(b)))

  /** A lemma: `filter(p)` holds the elements that satisfy `p`. */
  def filterPost(p: T => Boolean)(a: T): Unit = {
    ()
  }.ensuring(_ => filter(p).contains(a) == (contains(a) && p(a)))

  /** A lemma: `withFilter(p)` holds the elements that satisfy `p`. */
  def withFilterPost(p: T => Boolean)(a: T): Unit = filterPost(p)(a)

  /** A lemma: `toList` holds the elements. */
  def toListPost(a: T): Unit = {
    ()
  }.ensuring(_ => toList.contains(a) == contains(a))
}

object Set {

  /** The empty set. */
  def empty[T]: Set[T] = Set[T]()
}
