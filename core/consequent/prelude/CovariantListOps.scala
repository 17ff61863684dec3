package stainless.covcollection

import stainless.collection.{List => InvariantList}
import stainless.lang.{Map, None => InvariantNone, Option => InvariantOption}

/** Functions on lists of particular types. */
object ListOps {

  /** The lists, one after the other. */
  def flatten[T](ls: List[List[T]]): List[T] = if (ls.isEmpty) Nil else ls.head ++ flatten(ls.tail)

  /** Whether no element occurs twice. */
  def noDuplicate[T](l: List[T]): Boolean =
    l.isEmpty || (!l.tail.contains(l.head) && noDuplicate(l.tail))

  /** The sum of the elements. */
  def sum(l: List[BigInt]): BigInt = l.foldLeft(BigInt(0))((total, x) => total + x)

  /** The map with these entries. Of those with one key, the last wins. */
  def toMap[K, V](l: List[(K, V)]): Map[K, V] =
    if (l.isEmpty) Map[K, V]() else Map(l.head._1 -> l.head._2) ++ toMap(l.tail)

  /** Whether no element is greater than the next. */
  def isSorted(ls: List[BigInt]): Boolean =
    ls.isEmpty || ls.tail.isEmpty || (ls.head <= ls.tail.head && isSorted(ls.tail))

  /** The elements in ascending order. */
  def sorted(ls: List[BigInt]): List[BigInt] = {
    if (ls.isEmpty) ls else insertInOrder(ls.head, sorted(ls.tail))
  }.ensuring(res => isSorted(res) && res.content == ls.content)

  /** The sorted list with `x` in its place. */
  private def insertInOrder(x: BigInt, ls: List[BigInt]): List[BigInt] = {
    require(isSorted(ls))
    if (ls.isEmpty || x <= ls.head) x :: ls else ls.head :: insertInOrder(x, ls.tail)
  }.ensuring(res => isSorted(res) && res.content == ls.content + x)

  implicit class ListBigIntOps(l: List[BigInt]) {

    /** The sum of the elements. */
    def sum: BigInt = ListOps.sum(l)

    /** The elements in ascending order. */
    def sorted: List[BigInt] = ListOps.sorted(l)

    /** Whether no element is greater than the next. */
    def isSorted: Boolean = ListOps.isSorted(l)
  }

  implicit class FlattenableListOps[A](l: List[List[A]]) {

    /** The lists, one after the other. */
    def flatten: List[A] = ListOps.flatten(l)
  }

  implicit class ToMapOps[K, V](l: List[(K, V)]) {

    /** The map with these entries. Of those with one key, the last wins. */
    def toMap: Map[K, V] = ListOps.toMap(l)
  }
}

/** Conversions to the `List` of `stainless.collection` and the `Option` of `stainless.lang`. */
object InvariantConversion {

  implicit class ToInvariantList[A](l: List[A]) {

    /** The same elements. */
    def toInvariantList: InvariantList[A] =
      l.foldRight(InvariantList.empty[A])((x, rest) => x :: rest)
  }

  implicit class ToInvariantOption[A](o: Option[A]) {

    /** The same value, if there is one. */
    def toInvariantOption: InvariantOption[A] =
      if (o.isEmpty) InvariantNone[A]() else InvariantOption(o.get)
  }
}
