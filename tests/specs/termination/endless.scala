// Calls that never end though no arguments repeat, and look-alikes that do end.
import stainless.lang._
import stainless.collection._

object Endless {
  // expect: refuted
  def skipsZero(n: BigInt): BigInt = if (n == 0 || n < 0 && n % 2 == 0) n else skipsZero(n - 2)

  // expect: refuted
  def farOut(n: BigInt): BigInt = if (n > 100000) farOut(n + 1) else n

  // expect: refuted
  def growing(xs: List[BigInt]): BigInt = if (xs.isEmpty) BigInt(0) else growing(xs.head :: xs)

  // expect: refuted
  def secondCall(n: BigInt): BigInt = if (n == 0) n else secondCall(n - 1) + secondCall(0)

  // Every run ends, though some take too long to watch.
  // expect: proved
  def long(n: BigInt): BigInt = if (n == 0 || n < -1000000) n else long(n - 1)

  // Nobody knows whether this ends, and no set of bounds says that it does not.
  // expect: unknown
  def collatz(n: BigInt): BigInt = {
    require(n > 0)
    if (n == 1) n else collatz(if (n % 2 == 0) n / 2 else 3 * n + 1)
  }
}

object Measures {
  def later(f: BigInt => (() => BigInt), arg: BigInt): () => BigInt = () => f(arg)()

  // The lambda outlives the call, but only ever gets `x - 1`.
  // expect: proved
  def countdown(x: BigInt): () => BigInt =
    if (x > 0) later((i: BigInt) => countdown(i), x - 1) else () => BigInt(0)

  // expect: not-proved
  def countup(x: BigInt): () => BigInt =
    if (x > 0) later((i: BigInt) => countup(i), x + 1) else () => BigInt(0)

  // The method of the parent only dispatches, so it has the measure of the override.
  sealed abstract class Heap {
    def weight: BigInt = (this match {
      case Empty() => BigInt(0)
      case Fork(l, r) => 1 + l.weight + r.weight
    }).ensuring(_ >= 0)
    def drain: BigInt
  }
  case class Empty() extends Heap { def drain: BigInt = 0 }
  case class Fork(l: Heap, r: Heap) extends Heap {
    // expect: proved
    def drain: BigInt = { decreases(weight); join(l, r).drain + 1 }
  }

  def join(a: Heap, b: Heap): Heap = (a match {
    case Empty() => b
    case Fork(l, r) => Fork(l, join(r, b))
  }).ensuring(_.weight == a.weight + b.weight)
}
