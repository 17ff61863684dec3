// A lambda is checked for what it can receive. Each safe use has an unsafe neighbour.
import stainless.lang._
import stainless.collection._
import stainless.annotation._

object LambdaSources {
  // expect: proved
  def all(xs: List[BigInt]): Boolean = xs.filter(_ > 0).forall(10 / _ >= 0)
  // expect: refuted
  def allFromZero(xs: List[BigInt]): Boolean = xs.filter(_ >= 0).forall(10 / _ >= 0)
  // expect: proved
  def some(xs: List[BigInt]): Boolean = !xs.contains(0) && xs.exists(10 / _ > 1)
  // expect: proved
  def none(xs: List[BigInt]): Boolean = xs.exists(_ == 0) || xs.filterNot(10 / _ > 1).isEmpty
  // expect: refuted
  def oneIsNotAll(xs: List[BigInt]): Boolean = xs.exists(_ != 0) && xs.map(10 / _).isEmpty
  // expect: proved
  def shifted(xs: List[BigInt]): List[BigInt] = xs.filter(_ > 0).map(_ + 1).map(10 / _)
  // expect: refuted
  def shiftedDown(xs: List[BigInt]): List[BigInt] = xs.filter(_ > 0).map(_ - 1).map(10 / _)
  // expect: proved
  def pairs(xs: List[BigInt], ys: List[BigInt]): List[BigInt] =
    for (x <- xs if x > 0; y <- ys if y > x) yield 10 / x + 10 / y
  // expect: proved
  def flattened(rows: List[List[BigInt]]): List[BigInt] = rows.flatMap(_.filter(_ != 0)).map(10 / _)
  // expect: proved
  def indexed(xs: List[BigInt]): List[BigInt] = List.range(0, xs.size).map(i => xs(i))
  // expect: refuted
  def pastTheEnd(xs: List[BigInt]): List[BigInt] = List.range(0, xs.size + 1).map(i => xs(i))
  // expect: proved
  def zipped(xs: List[BigInt], ys: List[BigInt]): List[BigInt] =
    xs.zip(ys.filter(_ != 0)).map { case (x, y) => x / y }
  // expect: proved
  def mean(xs: List[BigInt]): List[BigInt] = xs.map(_ / xs.size)

  // expect: proved
  def total(xs: List[BigInt]): BigInt = xs.filter(_ != 0).foldRight(BigInt(0))((x, sum) => sum + 10 / x)
  // expect: proved
  def counted(xs: List[BigInt]): BigInt = xs.foldLeft(BigInt(1))((n, _) => { assert(n > 0); n + 1 })
  // expect: refuted
  def countedDown(xs: List[BigInt]): BigInt = xs.foldLeft(BigInt(3))((n, _) => { assert(n > 0); n - 1 })

  // expect: proved
  def optional(o: Option[BigInt]): Option[BigInt] = o.filter(_ != 0).map(10 / _)
  // expect: refuted
  def anyOption(o: Option[BigInt]): Option[BigInt] = o.map(10 / _)
  // expect: proved
  def inSet(s: Set[BigInt]): Boolean = (s - 0).forall(10 / _ < 11)
  // expect: proved
  def mappedSet(s: Set[BigInt]): Set[BigInt] = s.filter(_ > 0).map(10 / _)
  // expect: refuted
  def anySet(s: Set[BigInt]): Boolean = s.exists(10 / _ > 1)
  // expect: proved
  def looksUp(m: Map[BigInt, BigInt]): List[BigInt] = m.keys.map(k => m(k))

  // expect: proved
  def named(xs: List[BigInt]): List[BigInt] = { val f = (x: BigInt) => 10 / x; f(2) :: xs.filter(_ > 0).map(f) }
  // expect: refuted
  def namedTwice(n: BigInt): BigInt = { val f = (x: BigInt) => 10 / x; f(2) + f(n - 7) }

  def twice(f: BigInt => BigInt, n: BigInt): BigInt = f(f(n))
  // expect: proved
  def twiceSafely: BigInt = twice(x => 10 / x, 2)
  // expect: refuted
  def secondTime: BigInt = twice(x => 10 / x, 20)

  def each(xs: List[BigInt], f: BigInt => BigInt): BigInt = xs match {
    case Nil() => 0
    case Cons(h, t) => f(h) + each(t, f)
  }
  // expect: proved
  def ownRecursion(xs: List[BigInt]): BigInt = each(xs.filter(_ != 0), 10 / _)

  def swapping(n: BigInt, f: BigInt => BigInt, g: BigInt => BigInt): BigInt =
    if (n <= 0) f(0) else swapping(n - 1, g, f)
  // expect: refuted
  def swapped(n: BigInt): BigInt = swapping(n, x => x, 10 / _)

  def inContract(f: BigInt => BigInt): BigInt = { f(1) }.ensuring(_ => f(0) == f(0))
  // expect: refuted
  def appliedByContract: BigInt = inContract(10 / _)

  @opaque def hidden(f: BigInt => BigInt): BigInt = f(2)
  // expect: unknown
  def behindOpaque: BigInt = hidden(10 / _)

  def unseen(f: BigInt => BigInt): BigInt = ???
  // expect: refuted
  def handedOut: BigInt = unseen(10 / _)

  case class Box(f: BigInt => BigInt)
  // expect: refuted
  def stored: Box = Box(10 / _)
  // expect: not-refuted
  def storedForAMoment: BigInt = Box(10 / _).f(2)
  // expect: refuted
  def curried: BigInt => BigInt => BigInt = x => y => x / y
}
