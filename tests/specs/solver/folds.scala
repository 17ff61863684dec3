import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object OwnList {
  sealed abstract class List[T]
  case class Nil[T]() extends List[T]
  case class Cons[T](head: T, tail: List[T]) extends List[T]

  def size[T](l: List[T]): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(_, t) => 1 + size(t)
  }

  def content[T](l: List[T]): Set[T] = l match {
    case Nil() => Set.empty[T]
    case Cons(h, t) => Set(h) ++ content(t)
  }

  def sum(l: List[BigInt]): BigInt = l match {
    case Nil() => BigInt(0)
    case Cons(h, t) => h + sum(t)
  }

  // expect: proved
  def oneEmptyList[T](a: List[T], b: List[T]): Boolean = {
    require(content(a).isEmpty && content(b).isEmpty)
    a == b
  }.holds

  // expect: refuted
  def neverLong[T](a: List[T]): Boolean = { size(a) != 3000 }.holds

  // expect: refuted
  def neverRich[T](a: List[T]): Boolean = { content(a).size != 50 }.holds

  // expect: refuted
  def neverDear(a: List[BigInt]): Boolean = { sum(a) != 987654321 }.holds

  // expect: proved
  def unitsAreCounted(a: List[Unit], b: List[Unit]): Boolean = {
    require(size(a) == 3 && size(b) == 3)
    a == b
  }.holds

  // expect: proved
  def contentAtMostSize[T](a: List[T]): Boolean = { content(a).size <= size(a) }.holds
}

object Leafy {
  sealed abstract class Tree
  case class Tip(value: BigInt) extends Tree
  case class Fork(left: Tree, right: Tree) extends Tree

  def nodes(t: Tree): BigInt = t match {
    case Tip(_) => BigInt(1)
    case Fork(l, r) => nodes(l) + nodes(r) + 1
  }

  def values(t: Tree): Set[BigInt] = t match {
    case Tip(v) => Set(v)
    case Fork(l, r) => values(l) ++ values(r)
  }

  def fringe(t: Tree): List[BigInt] = t match {
    case Tip(v) => List(v)
    case Fork(l, r) => fringe(l) ++ fringe(r)
  }

  def depth(t: Tree): BigInt = t match {
    case Tip(_) => BigInt(0)
    case Fork(l, r) => 1 + (if (depth(l) > depth(r)) depth(l) else depth(r))
  }

  def positive(t: Tree): Boolean = t match {
    case Tip(v) => v > 0
    case Fork(l, r) => positive(l) && positive(r)
  }

  // expect: proved
  def nodesAreOdd(t: Tree): Boolean = { nodes(t) % 2 == 1 }.holds

  // expect: refuted
  def neverLarge(t: Tree): Boolean = { nodes(t) != 201 }.holds

  // expect: proved
  def hasAValue(t: Tree): Boolean = { values(t).nonEmpty }.holds

  // expect: refuted
  def neverTwenty(t: Tree): Boolean = { values(t).size != 20 }.holds

  // expect: refuted
  def neverDeep(t: Tree): Boolean = { depth(t) < 70 }.holds

  // expect: refuted
  def neverThisFringe(t: Tree): Boolean = {
    fringe(t) != List[BigInt](11, 7, 23, 5, 19, 3, 17, 2)
  }.holds

  // expect: proved
  def oneTipForOneValue(t: Tree, v: BigInt): Boolean = {
    require(fringe(t) == List(v))
    t == Tip(v)
  }.holds

  // expect: proved
  def positiveAtTheRoot(l: Tree, r: Tree): Boolean = {
    require(positive(Fork(l, r)))
    positive(Fork(r, l))
  }.holds

  // expect: proved
  def positiveValues(t: Tree, v: BigInt): Boolean = {
    require(positive(t) && values(t).contains(v))
    v > 0
  }.holds
}

object Coins {
  sealed abstract class Purse
  case class Empty() extends Purse
  case class Three(rest: Purse) extends Purse
  case class Five(rest: Purse) extends Purse

  def worth(p: Purse): BigInt = p match {
    case Empty() => BigInt(0)
    case Three(rest) => 3 + worth(rest)
    case Five(rest) => 5 + worth(rest)
  }

  // expect: proved
  def neverSeven(p: Purse): Boolean = { worth(p) != 7 }.holds

  // expect: refuted
  def neverPrime(p: Purse): Boolean = { worth(p) != 101 }.holds
}

object Roses {
  case class Rose(value: BigInt, kids: List[Rose])

  def size(r: Rose): BigInt = 1 + sizes(r.kids)

  def sizes(rs: List[Rose]): BigInt = rs match {
    case Nil() => BigInt(0)
    case Cons(r, rest) => size(r) + sizes(rest)
  }

  // expect: proved
  def notEmpty(r: Rose): Boolean = { size(r) >= 1 }.holds

  // expect: refuted
  def neverThirty(r: Rose): Boolean = { size(r) != 30 }.holds

  // expect: proved
  def notItsOwnKid(r: Rose): Boolean = { !r.kids.contains(r) }.holds

  // expect: proved
  def notItsOwnGrandchild(r: Rose, s: Rose, l: List[Rose]): Boolean = {
    require(r.kids.contains(s) && l.isSuffixOf(s.kids) && l.nonEmpty)
    l.head != r
  }.holds
}
