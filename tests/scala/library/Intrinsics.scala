package stainless

import stainless.collection.{Cons, List, Nil}
import stainless.lang.{Bag, Map, None, Option, Set, Some}

/** The bodies of the prelude's `@intrinsic` members, in terms of Scala's own collections. */
object Intrinsics {
  private def items[T](list: List[T]): Seq[T] = Seq.unfold(list) {
    case Cons(head, tail) => scala.Some((head, tail))
    case Nil() => scala.None
  }
  private def list[T](items: Seq[T]): List[T] = items.foldRight[List[T]](Nil())(Cons(_, _))
  private def cell[T](list: List[T]): Cons[T] = list match {
    case cons: Cons[T] => cons
    case Nil() => throw new NoSuchElementException("the list is empty")
  }

  def LENGTH[T](a: List[T]): BigInt = items(a).length
  def CONTENT[T](a: List[T]): Set[T] = new Set(items(a).toSet)
  def CONTAINS[T](a: List[T], x: T): Boolean = items(a).contains(x)
  def IS_EMPTY[T](a: List[T]): Boolean = a.isInstanceOf[Nil[?]]
  def HEAD[T](a: List[T]): T = cell(a).h
  def TAIL[T](a: List[T]): List[T] = cell(a).t
  def CONS[T](a: List[T], x: T): List[T] = Cons(x, a)
  def APPEND[T](a: List[T], b: List[T]): List[T] = items(a).foldRight(b)(Cons(_, _))
  def REVERSE[T](a: List[T]): List[T] = list(items(a).reverse)
  def IS_SUFFIX[T](a: List[T], b: List[T]): Boolean = items(b).endsWith(items(a))
  def COMMON_SUFFIX[T](a: List[T], b: List[T]): List[T] =
    list(items(a).reverse.zip(items(b).reverse).takeWhile(_ == _).map(_._1).reverse)
  def SUFFIXES[T](a: List[T]): Set[List[T]] = new Set(items(a).tails.map(list).toSet)

  def CONTAINS[T](a: Set[T], x: T): Boolean = a.entries(x)
  def IS_EMPTY[T](a: Set[T]): Boolean = a.entries.isEmpty
  def SIZE[T](a: Set[T]): BigInt = a.entries.size
  def SUBSET[T](a: Set[T], b: Set[T]): Boolean = a.entries.subsetOf(b.entries)
  def UNION[T](a: Set[T], b: Set[T]): Set[T] = new Set(a.entries | b.entries)
  def INTERSECTION[T](a: Set[T], b: Set[T]): Set[T] = new Set(a.entries & b.entries)
  def DIFFERENCE[T](a: Set[T], b: Set[T]): Set[T] = new Set(a.entries &~ b.entries)
  def FILTER[T](a: Set[T], p: T => Boolean): Set[T] = new Set(a.entries.filter(p))
  def HEADS[T](a: Set[List[T]]): Set[T] = new Set(a.entries.flatMap(items(_).headOption))
  def toList[T](a: Set[T]): List[T] = list(a.entries.toSeq)

  def LOOKUP[K, V](a: Map[K, V], key: K): V = a.entries(key)
  def CONTAINS[K, V](a: Map[K, V], key: K): Boolean = a.entries.contains(key)
  def IS_EMPTY[K, V](a: Map[K, V]): Boolean = a.entries.isEmpty
  def KEYS[K, V](a: Map[K, V]): Set[K] = new Set(a.entries.keySet)
  def UNION[K, V](a: Map[K, V], b: Map[K, V]): Map[K, V] = new Map(a.entries ++ b.entries)
  def DIFFERENCE[K, V](a: Map[K, V], b: Set[K]): Map[K, V] = new Map(a.entries -- b.entries)

  def LOOKUP[T](a: Bag[T], x: T): BigInt = a.entries.getOrElse(x, 0)
  def IS_EMPTY[T](a: Bag[T]): Boolean = a.entries.isEmpty
  def UNION[T](a: Bag[T], b: Bag[T]): Bag[T] =
    new Bag(a.entries ++ b.entries.transform((x, count) => count + a(x)))
  def INTERSECTION[T](a: Bag[T], b: Bag[T]): Bag[T] = positive(a, x => a(x).min(b(x)))
  def DIFFERENCE[T](a: Bag[T], b: Bag[T]): Bag[T] = positive(a, x => a(x) - b(x))
  private def positive[T](a: Bag[T], count: T => BigInt): Bag[T] =
    new Bag(a.entries.transform((x, _) => count(x)).filter(_._2 > 0))

  // The parents of the companions.
  trait Lists { def apply[T](elements: T*): List[T] = list(elements) }
  trait Sets { def apply[T](elements: T*): Set[T] = new Set(elements.toSet) }
  trait Maps { def apply[K, V](entries: (K, V)*): Map[K, V] = new Map(entries.toMap) }
  // The manual gives `Bag(…)` this precondition, though Stainless does not check it.
  trait Bags {
    def apply[T](counts: (T, BigInt)*): Bag[T] = {
      require(counts.forall(_._2 > 0))
      new Bag(counts.toMap)
    }
  }

  /** The library's own postconditions are proved, and would make long lists slow. */
  object Unchecked {
    implicit class Ensuring[A](result: A) { def ensuring(condition: A => Boolean): A = result }
  }
}

package collection {
  object :: {
    def unapply[T](list: List[T]): Option[(T, List[T])] =
      if (list.isEmpty) None() else Some((list.head, list.tail))
  }
}
