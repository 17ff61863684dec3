import stainless.lang._
import stainless.collection._
import consequent._

object Comprehensions {
  // expect: proved
  def between[T](a: List[T], b: List[T]): Boolean = {
    require(a.isSuffixOf(b))
    b.suffixes.filter(l => a.isSuffixOf(l)).size == b.length - a.length + 1
  }.holds

  // expect: proved
  def meetIsGreatest[T](a: List[T], b: List[T]): Boolean = {
    a.suffixes.forall(l => l.isSuffixOf(b) ==> l.isSuffixOf(a.commonSuffix(b)))
  }.holds

  // expect: proved
  def suffixesAreAChain[T](a: List[T], b: List[T]): Boolean = {
    require(b.isSuffixOf(a))
    a.suffixes.forall(l => l.isSuffixOf(b) || b.isSuffixOf(l))
  }.holds

  // expect: refuted
  def somethingInBetween[T](a: List[T], b: List[T]): Boolean = {
    require(a.isSuffixOf(b) && a != b)
    b.suffixes.exists(l => a.isSuffixOf(l) && l != a && l != b)
  }.holds

  // expect: proved
  def filtersNest[T](a: List[T], b: List[T], c: List[T]): Boolean = {
    a.suffixes.filter(l => l.isSuffixOf(b)).filter(l => c.isSuffixOf(l)) ==
      a.commonSuffix(b).suffixes.filter(l => c.isSuffixOf(l))
  }.holds

  // expect: proved
  def onlyNilIsEmpty[T](a: List[T]): Boolean = { a.suffixes.filter(_.nonEmpty).size == a.length }.holds

  // The condition is outside the fragment, yet a run can still fail.
  // expect: refuted
  def noneHasLengthTwo[T](a: List[T]): Boolean = { a.suffixes.forall(_.length != 2) }.holds
}

object Contents {
  // expect: proved
  def sharedPartIsSharedContent[T](a: List[T], b: List[T]): Boolean = {
    a.commonSuffix(b).content.subsetOf(a.content & b.content)
  }.holds

  // expect: proved
  def unionIsBoundedByTheTree[T](a: List[T], b: List[T], c: List[T]): Boolean = {
    (a.content ++ b.content ++ c.content).size < (a.suffixes ++ b.suffixes ++ c.suffixes).size
  }.holds

  // expect: proved
  def distinctHeadIsNew[T](a: List[T], b: List[T]): Boolean = {
    require(b.content.size == b.length && a.isSuffixOf(b) && a != b)
    !a.contains(b.head)
  }.holds

  // expect: proved
  def distinctListsSplitCleanly[T](a: List[T], b: List[T]): Boolean = {
    require(b.content.size == b.length && a.isSuffixOf(b))
    ((b.suffixes -- a.suffixes).heads & a.content).isEmpty
  }.holds

  // expect: proved
  def fourWaysNeedFourLetters[T](a: List[T], b: List[T], c: List[T], d: List[T]): Boolean = {
    require(a.length == 1 && b.length == 1 && c.length == 1 && d.length == 1)
    require(Set(a, b, c, d).size == 4)
    (a.content ++ b.content ++ c.content ++ d.content).size == 4
  }.holds

  // expect: proved
  def fourListsOfTwoLetters[T](
    u: Set[T], a: List[T], b: List[T], c: List[T], d: List[T], e: List[T]
  ): Boolean = {
    require(u.size <= 2 && (a.content ++ b.content ++ c.content ++ d.content ++ e.content).subsetOf(u))
    require(a.length == 1 && b.length == 1 && c.length == 1)
    a == b || b == c || a == c
  }.holds

  // expect: proved
  def fiveWordsOfTwoBits(
    a: List[Boolean], b: List[Boolean], c: List[Boolean], d: List[Boolean], e: List[Boolean]
  ): Boolean = {
    require(a.length == 2 && b.length == 2 && c.length == 2 && d.length == 2 && e.length == 2)
    Set(a, b, c, d, e).size < 5
  }.holds

  // expect: refuted
  def longAndDistinct[T](a: List[T], b: List[T]): Boolean = {
    require(a.content.size == a.length && b.content.size == b.length && a.content == b.content)
    a.length < 50000 || a.commonSuffix(b).length != 20000
  }.holds

  // expect: refuted
  def manySuffixesInASet[T](s: Set[List[T]], a: List[T]): Boolean = {
    require(s.subsetOf(a.suffixes) && 2 * s.size == a.length)
    s.heads.size != 30
  }.holds

  // expect: refuted
  def longWithoutAChoice(a: List[Boolean], b: List[Boolean]): Boolean = {
    a.length != 100000 || b.length != 100001 || a.commonSuffix(b).length != 99990
  }.holds

  // expect: proved
  def headsDistribute[T](s: Set[List[T]], t: Set[List[T]]): Boolean = {
    (s ++ t).heads == s.heads ++ t.heads
  }.holds

  // expect: refuted
  def headsIntersect[T](s: Set[List[T]], t: Set[List[T]]): Boolean = {
    (s & t).heads == (s.heads & t.heads)
  }.holds

  // expect: proved
  def injectiveOnASubset[T](s: Set[List[T]], t: Set[List[T]]): Boolean = {
    require(t.subsetOf(s) && s.heads.size == s.size)
    t.heads.size == t.size
  }.holds
}

object Programs {
  // expect: proved
  def longestDistinctSuffix[T](xs: List[T]): List[T] = {
    xs match {
      case Nil() => xs
      case Cons(x, ys) =>
        val rest = longestDistinctSuffix(ys)
        if (rest == ys && !ys.contains(x)) xs else rest
    }
  }.ensuring(r => r.isSuffixOf(xs) && r.content.size == r.length)

  // expect: proved
  def isSuffix[T](a: List[T], b: List[T]): Boolean = {
    a == b || (b.nonEmpty && isSuffix(a, b.tail))
  }.ensuring(_ == a.isSuffixOf(b))

  // expect: proved
  def allSuffixes[T](xs: List[T]): Set[List[T]] = {
    if (xs.isEmpty) Set(xs) else allSuffixes(xs.tail) + xs
  }.ensuring(s => s == xs.suffixes && s.heads == xs.content)

  // expect: proved
  def countDistinct[T](xs: List[T], seen: Set[T]): BigInt = {
    xs match {
      case Nil() => BigInt(0)
      case Cons(x, ys) => if (seen.contains(x)) countDistinct(ys, seen) else 1 + countDistinct(ys, seen + x)
    }
  }.ensuring(n => n == (xs.content -- seen).size && n <= xs.length)

  // expect: proved
  def meetOfThree[T](a: List[T], b: List[T], c: List[T]): List[T] = {
    if (a.isSuffixOf(b) && a.isSuffixOf(c)) a else meetOfThree(a.tail, b, c)
  }.ensuring(_ == b.commonSuffix(c).commonSuffix(a))
}

object Trees {
  // expect: proved
  def oneLetterMakesAChain[T](a: List[T], b: List[T], c: List[T]): Boolean = {
    require((a.content ++ b.content ++ c.content).size <= 1)
    require(a.length >= b.length && a.length >= c.length)
    (a.suffixes ++ b.suffixes ++ c.suffixes).size == a.length + 1
  }.holds

  // expect: proved
  def aForkAnywhereNeedsThreeLetters[T](a: List[T], b: List[T], c: List[T]): Boolean = {
    require(a.commonSuffix(b) == a.commonSuffix(c) && a.commonSuffix(b) == b.commonSuffix(c))
    require(!a.isSuffixOf(b) && !b.isSuffixOf(a) && !c.isSuffixOf(a))
    (a.content ++ b.content ++ c.content).size >= 3
  }.holds

  // expect: proved
  def permutationsPartInTwoPlaces[T](a: List[T], b: List[T]): Boolean = {
    require(a.content.size == a.length && b.content.size == b.length)
    require(a.content == b.content && a != b)
    a.length >= a.commonSuffix(b).length + 2
  }.holds
}
