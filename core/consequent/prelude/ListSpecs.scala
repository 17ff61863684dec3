package stainless.collection

import consequent._
import stainless.annotation._
import stainless.lang._
import stainless.proof._

/** Lemmas about lists. Calling one makes its statement known for those arguments. */
object ListSpecs {

  // Appending and reversing

  /** `++` is associative. */
  def appendAssoc[T](l1: List[T], l2: List[T], l3: List[T]): Boolean = {
    (l1 ++ l2) ++ l3 == l1 ++ (l2 ++ l3)
  }.holds

  /** The empty list adds nothing at the end. */
  def rightUnitAppend[T](l1: List[T]): Boolean = {
    l1 ++ Nil[T]() == l1
  }.holds

  /** The empty list adds nothing in front. */
  def leftUnitAppend[T](l1: List[T]): Boolean = {
    Nil[T]() ++ l1 == l1
  }.holds

  /** `:+` appends a list of one element. */
  def snocIsAppend[T](l: List[T], t: T): Boolean = {
    (l :+ t) == l ++ List(t)
  }.holds

  /** `:+` acts on the second of two appended lists. */
  def snocAfterAppend[T](l1: List[T], l2: List[T], t: T): Boolean = {
    ((l1 ++ l2) :+ t) == l1 ++ (l2 :+ t)
  }.holds

  /** `:+` gives a list its last element. */
  def snocLast[T](l: List[T], x: T): Boolean = {
    (l :+ x).last == x
  }.holds

  /** `reverse` turns `:+` into `::`. */
  def snocReverse[T](l: List[T], t: T): Boolean = {
    (l :+ t).reverse == t :: l.reverse
  }.holds

  /** `reverse` undoes itself. */
  def reverseReverse[T](l: List[T]): Boolean = {
    l.reverse.reverse == l
  }.holds

  /** `reverse` swaps appended lists. */
  def reverseAppend[T](l1: List[T], l2: List[T]): Boolean = {
    (l1 ++ l2).reverse == l2.reverse ++ l1.reverse
  }.holds

  /** `reverse` makes the first element the last. */
  def headReverseLast[T](l: List[T]): Boolean = {
    require(l.nonEmpty)
    l.reverse.last == l.head
  }.holds

  /** `++` unites contents. */
  def appendContent[A](l1: List[A], l2: List[A]): Boolean = {
    (l1 ++ l2).content == l1.content ++ l2.content
  }.holds

  /** Appended lists hold what either does. */
  @opaque
  def appendContains[T](l1: List[T], l2: List[T], b: T): Unit = {
    ()
  }.ensuring(_ => (l1 ++ l2).contains(b) == (l1.contains(b) || l2.contains(b)))

  // Indexes

  /** The elements of `h :: t`. */
  def consIndex[T](h: T, t: List[T], i: BigInt): Boolean = {
    require(0 <= i && i <= t.size)
    (h :: t).apply(i) == (if (i == 0) h else t(i - 1))
  }.holds

  /** The elements of `l1 ++ l2`. */
  def appendIndex[T](l1: List[T], l2: List[T], i: BigInt): Boolean = {
    require(0 <= i && i < l1.size + l2.size)
    indexInAppend(l1, l2, i)
    (l1 ++ l2).apply(i) == (if (i < l1.size) l1(i) else l2(i - l1.size))
  }.holds

  /** The elements of `l :+ t`. */
  def snocIndex[T](l: List[T], t: T, i: BigInt): Boolean = {
    require(0 <= i && i <= l.size)
    indexInAppend(l, List(t), i)
    (l :+ t).apply(i) == (if (i < l.size) l(i) else t)
  }.holds

  /** `snocIndex`, for an `Int`. */
  def isnocIndex[T](l: List[T], t: T, i: Int): Boolean = {
    require(l.isize < Int.MaxValue && 0 <= i && i <= l.isize)
    indexInAppend(l, List(t), BigInt(i))
    (l :+ t).iapply(i) == (if (i < l.isize) l.iapply(i) else t)
  }.holds

  /** The elements of `l.reverse`. */
  def reverseIndex[T](l: List[T], i: BigInt): Boolean = {
    require(0 <= i && i < l.size)
    indexInReverse(l, i)
    l.reverse.apply(i) == l(l.size - 1 - i)
  }.holds

  /** `updated` acts on one of two appended lists. */
  def appendUpdate[T](l1: List[T], l2: List[T], i: BigInt, y: T): Boolean = {
    require(0 <= i && i < l1.size + l2.size)
    updateOfAppend(l1, l2, i, y)
    (l1 ++ l2).updated(i, y) ==
      (if (i < l1.size) l1.updated(i, y) ++ l2 else l1 ++ l2.updated(i - l1.size, y))
  }.holds

  /** `take` and `drop` cut one of two appended lists. */
  def appendTakeDrop[T](l1: List[T], l2: List[T], n: BigInt): Boolean = {
    takeOfAppend(l1, l2, n)
    dropOfAppend(l1, l2, n)
    (l1 ++ l2).take(n) == (if (n < l1.size) l1.take(n) else l1 ++ l2.take(n - l1.size)) &&
    (l1 ++ l2).drop(n) == (if (n < l1.size) l1.drop(n) ++ l2 else l2.drop(n - l1.size))
  }.holds

  /** `insertAt` acts on one of two appended lists. */
  def appendInsert[T](l1: List[T], l2: List[T], i: BigInt, y: T): Boolean = {
    require(0 <= i && i <= l1.size + l2.size)
    takeOfAppend(l1, l2, i)
    dropOfAppend(l1, l2, i)
    check((l1 ++ l2).insertAt(i, y) == (l1 ++ l2).take(i) ++ (y :: (l1 ++ l2).drop(i)))
    (l1 ++ l2).insertAt(i, y) ==
      (if (i < l1.size) l1.insertAt(i, y) ++ l2 else l1 ++ l2.insertAt(i - l1.size, y))
  }.holds

  /** The induction behind `appendIndex`, apart so that callers need not unfold it. */
  @opaque
  private def indexInAppend[T](l1: List[T], l2: List[T], i: BigInt): Unit = {
    require(0 <= i && i < l1.size + l2.size)
    if (l1.nonEmpty && i > 0) indexInAppend(l1.tail, l2, i - 1)
  }.ensuring(_ => (l1 ++ l2).apply(i) == (if (i < l1.size) l1(i) else l2(i - l1.size)))

  /** The induction behind `reverseIndex`. */
  @opaque
  private def indexInReverse[T](l: List[T], i: BigInt): Unit = {
    require(0 <= i && i < l.size)
    if (i < l.tail.size) indexInReverse(l.tail, i)
    indexInAppend(l.tail.reverse, List(l.head), i)
  }.ensuring(_ => l.reverse.apply(i) == l(l.size - 1 - i))

  /** The induction behind the first half of `appendTakeDrop`. */
  @opaque
  private def takeOfAppend[T](l1: List[T], l2: List[T], n: BigInt): Unit = {
    if (l1.nonEmpty && n > 0) {
      check((l1 ++ l2).take(n) == l1.head :: (l1.tail ++ l2).take(n - 1))
      check(l1.take(n) == l1.head :: l1.tail.take(n - 1))
      takeOfAppend(l1.tail, l2, n - 1)
    }
  }.ensuring(_ => (l1 ++ l2).take(n) == (if (n < l1.size) l1.take(n) else l1 ++ l2.take(n - l1.size)))

  /** The induction behind the second half of `appendTakeDrop`. */
  @opaque
  private def dropOfAppend[T](l1: List[T], l2: List[T], n: BigInt): Unit = {
    if (l1.nonEmpty && n > 0) {
      check((l1 ++ l2).drop(n) == (l1.tail ++ l2).drop(n - 1))
      check(l1.drop(n) == l1.tail.drop(n - 1))
      dropOfAppend(l1.tail, l2, n - 1)
    }
  }.ensuring(_ => (l1 ++ l2).drop(n) == (if (n < l1.size) l1.drop(n) ++ l2 else l2.drop(n - l1.size)))

  /** The induction behind `appendUpdate`. */
  @opaque
  private def updateOfAppend[T](l1: List[T], l2: List[T], i: BigInt, y: T): Unit = {
    require(0 <= i && i < l1.size + l2.size)
    if (l1.nonEmpty) {
      updatedStep(l1, l1.head, l1.tail, if (i < l1.size) i else BigInt(0), y)
      updatedStep(l1 ++ l2, l1.head, l1.tail ++ l2, i, y)
      if (i > 0) updateOfAppend(l1.tail, l2, i - 1, y)
    }
  }.ensuring { _ =>
    (l1 ++ l2).updated(i, y) ==
      (if (i < l1.size) l1.updated(i, y) ++ l2 else l1 ++ l2.updated(i - l1.size, y))
  }

  /** One unfolding of `updated`. */
  @opaque
  private def updatedStep[T](l: List[T], h: T, t: List[T], i: BigInt, y: T): Unit = {
    require(l == h :: t && 0 <= i && i < l.size)
    ()
  }.ensuring(_ => l.updated(i, y) == (if (i == 0) y :: t else h :: t.updated(i - 1, y)))

  // Folds and maps

  /** `foldRight` starts with the last element. */
  def snocFoldRight[A, B](xs: List[A], y: A, z: B, f: (A, B) => B): Boolean = {
    ((xs :+ y).foldRight(z)(f) == xs.foldRight(f(y, z))(f)) because
      (xs.isEmpty || snocFoldRight(xs.tail, y, z, f))
  }.holds

  /** `foldLeft` is `foldRight` on the reverse. */
  def folds[A, B](xs: List[A], z: B, f: (B, A) => B): Boolean = {
    val flipped = (x: A, later: B) => f(later, x)
    (xs.foldLeft(z)(f) == xs.reverse.foldRight(z)(flipped)) because {
      xs.isEmpty ||
      (folds(xs.tail, f(z, xs.head), f) && snocFoldRight(xs.tail.reverse, xs.head, z, flipped))
    }
  }.holds

  /** `scanLeft` ends in `foldLeft`. */
  def scanVsFoldLeft[A, B](l: List[A], z: B, f: (B, A) => B): Boolean = {
    (l.scanLeft(z)(f).last == l.foldLeft(z)(f)) because
      (l.isEmpty || scanVsFoldLeft(l.tail, f(z, l.head), f))
  }.holds

  /** `scanRight` starts with `foldRight`. */
  def scanVsFoldRight[A, B](l: List[A], z: B, f: (A, B) => B): Boolean = {
    (l.scanRight(z)(f).head == l.foldRight(z)(f)) because
      (l.isEmpty || scanVsFoldRight(l.tail, z, f))
  }.holds

  /** `map` distributes over `++`. */
  @opaque
  def mapAppend[A, B](l1: List[A], l2: List[A], f: A => B): Unit = {
    if (l1.nonEmpty) mapAppend(l1.tail, l2, f)
  }.ensuring(_ => (l1 ++ l2).map(f) == l1.map(f) ++ l2.map(f))

  /** `map` holds the result for each element. */
  @opaque
  def mapContains[A, B](l: List[A], f: A => B, a: A): Unit = {
    require(l.contains(a))
    if (l.head != a) mapContains(l.tail, f, a)
  }.ensuring(_ => l.map(f).contains(f(a)))

  /** An element that `f` takes to `b`. */
  def mapWitness[A, B](l: List[A], f: A => B, b: B): A = {
    require(l.map(f).contains(b))
    if (f(l.head) == b) l.head else mapWitness(l.tail, f, b)
  }.ensuring(a => l.contains(a) && f(a) == b)

  /** `flatMap` holds what `f` gives for an element. */
  @opaque
  def flatMapContains[A, B](l: List[A], f: A => List[B], a: A): Unit = {
    require(l.contains(a))
    if (l.head != a) flatMapContains(l.tail, f, a)
  }.ensuring(_ => f(a).content.subsetOf(l.flatMap(f).content))

  /** An element for which `f` gives `b`, among others. */
  def flatMapWitness[A, B](l: List[A], f: A => List[B], b: B): A = {
    require(l.flatMap(f).contains(b))
    if (f(l.head).contains(b)) l.head else flatMapWitness(l.tail, f, b)
  }.ensuring(a => l.contains(a) && f(a).contains(b))

  /** `flatten` has the elements of all the lists. */
  def flattenPreservesContent[T](ls: List[List[T]]): Boolean = {
    (ListOps.flatten(ls).content == ls.foldRight(Set[T]())((l, rest) => l.content ++ rest)) because
      (ls.isEmpty || flattenPreservesContent(ls.tail))
  }.holds

  /** A key that is filtered out is not among the keys. */
  @opaque
  def filterMapNotIn[A, B](l: List[(A, B)], a: A): Unit = {
    if (l.nonEmpty) filterMapNotIn(l.tail, a)
  }.ensuring(_ => !l.filter(_._1 != a).map(_._1).contains(a))

  /** `filter` distributes over `++`. */
  @opaque
  def filterAppend[T](l1: List[T], l2: List[T], p: T => Boolean): Unit = {
    if (l1.nonEmpty) {
      filterAppend(l1.tail, l2, p)
      filterStep(l1, l1.head, l1.tail, p)
      filterStep(l1 ++ l2, l1.head, l1.tail ++ l2, p)
    }
  }.ensuring(_ => (l1 ++ l2).filter(p) == l1.filter(p) ++ l2.filter(p))

  /** One unfolding of `filter`. */
  @opaque
  private def filterStep[T](l: List[T], h: T, t: List[T], p: T => Boolean): Unit = {
    require(l == h :: t)
    ()
  }.ensuring(_ => l.filter(p) == (if (p(h)) h :: t.filter(p) else t.filter(p)))

  // All and some

  /** What holds of all elements holds of `x`. */
  @opaque
  def forallContained[T](l: List[T], p: T => Boolean, x: T): Unit = {
    require(l.forall(p) && l.contains(x))
    if (l.head != x) forallContained(l.tail, p, x)
  }.ensuring(_ => p(x))

  /** What holds of all elements holds of that at `i`. */
  def applyForAll[T](l: List[T], i: BigInt, p: T => Boolean): Boolean = {
    require(0 <= i && i < l.size && l.forall(p))
    (p(l(i))) because (i == 0 || applyForAll(l.tail, i - 1, p))
  }.holds

  /** What holds of the element `e` holds of some. */
  @opaque
  def containsThenExists[T](l: List[T], e: T, p: T => Boolean): Unit = {
    require(l.contains(e) && p(e))
    if (l.head != e) containsThenExists(l.tail, e, p)
  }.ensuring(_ => l.exists(p))

  /** The first element that satisfies `p`. */
  def existsGetWitness[T](l: List[T], p: T => Boolean): T = {
    require(l.exists(p))
    l.find(p).get
  }.ensuring(res => l.contains(res) && p(res))

  /** What does not hold of all elements fails of some. */
  @opaque
  def notForallThenExistsNot[T](l: List[T], p: T => Boolean): Unit = {
    require(!l.forall(p))
    if (p(l.head)) notForallThenExistsNot(l.tail, p)
  }.ensuring(_ => l.exists(e => !p(e)))

  /** What holds of all elements fails of none. */
  @opaque
  def forallThenNotExistsNot[T](l: List[T], p: T => Boolean): Unit = {
    require(l.forall(p))
    if (l.nonEmpty) forallThenNotExistsNot(l.tail, p)
  }.ensuring(_ => !l.exists(e => !p(e)))

  /** `forall` distributes over `++`. */
  @opaque
  def appendForall[T](l1: List[T], l2: List[T], p: T => Boolean): Unit = {
    if (l1.nonEmpty) appendForall(l1.tail, l2, p)
  }.ensuring(_ => (l1 ++ l2).forall(p) == (l1.forall(p) && l2.forall(p)))

  /** `exists` distributes over `++`. */
  @opaque
  def appendExists[T](l1: List[T], l2: List[T], p: T => Boolean): Unit = {
    if (l1.nonEmpty) appendExists(l1.tail, l2, p)
  }.ensuring(_ => (l1 ++ l2).exists(p) == (l1.exists(p) || l2.exists(p)))

  /** What holds of all elements holds of any list made of them. */
  @opaque
  def contentSubsetPreservesForall[T](l1: List[T], l2: List[T], p: T => Boolean): Unit = {
    require(l1.forall(p) && l2.content.subsetOf(l1.content))
    if (l2.nonEmpty) {
      forallContained(l1, p, l2.head)
      contentSubsetPreservesForall(l1, l2.tail, p)
    }
  }.ensuring(_ => l2.forall(p))

  /** `filter` keeps what holds of all elements. */
  @opaque
  def listFilterValidProp[A](l: List[A], p: A => Boolean, f: A => Boolean): Unit = {
    require(l.forall(p))
    contentSubsetPreservesForall(l, l.filter(f), p)
  }.ensuring(_ => l.filter(f).forall(p))

  /** `++` keeps what holds of all elements. */
  @opaque
  def listAppendValidProp[A](l: List[A], as: List[A], p: A => Boolean): Unit = {
    require(l.forall(p) && as.forall(p))
    appendForall(as, l, p)
  }.ensuring(_ => (as ++ l).forall(p))

  /** `-` keeps what holds of all elements. */
  @opaque
  def removePreservesForall[T](l: List[T], e: T, p: T => Boolean): Unit = {
    require(l.forall(p))
    contentSubsetPreservesForall(l, l - e, p)
  }.ensuring(_ => (l - e).forall(p))

  /** What holds of all results of `f` holds of all of `map(f)`. */
  @opaque
  def mapPred[A, B](l: List[A], f: A => B, p: B => Boolean): Unit = {
    require(l.forall(a => p(f(a))))
    if (l.nonEmpty) mapPred(l.tail, f, p)
  }.ensuring(_ => l.map(f).forall(p))

  /** Inclusion of contents, as a `forall`. */
  @opaque
  def subsetContains[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.content.subsetOf(l2.content))
    if (l1.nonEmpty) subsetContains(l1.tail, l2)
  }.ensuring(_ => l1.forall(l2.contains))

  /** A `forall` of `contains`, as inclusion of contents. */
  @opaque
  def forallContainsSubset[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.forall(l2.contains))
    if (l1.nonEmpty) forallContainsSubset(l1.tail, l2)
  }.ensuring(_ => l1.content.subsetOf(l2.content))

  /** A list that holds all of `l1` holds its element `x`. */
  @opaque
  def subsetContained[T](l1: List[T], l2: List[T], x: T): Unit = {
    require(l1.forall(l2.contains) && l1.contains(x))
    forallContainsSubset(l1, l2)
  }.ensuring(_ => l2.contains(x))

  /** A list holds all its elements. */
  @opaque
  def subsetRefl[T](l: List[T]): Unit = {
    subsetContains(l, l)
  }.ensuring(_ => l.forall(l.contains))

  /** A list holds what its tail does. */
  @opaque
  def containedTail[T](l1: List[T], l2: List[T]): Unit = {
    require(l2.nonEmpty && l1.forall(l2.tail.contains))
    if (l1.nonEmpty) containedTail(l1.tail, l2)
  }.ensuring(_ => l1.forall(l2.contains))

  /** If `l` lacks the head of `refL`, the tail is enough to hold `l`. */
  @opaque
  def forallContainsDropHead[T](l: List[T], refL: List[T], refHd: T): Unit = {
    require(refL.nonEmpty && refL.head == refHd)
    require(l.forall(e => refL.contains(e)) && !l.contains(refHd))
    if (l.nonEmpty) forallContainsDropHead(l.tail, refL, refHd)
  }.ensuring(_ => l.forall(e => refL.tail.contains(e)))

  // Duplicates

  /** Whether no element occurs twice. */
  def noDuplicate[T](l: List[T]): Boolean = ListOps.noDuplicate(l)

  /** Removing an element shortens a list. */
  @opaque
  def removeContainedDecreasesSize[T](l: List[T], e: T): Unit = {
    require(l.contains(e))
    ()
  }.ensuring(_ => (l - e).size < l.size)

  /** Removing what is not there changes nothing. */
  @opaque
  def removeNotContainedIdentity[T](l: List[T], e: T): Unit = {
    require(!l.contains(e))
    ()
  }.ensuring(_ => l - e == l)

  /** Removing a head that occurs once leaves the tail. */
  @opaque
  def noDuplicateRemoveHeadTail[T](l: List[T], e: T): Unit = {
    require(noDuplicate(l) && l.nonEmpty && l.head == e)
    ()
  }.ensuring(_ => l - e == l.tail)

  /** Removing makes no duplicates. */
  @opaque
  def removePreservesNoDuplicate[T](l: List[T], e: T): Unit = {
    require(noDuplicate(l))
    if (l.nonEmpty) removePreservesNoDuplicate(l.tail, e)
  }.ensuring(_ => noDuplicate(l - e))

  /** Without duplicates, removing an element takes one off the size. */
  @opaque
  def removeNoDuplicateDecreasesSizeByOne[T](l: List[T], e: T): Unit = {
    require(noDuplicate(l) && l.contains(e))
    if (l.head != e) removeNoDuplicateDecreasesSizeByOne(l.tail, e)
  }.ensuring(_ => (l - e).size == l.size - 1)

  /** A list without duplicates is no longer than one that holds all its elements. */
  @opaque
  def noDuplicateSubsetSizeBound[T](l: List[T], lIn: List[T]): Unit = {
    require(lIn.forall(e => l.contains(e)) && ListOps.noDuplicate(lIn))
    forallContainsSubset(lIn, l)
    noDuplicateContentSize(lIn)
  }.ensuring(_ => lIn.size <= l.size)

  /** Without duplicates, a list is as large as its content. */
  @opaque
  private def noDuplicateContentSize[T](l: List[T]): Unit = {
    require(noDuplicate(l))
    if (l.nonEmpty) noDuplicateContentSize(l.tail)
  }.ensuring(_ => l.content.size == l.size)

  // Prefixes and subsequences

  /** Whether `l` starts with `prefix`. */
  def isPrefix[T](prefix: List[T], l: List[T]): Boolean = {
    prefix.isEmpty || (l.nonEmpty && prefix.head == l.head && isPrefix(prefix.tail, l.tail))
  }.ensuring(res => !res || prefix.size <= l.size)

  /** `isPrefix`, under its other name. */
  def consecutiveSubseqAtHead[T](l1: List[T], lTot: List[T]): Boolean = isPrefix(l1, lTot)

  /** Whether `l1` occurs in `lTot` in one piece. */
  def consecutiveSubseq[T](l1: List[T], lTot: List[T]): Boolean =
    isPrefix(l1, lTot) || (lTot.nonEmpty && consecutiveSubseq(l1, lTot.tail))

  /** Whether `l` ends with `suffix`. */
  def isSuffix[T](suffix: List[T], l: List[T]): Boolean = suffix.isSuffixOf(l)

  /** What follows the prefix `p` in `l`. */
  def getSuffix[T](l: List[T], p: List[T]): List[T] = {
    require(isPrefix(p, l))
    if (p.isEmpty) l else getSuffix(l.tail, p.tail)
  }.ensuring(res => p ++ res == l)

  /** Whether `l1` is what is left of `l2` after some of its elements are taken out. */
  def subseq[T](l1: List[T], l2: List[T]): Boolean = {
    decreases(l2.size)
    l1.isEmpty ||
    (l2.nonEmpty && (subseq(l1, l2.tail) || (l1.head == l2.head && subseq(l1.tail, l2.tail))))
  }.ensuring(res => !res || (l1.size <= l2.size && l1.content.subsetOf(l2.content)))

  /** A list is a subsequence of itself. */
  @opaque
  def subseqRefl[T](l: List[T]): Unit = {
    if (l.nonEmpty) subseqRefl(l.tail)
  }.ensuring(_ => subseq(l, l))

  /** A list is a subsequence of one with an element more in front. */
  @opaque
  def subseqOfCons[T](l: List[T], elmt: T): Unit = {
    subseqRefl(l)
  }.ensuring(_ => subseq(l, elmt :: l))

  /** The tail of a subsequence is one too. */
  @opaque
  def subseqTail[T](l1: List[T], l2: List[T]): Unit = {
    require(l1.nonEmpty && subseq(l1, l2))
    if (subseq(l1, l2.tail)) subseqTail(l1, l2.tail)
  }.ensuring(_ => subseq(l1.tail, l2))

  /** A list holds what its subsequence does. */
  @opaque
  def subseqContains[T](l1: List[T], l2: List[T], t: T): Unit = {
    require(subseq(l1, l2) && l1.contains(t))
    ()
  }.ensuring(_ => l2.contains(t))

  /** A subsequence lacks what the list does. */
  @opaque
  def subseqNotContains[T](l1: List[T], l2: List[T], t: T): Unit = {
    require(subseq(l1, l2) && !l2.contains(t))
    ()
  }.ensuring(_ => !l1.contains(t))

  /** A subsequence of a subsequence is one too. */
  @opaque
  def subseqTransitive[T](l1: List[T], l2: List[T], l3: List[T]): Unit = {
    require(subseq(l1, l2) && subseq(l2, l3))
    decreases(l3.size)
    if (l1.nonEmpty) {
      if (subseq(l2, l3.tail)) subseqTransitive(l1, l2, l3.tail)
      else subseqTransitive(if (subseq(l1, l2.tail)) l1 else l1.tail, l2.tail, l3.tail)
    }
  }.ensuring(_ => subseq(l1, l3))

  /** A subsequence has no more duplicates than the list. */
  @opaque
  def noDuplicateSubseq[T](l1: List[T], l2: List[T]): Unit = {
    require(subseq(l1, l2) && noDuplicate(l2))
    decreases(l2.size)
    if (l1.nonEmpty) noDuplicateSubseq(if (subseq(l1, l2.tail)) l1 else l1.tail, l2.tail)
  }.ensuring(_ => noDuplicate(l1))

  /** `map` keeps subsequences. */
  @opaque
  def mapSubseq[A, B](l1: List[A], l2: List[A], f: A => B): Unit = {
    require(subseq(l1, l2))
    decreases(l2.size)
    if (l1.nonEmpty) mapSubseq(if (subseq(l1, l2.tail)) l1 else l1.tail, l2.tail, f)
  }.ensuring(_ => subseq(l1.map(f), l2.map(f)))

  /** `filter` gives a subsequence. */
  @opaque
  def filterSubseq[A](l: List[A], p: A => Boolean): Unit = {
    if (l.nonEmpty) filterSubseq(l.tail, p)
  }.ensuring(_ => subseq(l.filter(p), l))

  /** `drop` gives a subsequence. */
  @opaque
  def dropSubseq[T](l: List[T], i: BigInt): Unit = {
    if (l.nonEmpty && i > 0) dropSubseq(l.tail, i - 1) else subseqRefl(l)
  }.ensuring(_ => subseq(l.drop(i), l))

  /** `slice` gives a subsequence. */
  @opaque
  def sliceSubseq[T](l: List[T], i: BigInt, j: BigInt): Unit = {
    require(0 <= i && i <= j && j <= l.size)
    if (i > 0) sliceSubseq(l.tail, i - 1, j - 1) else if (j > 0) sliceSubseq(l.tail, 0, j - 1)
  }.ensuring(_ => subseq(l.slice(i, j), l))

  /** The first of two appended lists is a subsequence. */
  @opaque
  def appendFirstSubseq[T](l1: List[T], l2: List[T]): Unit = {
    if (l1.nonEmpty) appendFirstSubseq(l1.tail, l2)
  }.ensuring(_ => subseq(l1, l1 ++ l2))

  /** The second of two appended lists is a subsequence. */
  @opaque
  def appendSecondSubseq[T](l1: List[T], l2: List[T]): Unit = {
    if (l1.nonEmpty) appendSecondSubseq(l1.tail, l2) else subseqRefl(l2)
  }.ensuring(_ => subseq(l2, l1 ++ l2))

  /** `filter` makes no duplicates among the results of `f`. */
  @opaque
  def noDuplicateMapFilter[A, B](l: List[A], p: A => Boolean, f: A => B): Unit = {
    require(noDuplicate(l.map(f)))
    filterSubseq(l, p)
    mapSubseq(l.filter(p), l, f)
    noDuplicateSubseq(l.filter(p).map(f), l.map(f))
  }.ensuring(_ => noDuplicate(l.filter(p).map(f)))
}
