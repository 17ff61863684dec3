import stainless.lang._
import stainless.collection._

object Numbers {
  // expect: proved
  def countUp(i: BigInt, n: BigInt): BigInt = if (i < n) countUp(i + 1, n) else i

  // expect: proved
  def belowAFloor(n: BigInt): BigInt = if (n < -1000) n else belowAFloor(n - 3)

  // expect: proved
  def towardZero(n: BigInt): BigInt = if (n == 0) n else if (n > 0) towardZero(n - 1) else towardZero(n + 1)

  // expect: proved
  def bisect(lo: BigInt, hi: BigInt, p: BigInt => Boolean): BigInt =
    if (hi - lo <= 1) lo
    else {
      val mid = lo + (hi - lo) / 2
      if (p(mid)) bisect(lo, mid, p) else bisect(mid, hi, p)
    }

  // expect: proved
  def gcd(a: BigInt, b: BigInt): BigInt = if (b == 0) a else gcd(b, a % b)

  // expect: proved
  def bySubtraction(a: BigInt, b: BigInt): BigInt = {
    require(a > 0 && b > 0)
    if (a == b) a else if (a < b) bySubtraction(b, a) else bySubtraction(a - b, b)
  }

  // expect: proved
  def root(n: BigInt, r: BigInt): BigInt = {
    require(r >= 0)
    if (r * r > n) r - 1 else root(n, r + 1)
  }

  // expect: proved
  def ackermann(m: BigInt, n: BigInt): BigInt = {
    require(m >= 0 && n >= 0)
    if (m == 0) n + 1 else if (n == 0) ackermann(m - 1, 1) else ackermann(m - 1, ackermann(m, n - 1))
  }.ensuring(_ >= 0)

  // expect: proved
  def grid(row: Int, column: Int, size: Int): Boolean =
    if (row >= size) true else if (column >= size) grid(row + 1, 0, size) else grid(row, column + 1, size)

  // expect: proved
  def digits(n: BigInt): BigInt = if (n < 0) digits(-n) else if (n < 10) BigInt(1) else digits(n / 10) + 1

  // expect: proved
  def retryOnce(n: BigInt, retried: Boolean): BigInt = if (retried) n else retryOnce(n + 7, true)

  // Each call by itself may make the number larger.
  // expect: proved
  def backTwo(n: BigInt): BigInt = forwardOne(n - 2)
  def forwardOne(n: BigInt): BigInt = if (n < 0) n else backTwo(n + 1)

  // expect: proved
  def withALocalLoop(n: BigInt): BigInt = {
    def loop(i: BigInt, sum: BigInt): BigInt = if (i > n) sum else loop(i + 1, sum + i)
    loop(0, 0)
  }

  case class Range(from: BigInt, until: BigInt) {
    // expect: proved
    def count: BigInt = if (from < until) Range(from + 1, until).count + 1 else BigInt(0)
  }
}

object Collections {
  // expect: proved
  def interleave[T](a: List[T], b: List[T]): List[T] = a match {
    case Nil() => b
    case Cons(x, rest) => x :: interleave(b, rest)
  }

  // expect: proved
  def isSorted(xs: List[BigInt]): Boolean = xs match {
    case Cons(x, Cons(y, rest)) => x <= y && isSorted(Cons(y, rest))
    case _ => true
  }

  // expect: proved
  def padTo(xs: List[BigInt], n: BigInt): List[BigInt] = if (xs.size < n) padTo(BigInt(0) :: xs, n) else xs

  // expect: proved
  def drain[T](front: List[T], back: List[T]): BigInt =
    if (front.nonEmpty) drain(front.tail, back) + 1
    else if (back.nonEmpty) drain(back.reverse, Nil[T]())
    else BigInt(0)

  // expect: proved
  def explore(at: BigInt, nodes: Set[BigInt], seen: Set[BigInt], next: BigInt => BigInt): Set[BigInt] =
    if (nodes.contains(at) && !seen.contains(at)) explore(next(at), nodes, seen + at, next) else seen

  // No contract says that the result is no longer than the argument.
  def below(limit: BigInt, xs: List[BigInt]): List[BigInt] = xs match {
    case Nil() => xs
    case Cons(x, rest) => if (x < limit) x :: below(limit, rest) else below(limit, rest)
  }

  // expect: proved
  def quickSort(xs: List[BigInt]): List[BigInt] = xs match {
    case Nil() => xs
    case Cons(pivot, rest) => quickSort(below(pivot, rest)) ++ (pivot :: quickSort(rest.filter(_ >= pivot)))
  }

  // expect: proved
  def halves[T](xs: List[T]): BigInt =
    if (xs.size < 2) xs.size else halves(xs.take(xs.size / 2)) + halves(xs.drop(xs.size / 2))
}

object Trees {
  case class Rose(value: BigInt, kids: List[Rose])

  // expect: proved
  def sum(t: Rose): BigInt = t.value + sumAll(t.kids)
  def sumAll(ts: List[Rose]): BigInt = if (ts.isEmpty) BigInt(0) else sum(ts.head) + sumAll(ts.tail)

  // expect: proved
  def mirror(t: Rose): Rose = Rose(t.value, t.kids.map(mirror).reverse)

  // expect: proved
  def count(t: Rose): BigInt = t.kids.reverse.foldLeft(BigInt(1))((n, kid) => n + count(kid))

  // expect: proved
  def breadthFirst(queue: List[Rose]): List[BigInt] = queue match {
    case Nil() => Nil[BigInt]()
    case Cons(t, rest) => t.value :: breadthFirst(rest ++ t.kids)
  }

  sealed abstract class Formula
  case class Atom(id: BigInt) extends Formula
  case class Not(inner: Formula) extends Formula
  case class And(left: Formula, right: Formula) extends Formula
  case class Or(left: Formula, right: Formula) extends Formula

  // expect: proved
  def pushNot(f: Formula): Formula = f match {
    case Not(And(a, b)) => Or(pushNot(Not(a)), pushNot(Not(b)))
    case Not(Or(a, b)) => And(pushNot(Not(a)), pushNot(Not(b)))
    case Not(Not(a)) => pushNot(a)
    case And(a, b) => And(pushNot(a), pushNot(b))
    case Or(a, b) => Or(pushNot(a), pushNot(b))
    case _ => f
  }

  // expect: proved
  def leftmost(f: Formula): Formula = f match {
    case And(And(a, b), c) => leftmost(And(a, And(b, c)))
    case _ => f
  }

  // expect: proved
  def atoms(stack: List[Formula]): BigInt = stack match {
    case Nil() => BigInt(0)
    case Cons(And(a, b), rest) => atoms(a :: b :: rest)
    case Cons(_, rest) => atoms(rest) + 1
  }

  // expect: proved
  def stripTwice(f: Formula): Formula = f match {
    case Not(a) => stripTwice(stripTwice(a))
    case _ => f
  }
}

object OwnLists {
  sealed abstract class Chain
  case class End() extends Chain
  case class Link(value: BigInt, rest: Chain) extends Chain

  def onto(from: Chain, to: Chain): Chain = from match {
    case End() => to
    case Link(value, rest) => onto(rest, Link(value, to))
  }

  // expect: proved
  def fromBothEnds(chain: Chain): Chain = chain match {
    case End() => chain
    case Link(value, rest) => Link(value, fromBothEnds(onto(rest, End())))
  }

  // expect: not-proved
  def doubling(chain: Chain): Chain = chain match {
    case End() => chain
    case Link(_, rest) => doubling(onto(rest, rest))
  }
}
