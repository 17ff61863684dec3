// Proofs as Stainless's users write them: chains of lemmas, hints and equations.
import stainless.annotation._
import stainless.collection._
import stainless.equations._
import stainless.lang._
import stainless.proof.{trivial => _, _}

object Equations {
  @extern def level(a: BigInt): BigInt = ???
  @extern def flat(a: BigInt): Unit = { ??? : Unit }.ensuring(_ => level(a) == level(a + 1))

  // expect: proved
  def ends(a: BigInt): Unit = {
    (level(a) ==:| flat(a) |: level(a + 1) ==:| flat(a + 1) |: level(a + 2)).qed
    assert(level(a) == level(a + 2))
  }

  // expect: not-proved
  def middleIsForgotten(a: BigInt): Unit = {
    (level(a) ==:| flat(a) |: level(a + 1) ==:| flat(a + 1) |: level(a + 2)).qed
    assert(level(a) == level(a + 1))
  }

  // expect: not-proved
  def stepsStandAlone(a: BigInt): Unit =
    (level(a) ==:| flat(a) |: level(a + 1) ==:| trivial |: level(a)).qed
}

object Ascending {
  def ascends(xs: List[BigInt]): Boolean = xs match {
    case Cons(a, Cons(b, _)) => a < b && ascends(xs.tail)
    case _ => true
  }

  // expect: proved
  def splits(@induct xs: List[BigInt], y: BigInt, ys: List[BigInt]): Boolean = {
    ascends(xs ++ (y :: ys)) == (ascends(xs :+ y) && ascends(y :: ys))
  }.holds

  // expect: refuted
  def joins(xs: List[BigInt], ys: List[BigInt]): Boolean = {
    require(ascends(xs) && ascends(ys))
    ascends(xs ++ ys)
  }.holds

  def copy(xs: List[BigInt]): List[BigInt] = {
    if (xs.isEmpty) xs else xs.head :: copy(xs.tail)
  }.ensuring(_.content == xs.content)

  // The goal names no set, yet only the claim about contents settles it.
  // expect: proved
  def copyOfSomething(xs: List[BigInt]): Boolean = {
    require(ascends(xs) && xs.nonEmpty)
    copy(copy(copy(xs))).nonEmpty
  }.holds
}

object Hints {
  def total(xs: List[BigInt]): BigInt = if (xs.isEmpty) 0 else xs.head + total(xs.tail)

  @opaque def adds(@induct xs: List[BigInt], ys: List[BigInt]): Unit = {
    ()
  }.ensuring(_ => total(xs ++ ys) == total(xs) + total(ys))

  def joined(xs: List[BigInt], ys: List[BigInt]): List[BigInt] = { adds(xs, ys); xs ++ ys }

  // A lemma that a callee invokes is known to its caller.
  // expect: proved
  def inherited(xs: List[BigInt], ys: List[BigInt]): BigInt = {
    require(total(xs) == 1 && total(ys) == 2)
    total(joined(xs, ys))
  }.ensuring(_ == 3)
}

object Trees {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Fork(left: Tree, key: BigInt, right: Tree) extends Tree {
    def leftmost: BigInt = left match {
      case fork: Fork => fork.leftmost
      case Leaf() => key
    }
  }

  // expect: refuted
  def leftmostIsSmall(fork: Fork): Boolean = { fork.leftmost <= fork.key }.holds
}
