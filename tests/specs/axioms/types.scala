import stainless.lang._
import stainless.collection._
import stainless.annotation._
import stainless.proof._
import consequent._

// Axioms over each kind of type.

object Enums {
  enum Level { case Low, Mid, High }
  def rank(l: Level): BigInt = l match { case Level.Low => 0; case Level.Mid => 1; case Level.High => 2 }
  def label(x: BigInt): Level = ???
  @axiom def mono(x: BigInt, y: BigInt): Boolean = (x <= y) ==> (rank(label(x)) <= rank(label(y)))
  // expect: refuted
  def q(): Boolean = { label(0) == label(1) }.holds
  // expect: proved
  def p(): Boolean = { label(0) == label(1) || label(1) == label(2) || label(2) == label(3) }.holds
  def code(l: Level): Level = ???
  @axiom def inj(a: Level, b: Level): Boolean = (code(a) == code(b)) ==> (a == b)
  @axiom def notHigh(a: Level): Boolean = (a != Level.High) ==> (code(a) != Level.High)
  // expect: proved
  def forced(): Boolean = { code(Level.High) == Level.High }.holds
  // expect: refuted
  def free(): Boolean = { code(Level.Low) == Level.Low }.holds
}

object Trees {
  sealed abstract class Tree
  case class Leaf() extends Tree
  case class Node(left: Tree, value: BigInt, right: Tree) extends Tree
  def size(t: Tree): BigInt = t match { case Leaf() => BigInt(0); case Node(l, _, r) => size(l) + 1 + size(r) }
  def content(t: Tree): Set[BigInt] = t match { case Leaf() => Set.empty[BigInt]; case Node(l, v, r) => content(l) ++ Set(v) ++ content(r) }
  def grow(t: Tree): Tree = ???
  @axiom def grows(t: Tree): Boolean = size(grow(t)) == 2 * size(t) + 3
  // expect: refuted
  def q(t: Tree): Boolean = { size(grow(t)) != 9 }.holds
  def rem(e: BigInt, t: Tree): Tree = ???
  @axiom def removes(e: BigInt, t: Tree): Boolean = content(rem(e, t)) == content(t) - e
  // expect: refuted
  def s(e: BigInt, t: Tree): Boolean = { content(rem(e, t)) != content(t) }.holds
  def enc(t: Tree): Tree = ???
  @axiom def encs(a: Tree, b: Tree): Boolean = (content(a) != content(b)) ==> (content(enc(a)) != content(enc(b)))
  // expect: refuted
  def v(t: Tree): Boolean = { content(enc(t)) == content(t) }.holds
  def sm(t: Tree): Tree = ???
  @axiom def sms(a: Tree, b: Tree): Boolean = (size(a) <= size(b)) ==> (size(sm(a)) <= size(sm(b)))
  // expect: refuted
  def w(t: Tree): Boolean = { size(sm(t)) <= size(sm(Leaf())) }.holds
}

object GenericLists {
  sealed abstract class L[T]
  case class N[T]() extends L[T]
  case class C[T](h: T, t: L[T]) extends L[T]
  def content[T](l: L[T]): Set[T] = l match { case N() => Set.empty[T]; case C(h, t) => Set(h) ++ content(t) }
  def merge[T](a: L[T], b: L[T]): L[T] = ???
  @axiom def m[T](a: L[T], b: L[T]): Boolean = content(merge(a, b)) == content(a) ++ content(b)
  def ins[T](c: T, b: L[T]): L[T] = ???
  @axiom def i[T](c: T, a: L[T], b: L[T]): Boolean = content(a).subsetOf(content(b)) ==> content(ins(c, a)).subsetOf(content(ins(c, b)))
  // expect: proved
  def p[A](c: A, a: L[A], b: L[A]): Boolean = { content(ins(c, a)).subsetOf(content(ins(c, merge(a, b)))) }.holds
  // expect: refuted
  def q[A](c: A, a: L[A], b: L[A]): Boolean = { content(ins(c, a)) == content(ins(c, merge(a, b))) }.holds
  // expect: refuted
  def r(c: Int, a: L[Int]): Boolean = { content(ins(c, merge(a, a))).contains(c) }.holds
}

object Methods {
  case class Stack(items: List[BigInt]) {
    def push(x: BigInt): Stack = ???
    def size: BigInt = items.size
  }
  @axiom def pushes(s: Stack, x: BigInt): Boolean = s.push(x).size == s.size + 1
  // expect: proved
  def p(s: Stack): Boolean = { s.push(1).push(2).size >= 2 }.holds
  // expect: refuted
  def q(s: Stack): Boolean = { s.push(1).items.head == 1 }.holds
  @extern def hash(s: String): BigInt = 0
  @axiom def hashes(a: String, b: String): Boolean = a == b || hash(a) != hash(b)
  // expect: refuted
  def h(): Boolean = { hash("a") < hash("b") }.holds
}

object HigherOrder {
  def best(g: BigInt => BigInt, x: BigInt): BigInt = ???
  @axiom def beats(g: BigInt => BigInt, x: BigInt): Boolean = best(g, x) >= g(x)
  // expect: proved
  def ofALambda(x: BigInt): Boolean = { best(y => y + 1, x) > x }.holds
  // expect: refuted
  def ofAnInput(g: BigInt => BigInt, x: BigInt): Boolean = { best(g, x) == g(x) }.holds
  // expect: not-proved
  def ofALambdaExactly(x: BigInt): Boolean = { best(y => y + 1, x) == x + 1 }.holds
  // expect: not-refuted
  def twoLambdas(x: BigInt): Boolean = { best(y => y + 1, x) == best(y => 1 + y, x) }.holds
}

object MachineIntegers {
  def inc(x: Int): Int = ???
  @axiom def incs(x: Int): Boolean = inc(x) == x + 1
  // expect: proved
  def p(x: Int): Boolean = { x == Int.MaxValue || inc(x) > x }.holds
  // expect: refuted
  def q(x: Int): Boolean = { inc(x) > x }.holds
  def up(c: Char): Long = ???
  @axiom def ups(a: Char, b: Char): Boolean = (a != b) ==> (up(a) != up(b))
  // expect: refuted
  def r(): Boolean = { up('a') < up('b') }.holds
  def narrow(x: Long): Int = ???
  @axiom def narrows(a: Long, b: Long): Boolean = (a != b) ==> (narrow(a) != narrow(b))
  // expect: not-refuted
  def s(): Boolean = { narrow(0L) == 0 }.holds
  def unit(x: BigInt): Unit = ???
  @axiom def units(x: BigInt, y: BigInt): Boolean = unit(x) == unit(y)
  // expect: proved
  def t(): Boolean = { unit(0) == unit(1) }.holds
}

object Classes {
  case class Queue(front: List[BigInt], back: List[BigInt]) {
    require(front.nonEmpty || back.isEmpty)
    def content: Set[BigInt] = front.content ++ back.content
  }
  def push(q: Queue, x: BigInt): Queue = ???
  @axiom def pushes(q: Queue, x: BigInt): Boolean = push(q, x).content == q.content + x
  // expect: proved
  def p(q: Queue): Boolean = { push(q, 1).front.nonEmpty }.holds
  // expect: refuted
  def r(q: Queue): Boolean = { push(q, 1).front.head == 1 }.holds
  def user(q: Queue, x: BigInt): BigInt = { push(q, x).front.head }.ensuring(r => (q.content + x).contains(r))
  def code(o: Option[BigInt]): BigInt = ???
  @axiom def some(x: BigInt): Boolean = code(Some(x)) > x
  @axiom def none: Boolean = code(None[BigInt]()) == 0
  // expect: proved
  def s(o: Option[BigInt]): Boolean = { o.isEmpty || code(o) > o.get }.holds
  // expect: refuted
  def t(o: Option[BigInt]): Boolean = { code(o) >= 0 }.holds
}

object TypeParameters {
  def tag[T](x: BigInt): BigInt = ???
  def top(x: BigInt): BigInt = ???
  @axiom def over[T](x: BigInt): Boolean = top(x) > tag[T](x)
  // expect: not-refuted
  def p(): Boolean = { top(0) > tag[Boolean](0) }.holds
  def id[T](x: T): T = ???
  @axiom def inj[T](x: T, y: T): Boolean = (id(x) == id(y)) ==> (x == y)
  // expect: proved
  def q(b: Boolean): Boolean = { id(true) == b || id(false) == b }.holds
  // expect: refuted
  def r[A](a: A): Boolean = { id(a) == a }.holds
  def sz[T](x: T): BigInt = ???
  @axiom def onlyBool(b: Boolean): Boolean = sz(b) == 1
  @axiom def all[T](x: T): Boolean = sz(x) > 0
  // expect: refuted
  def s(): Boolean = { sz(BigInt(3)) == 1 }.holds
  // expect: not-proved
  def t[A](a: A): Boolean = { sz(a) == 1 }.holds
}

object TypesWithoutValues {
  case class Never(n: BigInt) { require(n > 0 && n < 0) }
  @fact def absurd(v: Never, x: BigInt): Boolean = { x != x }.holds
  @opaque def id(x: BigInt): BigInt = x
  // expect: not-proved
  def wrong(x: BigInt): Boolean = { id(x) == x }.holds
}
