import stainless.lang._
import stainless.collection._
import stainless.annotation._

object Loops {
  // expect: refuted
  def stuckAtOneValue(n: BigInt, step: BigInt): BigInt =
    if (n <= 0) n else stuckAtOneValue(n - (step - 4321) * (step - 4321), step)

  // expect: refuted
  def tick(n: BigInt): BigInt = if (n == 0) n else tock(n - 1)
  def tock(n: BigInt): BigInt = tick(n + 1)

  // Each call makes something smaller.
  // expect: refuted
  def seesaw(a: BigInt, b: BigInt): BigInt =
    if (a > 0) seesaw(a - 1, b + 1) else if (b > 0) seesaw(a + 1, b - 1) else a

  // expect: refuted
  def rotating[T](xs: List[T]): BigInt = if (xs.isEmpty) BigInt(0) else rotating(xs.tail :+ xs.head)

  // expect: refuted
  def noFloor(n: BigInt): BigInt = if (n == 0) n else noFloor(n - 1)

  // expect: refuted
  def chasing(i: BigInt, n: BigInt): BigInt = if (i < n) chasing(i + 1, n + 1) else i

  // Its contract would make the call smaller, were it to return.
  // expect: not-proved
  def byItsOwnContract(n: BigInt): BigInt = {
    if (n <= 0) n - 1 else byItsOwnContract(byItsOwnContract(n))
  }.ensuring(_ < n)

  // expect: not-proved
  def inAPostcondition(n: BigInt): Boolean = { true }.ensuring(_ => inAPostcondition(n))

  // The call is smaller only if the precondition that it is part of holds.
  // expect: not-proved
  def inAPrecondition(n: BigInt): Boolean = {
    require(inAPrecondition(n - 1) && n >= 0)
    decreases(n)
    true
  }

  // expect: not-proved
  def inAForall(n: BigInt): Boolean = !forall((m: BigInt) => inAForall(m))

  // expect: not-proved
  def inALambda(n: BigInt): BigInt => Boolean = m => !inALambda(m)(m)

  def no(n: BigInt): Boolean = { false }.ensuring(r => r)

  // The call is unreachable only by a contract that does not hold.
  // expect: not-proved
  def behindAFalseContract(n: BigInt): BigInt = if (no(n)) n else behindAFalseContract(n)

  @opaque def smaller(n: BigInt): BigInt = { n }.ensuring(_ < n)

  // expect: conditional
  def onAFalseContract(n: BigInt): BigInt = if (n <= 0) n else onAFalseContract(smaller(n))
}

object ThroughData {
  // expect: not-proved
  case class Chain(n: BigInt) {
    require(Chain(n + 1).n > n)
  }

  case class Rose(kids: List[Rose])

  // The lambda gets an element of the list, but the list is not part of the argument.
  // expect: not-proved
  def regrown(t: Rose): Boolean = (t :: t.kids).forall(kid => !regrown(kid))

  // The accumulator is not an element.
  // expect: not-proved
  def viaAccumulator(t: Rose): Rose = t.kids.foldLeft(t)((acc, _) => viaAccumulator(acc))

  def alsoOn[T](xs: List[T], extra: T, f: T => Boolean): Boolean = f(extra)

  // expect: not-proved
  def viaAnotherArgument(t: Rose): Boolean = alsoOn(t.kids, t, (kid: Rose) => !viaAnotherArgument(kid))

  def later[T](xs: List[T], f: T => Boolean): T => Boolean = f

  // expect: not-proved
  def escaping(t: Rose): Boolean = later(t.kids, (kid: Rose) => !escaping(kid))(t)

  def any[T](): T = ???
  def onAny[T](xs: List[T], f: T => Boolean): Boolean = f(any[T]())

  // expect: not-proved
  def madeUp(t: Rose): Boolean = onAny(t.kids, (kid: Rose) => !madeUp(kid))

  sealed abstract class Stream
  case class More(tail: () => Stream) extends Stream
  case class End() extends Stream

  // expect: not-proved
  def ones(): Stream = More(() => ones())
}
