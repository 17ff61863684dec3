package stainless.covcollection

import stainless.lang.{None => _, Option => _, Some => _, _}

/** Lemmas about covariant lists. */
object ListSpecs {

  /** `++` is associative. */
  def appendAssoc[T](l1: List[T], l2: List[T], l3: List[T]): Boolean = {
    (l1.isEmpty || appendAssoc(l1.tail, l2, l3)) &&
    (l1 ++ l2) ++ l3 == l1 ++ (l2 ++ l3)
  }.holds

  /** `Nil` on the right changes nothing. */
  def rightUnitAppend[T](l1: List[T]): Boolean = {
    l1 ++ Nil == l1
  }.holds

  /** `Nil` on the left changes nothing. */
  def leftUnitAppend[T](l1: List[T]): Boolean = {
    Nil ++ l1 == l1
  }.holds

  /** `:+` appends one element. */
  def snocIsAppend[T](l: List[T], t: T): Boolean = {
    (l :+ t) == l ++ (t :: Nil)
  }.holds

  /** `:+` goes to the second of two lists. */
  def snocAfterAppend[T](l1: List[T], l2: List[T], t: T): Boolean = {
    appendAssoc(l1, l2, t :: Nil) &&
    ((l1 ++ l2) :+ t) == l1 ++ (l2 :+ t)
  }.holds

  /** `:+` gives the last element. */
  def snocLast[T](l: List[T], x: T): Boolean = {
    (l.isEmpty || snocLast(l.tail, x)) &&
    (l :+ x).last == x
  }.holds

  /** Reversing swaps the lists. */
  def reverseAppend[T](l1: List[T], l2: List[T]): Boolean = {
    (l1.isEmpty ||
      (reverseAppend(l1.tail, l2) && snocAfterAppend(l2.reverse, l1.tail.reverse, l1.head))) &&
    (l1 ++ l2).reverse == l2.reverse ++ l1.reverse
  }.holds

  /** Reversing brings the last element to the front. */
  def snocReverse[T](l: List[T], t: T): Boolean = {
    reverseAppend(l, t :: Nil) &&
    (l :+ t).reverse == t :: l.reverse
  }.holds

  /** Reversing twice changes nothing. */
  def reverseReverse[T](l: List[T]): Boolean = {
    (l.isEmpty || (reverseReverse(l.tail) && snocReverse(l.tail.reverse, l.head))) &&
    l.reverse.reverse == l
  }.holds

  /** The first element is the last of the reversed list. */
  def headReverseLast[T](l: List[T]): Boolean = {
    require(l.nonEmpty)
    snocLast(l.tail.reverse, l.head) &&
    l.head == l.reverse.last
  }.holds

  /** `++` unites the elements. */
  def appendContent[T](l1: List[T], l2: List[T]): Boolean = {
    l1.content ++ l2.content == (l1 ++ l2).content
  }.holds

  /** Whether no element occurs twice. */
  def noDuplicate[T](l: List[T]): Boolean = ListOps.noDuplicate(l)

  /** What holds of all elements holds of one. */
  def forallContained[T](l: List[T], p: T => Boolean, x: T): Unit = {
    require(l.forall(p) && l.contains(x))
    if (l.head != x) forallContained(l.tail, p, x)
  }.ensuring(_ => p(x))

  /** Each element of a subset is an element. */
  def subsetContains[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.content.subsetOf(l2.content))
    if (l1.nonEmpty) subsetContains(l1.tail, l2)
  }.ensuring(_ => l1.forall(x => l2.contains(x)))

  /** Elements that are all in a list are a subset. */
  def forallContainsSubset[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.forall(x => l2.contains(x)))
    if (l1.nonEmpty) forallContainsSubset(l1.tail, l2)
  }.ensuring(_ => l1.content.subsetOf(l2.content))

  /** A list contains its elements. */
  def subsetRefl[T](l: List[T]): Unit = {
    subsetContains(l, l)
  }.ensuring(_ => l.forall(x => l.contains(x)))

  /** Filtering keeps what holds of all elements. */
  def listFilterValidProp[A](l: List[A], p: A => Boolean, f: A => Boolean): Unit = {
    require(l.forall(p))
    if (l.nonEmpty) listFilterValidProp(l.tail, p, f)
  }.ensuring(_ => l.filter(f).forall(p))

  /** Appending keeps what holds of all elements. */
  def listAppendValidProp[A](l: List[A], as: List[A], p: A => Boolean): Unit = {
    require(l.forall(p) && as.forall(p))
    if (as.nonEmpty) listAppendValidProp(l, as.tail, p)
  }.ensuring(_ => (as ++ l).forall(p))
}
