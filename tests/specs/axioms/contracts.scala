import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// Single-invocation axioms. Each `refuted` needs a result to be found for every argument.

object Numbers {
  def round(x: BigInt): BigInt = ???
  @axiom def rounds(x: BigInt): Boolean = round(x) % 10 == 0 && x <= round(x) && round(x) < x + 10
  def split(x: BigInt): (BigInt, BigInt) = ???
  @axiom def splits(x: BigInt): Boolean = split(x)._1 + split(x)._2 == x && split(x)._1 > split(x)._2
  def middle(x: Int, y: Int): Int = ???
  @axiom def inBetween(x: Int, y: Int): Boolean = (x <= y) ==> (x <= middle(x, y) && middle(x, y) <= y)
  def square(x: BigInt): BigInt = ???
  @axiom def squares(x: BigInt): Boolean = square(x) >= x * x

  // expect: refuted
  def roundsDown(x: BigInt): Boolean = { round(x) <= x }.holds
  // expect: refuted
  def splitsEvenly(x: BigInt): Boolean = { split(x)._1 <= x || x < 5 }.holds
  // expect: refuted
  def middleIsFirst(x: Int, y: Int): Boolean = { middle(x, y) == x || x > y }.holds
  // expect: refuted
  def squareIsExact(): Boolean = { square(3) == 9 }.holds
}

object Collections {
  def pick(s: Set[BigInt]): BigInt = ???
  @axiom def picks(s: Set[BigInt]): Boolean = s.isEmpty || s.contains(pick(s))
  def fresh(s: Set[BigInt]): BigInt = ???
  @axiom def isFresh(s: Set[BigInt]): Boolean = !s.contains(fresh(s))
  def sort[T](l: List[T]): List[T] = ???
  @axiom def permutes[T](l: List[T]): Boolean = sort(l).content == l.content && sort(l).size == l.size
  def add(x: BigInt, l: List[BigInt]): List[BigInt] = ???
  @axiom def adds(x: BigInt, l: List[BigInt]): Boolean = add(x, l).content == l.content + x
  @axiom def addsOneAtMost(x: BigInt, l: List[BigInt]): Boolean = add(x, l).size <= l.size + 1
  def find(x: BigInt, l: List[BigInt]): Option[BigInt] = ???
  @axiom def finds(x: BigInt, l: List[BigInt]): Boolean = find(x, l) match {
    case Some(y) => l.contains(y) && y >= x
    case None() => !l.contains(x)
  }
  def put(m: Map[BigInt, BigInt], k: BigInt): Map[BigInt, BigInt] = ???
  @axiom def puts(m: Map[BigInt, BigInt], k: BigInt): Boolean = put(m, k).contains(k)
  def skip(l: List[BigInt]): List[BigInt] = ???
  @axiom def skips(l: List[BigInt]): Boolean = l.isEmpty || (skip(l).isSuffixOf(l) && skip(l) != l)
  def fill(l: List[Int]): List[Int] = ???
  @axiom def fills(l: List[Int]): Boolean = l.content.subsetOf(fill(l).content) && fill(l).content.size >= 3

  // expect: proved
  def freshIsNotPicked(s: Set[BigInt]): Boolean = { s.isEmpty || pick(s) != fresh(s) }.holds
  // expect: refuted
  def freshIsPicked(s: Set[BigInt]): Boolean = { pick(s + fresh(s)) == fresh(s) }.holds
  // expect: refuted
  def sortDoesNothing(l: List[BigInt]): Boolean = { sort(l) == l }.holds
  // expect: refuted
  def addIsCons(x: BigInt, l: List[BigInt]): Boolean = { add(x, l).size > l.size }.holds
  // expect: refuted
  def findsItself(x: BigInt, l: List[BigInt]): Boolean = { find(x, x :: l) == Some(x) }.holds
  // expect: refuted
  def putKeepsKeys(m: Map[BigInt, BigInt]): Boolean = { put(put(m, 1), 2).contains(1) }.holds
  // expect: refuted
  def skipsOne(l: List[BigInt]): Boolean = { l.isEmpty || skip(l) == l.tail }.holds
  // expect: refuted
  def fillsToThree(l: List[Int]): Boolean = { fill(l).content.size == 3 }.holds
}

object OwnLists {
  sealed abstract class Seq
  case class End() extends Seq
  case class More(head: BigInt, tail: Seq) extends Seq

  def contents(s: Seq): Set[BigInt] = s match {
    case End() => Set.empty[BigInt]
    case More(h, t) => contents(t) + h
  }

  def merge(a: Seq, b: Seq): Seq = ???
  @axiom def unites(a: Seq, b: Seq): Boolean = contents(merge(a, b)) == contents(a) ++ contents(b)
  def even(s: Seq): Seq = ???
  @axiom def addsNothing(s: Seq): Boolean = contents(even(s)).subsetOf(contents(s))
  @axiom def isCongruent(a: Seq, b: Seq): Boolean =
    (contents(a) == contents(b)) ==> (contents(even(a)) == contents(even(b)))

  // expect: proved
  def orderIsIgnored(a: Seq, b: Seq): Boolean = {
    contents(even(merge(a, b))) == contents(even(merge(b, a)))
  }.holds

  // expect: refuted
  def evenDistributes(a: Seq, b: Seq): Boolean = {
    contents(even(merge(a, b))) == contents(merge(even(a), even(b)))
  }.holds
}

object FewElements {
  def code(l: List[BigInt]): List[BigInt] = ???
  @axiom def injective(a: List[BigInt], b: List[BigInt]): Boolean = (a != b) ==> (code(a) != code(b))
  // Lists that repeat one element are enough.
  @axiom def narrow(l: List[BigInt]): Boolean = code(l).content.size <= 1

  // expect: refuted
  def keepsNil(): Boolean = { code(Nil()).isEmpty }.holds
}

object Contracts {
  def key(x: BigInt): BigInt = { require(x >= 0); ??? : BigInt }.ensuring(_ > x)
  @axiom def keysDiffer(x: BigInt, y: BigInt): Boolean = (x != y) ==> (key(x) != key(y))

  // expect: proved
  def withItsContract(): Boolean = { key(0) + key(1) >= 3 && key(0) != key(1) }.holds
  // expect: refuted
  def beyondItsContract(): Boolean = { key(0) + key(1) >= 4 }.holds

  def low(x: BigInt): BigInt = ???
  def high(x: BigInt): BigInt = { ??? : BigInt }.ensuring(_ > low(x))

  // expect: refuted
  def chained(x: BigInt): Boolean = { high(x) > low(x + 1) }.holds

  def free(x: BigInt): BigInt = ???
  def squeezed(x: BigInt): BigInt = { ??? : BigInt }.ensuring(r => free(x) < r && r < 10)

  // The contract of `squeezed` keeps `free` below 9 at every argument.
  // expect: unknown
  def boundedFromAfar(): Boolean = { squeezed(0) < 10 ==> (free(1) < 9) }.holds
}
