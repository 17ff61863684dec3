package stainless.collection

import stainless.lang._

/** Functions on lists of particular types. */
object ListOps {

  /** The lists, one after the other. */
  def flatten[T](ls: List[List[T]]): List[T] =
    if (ls.isEmpty) Nil[T]() else ls.head ++ flatten(ls.tail)

  /** Whether no element occurs twice. */
  def noDuplicate[T](l: List[T]): Boolean =
    l.isEmpty || (!l.tail.contains(l.head) && noDuplicate(l.tail))

  /** The sum of the elements. */
  def sum(l: List[BigInt]): BigInt = l.foldLeft(BigInt(0))((total, x) => total + x)

  /** Whether no element is greater than the next. */
  def isSorted(ls: List[BigInt]): Boolean =
    ls.isEmpty || ls.tail.isEmpty || (ls.head <= ls.tail.head && isSorted(ls.tail))

  /** The elements in ascending order. */
  def sorted(ls: List[BigInt]): List[BigInt] = {
    if (ls.isEmpty) ls else insertInOrder(ls.head, sorted(ls.tail))
  }.ensuring(res => isSorted(res) && res.size == ls.size && res.content == ls.content)

  private def insertInOrder(x: BigInt, ls: List[BigInt]): List[BigInt] = {
    require(isSorted(ls))
    if (ls.isEmpty || x <= ls.head) x :: ls else ls.head :: insertInOrder(x, ls.tail)
  }.ensuring(res => isSorted(res) && res.size == ls.size + 1 && res.content == ls.content + x)

  implicit class ListBigIntOps(l: List[BigInt]) {

    /** The sum of the elements. */
    def sum: BigInt = ListOps.sum(l)

    /** The elements in ascending order. */
    def sorted: List[BigInt] = ListOps.sorted(l)

    /** Whether no element is greater than the next. */
    def isSorted: Boolean = ListOps.isSorted(l)
  }
}
