// Scala accepts all of this file, so `make test-scala` compares each value with the JVM's.
import stainless.collection._
import stainless.lang._
object Trees {
  sealed trait Tree
  case class Leaf(v: Int) extends Tree
  case class Node(w: Int) extends Tree
  case class Box[T](v: T)
  def open[T](box: Box[T]): T = box.v
  def id[T](x: T): T = x
  def kind(t: Tree) = 1
  def kind(t: Leaf) = 2
  val leaves: List[Leaf] = List(Leaf(1))
}
import Trees._
object ExpectedTypes {
  def upper: Tree = open(Box[Leaf](Leaf(1)))
  def onlyBounds = upper == Leaf(1) // gives: true
  def dropped = { if (true) open(Box[Int](1)); 2 } // gives: 2
  case class Size[T](n: Int)
  implicit val ofTree: Size[Tree] = Size(1)
  implicit val ofLeaf: Size[Leaf] = Size(2)
  def sized[T](x: T)(implicit size: Size[T]): (T, Int) = (x, size.n)
  def byArgument = sized(Leaf(1))._2 // gives: 2
  def notByResult = (sized(Leaf(1)): (Tree, Int))._2 // gives: 2
  def tested[T](x: T)(f: T => Boolean): T = x
  def lambda = (tested(Leaf(1))(_.v > 0): Tree) == Leaf(1) // gives: true
  case class Term() { def &&(other: Term) = 3; def unary_! = this }
  def connected = id(Term()) && !id(Term()) // gives: 3
}
object Invariance {
  def f(xs: List[Tree]) = 1
  def f[T](x: T) = 2
  def overload = f(leaves) // gives: 2
  def inferred = List(Leaf(1)).contains(Node(1): Tree) // gives: false
  def compared = (List(Leaf(1), Leaf(1)): List[Tree]) == Cons(Leaf(1), leaves) // gives: true
  def other = leaves == List(Node(1)) // gives: false
  def joined: Option[Tree] = { if (true) Some(Leaf(1)) else Some(Node(1)) }.ensuring(_.isDefined)
}
object Conversions {
  case class Rank(n: Int)
  implicit def ofTree(t: Tree): Rank = Rank(1)
  implicit def ofLeaf(t: Leaf): Rank = Rank(2)
  def branch = ((if (true) Leaf(1) else Node(1)): Rank).n // gives: 2
  def part = ((Leaf(1), 0): (Rank, Int))._1.n // gives: 2
  def result = { val f: Leaf => Rank = x => x; f(Leaf(1)).n } // gives: 2
  object Flags { implicit def ofFlag(b: Boolean): Rank = Rank(3) }
  def inBlock = ({ import Flags._; true }: Rank).n // gives: 3
  def neverCompared = Some(Rank(2)) == Some(Leaf(1)) // unsupported: comparing
  def wide(x: Long): Int = 1
  def method = { val f: Int => BigInt = wide; f(1) } // gives: 1
  def discarding = { val f: Long => Unit = wide; f(1); 2 } // gives: 2
}
object Numbers {
  def hexadecimal: Long = 0xFFFFFFFF // gives: 4294967295
  def signed = 0xFFFFFFFF // gives: -1
  def letter: Byte = 'a' // gives: 97
  def constant: Byte = 1 + 2 // unsupported: a computed constant
  def rich(b: Byte) = b.abs // unsupported: `abs` on `Byte`
  def second[T](a: T, b: T) = b
  def union(l: Long, i: Int) = second(l, i) // unsupported: mixing values
}
object Enums {
  enum Shape { case Circle(r: Int); case Point }
  def f(s: Shape) = 1
  def f(s: Shape.Circle) = 2
  def applied = f(Shape.Circle(1)) // gives: 1
  def built = { val c = new Shape.Circle(1); f(c) } // gives: 2
  def copied = f(new Shape.Circle(1).copy(r = 2)) // gives: 1
  def field = Shape.Circle(3).r // gives: 3
  def held = Some(new Shape.Circle(4)).get.r // gives: 4
}
object Patterns {
  def bothTypes = Leaf(1) match { case t: Tree => kind(t) } // unsupported: a second type
  sealed trait Side
  case object Port extends Side
  case object Starboard extends Side
  def f(s: Side) = 1
  def f(s: Port.type) = 2
  def stable = (Port: Side) match { case s @ Port => f(s); case _ => 0 } // gives: 1
  sealed trait Maybe { def isEmpty = this == Some(0); def get = 5 }
  case class Some(x: Int) extends Maybe
  object Five { def unapply(i: Int): Maybe = Some(i) }
  def empty = 0 match { case Five(x) => x; case _ => 7 } // gives: 7
  def got = 1 match { case Five(x) => x; case _ => 7 } // gives: 5
  def variable = leaves match { case _: Cons[t] => 1; case _ => 0 } // unsupported: a type variable
}
object Arguments {
  def found(implicit flag: Boolean = true) = flag
  def implicitDefault = found // gives: true
  sealed trait Parent[A] { def f(a: A, b: Int = 4): Int }
  case class Child[A]() extends Parent[A] { def f(a: A, b: Int) = b }
  def inherited = Child[Boolean]().f(true) // gives: 4
  def last(a: Int, b: Int) = b
  def placeholder = { val g = last(1, _); g(2) } // gives: 2
  inline def ignoring(inline x: Int) = 0
  def zero = 0
  def unevaluated = ignoring(1 / zero) // gives: 0
  case class Count[T](x: T, n: Int)
  object Count { def apply[U](x: U, n: Int): Count[U] = new Count(x, 0) }
  def ownApply = Count(true, 1).n // gives: 0
  val g: Int => Int = _ => 1
  def g(x: Long) = 2
  def valueOrMethod = g(1) // unsupported: choosing between
  transparent inline def leaf: Tree = Leaf(1) // unsupported: `transparent`
}
object Imports {
  sealed trait Holder
  case object Both extends Holder { def a = 1; def b = 2 }
  def renamed = { import Both.{a => b}; b } // gives: 1
  object More { extension (i: Int) { def f = 1; def g = 2 } }
  def renamedExtension = { import More.{f => g}; 0.g } // gives: 1
  object Outer { val v = 1 }
  import Outer._
  object Inner {
    val leaf = Leaf(2)
    import leaf._ // unsupported: importing from a value
    def hidden = v // unsupported: `v` cannot be used
  }
}
object Implicits {
  implicit val outer: Int = 1
  def read(implicit x: Int) = x
  def ofLambda = List(5).map { implicit k => read }.head // gives: 5
  def ofPattern = { implicit val (i: Int, b: Boolean) = (2, true); read } // gives: 2
  def sameName = { implicit val outer: Boolean = true; read } // gives: 1
  case class Holder(b: Boolean)(implicit val held: Int) { def get = read }
  def ofField = Holder(true)(using 4).get // gives: 4
  case class Sum(i: Int) { def +(other: Sum) = 6 }
  implicit def sum(i: Int): Sum = Sum(i)
  def operator = 1 + Sum(2) // gives: 6
}
object Intersections {
  sealed trait Root
  sealed trait A extends Root
  sealed trait B extends Root
  case class X() extends A with B
  case class Y() extends B with A
  def f(a: A) = 1
  def f(r: Root) = 2
  def joined(c: Boolean) = f(if (c) X() else Y()) // unsupported: a second type
  def tested(a: A) = a match { case b: B => f(b); case _ => 0 } // unsupported: a second type
}
object Hiding {
  object A { def k = 1 }
  object B { def k = 2 }
  def ownDefinition = { import A._, B._; val k = 7; k } // gives: 7
  implicit class Sized(pair: (Int, Int)) { def size = 1 }
  def ownMember = (1, 2).size // unsupported: `size` on
}
object InnerContexts {
  case class Scale(by: Int)
  given Scale = Scale(10)
  def leading(using s: Scale)(n: Int) = s.by + n
  def leading(using s: Scale)(b: Boolean) = s.by
  def skipped = leading(1) + leading(true) // gives: 21
  def passed = leading(using Scale(2))(1) // gives: 3
  extension (n: Int)(using s: Scale) {
    def put(v: Int) = n + s.by
    def put(v: Long) = n - s.by
  }
  def afterReceiver = 1.put(2) * 1.put(2L) // gives: -99
}
object Namesakes {
  sealed abstract class Key { def id: Int }
  case class Plain(id: Int) extends Key
  case class Fine(id: Int) extends Key
  object Extra { implicit def a: Key = Plain(2) }
  def implicits = { implicit def a: Fine = Fine(14); { import Extra._; summon[Key].id } } // unsupported: two implicit values named `a`

  object A { def k = 1 }
  object B { def k = 2 }
  def confirmed = { import B.k; import A._, B._; k } // gives: 2

  sealed trait Parent { val limit: Int = 3 }
  case class Child() extends Parent {
    private val limit: Int = 1 // unsupported: a private `val` with the name of an inherited member
  }
  def fromOutside = Child().limit // unsupported: both private and inherited
}
object ConstantResult {
  def character = { val g: Int => BigInt = i => 'a'; g(1) } // unsupported: or a character
}
object WiderWrapper {
  implicit class Ranked(self: Long) { def rank: Int = 3 }
  def character = 'a'.rank // unsupported: a wider type of number
}
object AbstractCase {
  abstract case class Counter() {
    def x: BigInt // unsupported: an abstract case class
  }
}
object Unions {
  def pick[T](a: T, b: T): T = b
  def same[T](a: T, b: T): Boolean = a == b
  def twice[T](x: T)(f: T => T): T = f(f(x))
  def build[T](x: T)(f: T => T): List[T] = Cons(f(x), Nil())
  def kind(x: Long) = 1
  def kind[T](x: T) = 2
  case class Tag[T](id: Int)
  implicit val ofInt: Tag[Int] = Tag(1)
  implicit val ofBig: Tag[BigInt] = Tag(2)
  def tagged[T](x: T)(implicit tag: Tag[T]): (Int, Option[T]) = (tag.id, Some(x))
  def n = BigInt(5)
  def ns: List[BigInt] = Cons(n, Nil())
  def overloaded = kind(pick(7L, 1)) // unsupported: mixing values
  def returned = pick(7L, 1) // unsupported: mixing values
  def inAPair: (BigInt, Int) = ('a', 1) // unsupported: or a character
  def tooLarge(s: Short) = List(s, 70000) // unsupported: mixing values
  def alike[T](a: T, b: T) = a.equals(b) // unsupported: may be a number
  def default = ns.map(x => x).tail.headOption.getOrElse(0) // unsupported: mixing values
  def inTuples = List((n, n), (1, 2)) // unsupported: mixing values
  def searched = (2, Some(n): Option[BigInt]) == tagged(5) // unsupported: comparing
  def computed = ns == build(100000)(x => x * x) // unsupported: comparing
  def wraps = Some(n * 2000000000) == Some(twice(100000)(x => x ^ 1)) // gives: false
  def consumed = same(n, 5) && same(5, n) && List(n).contains(5) // gives: true
  def compared = ns == Cons(5, Nil()) && Cons(n, Cons(1, Nil())) != ns // gives: true
  def consed = ns != 1 :: 2 :: Nil() && ns == List(5) // gives: true
  def paired = List((n, n)) == List((5, 5)) && Map(n -> n) == Map(5 -> 5) // gives: true
  def branches = ns == ns.map(x => if (x > 9) x else 5) // gives: true
  def counted = Cons(n, Cons(1, Nil())).size // gives: 2
  def expected: BigInt = ns.map(x => x).tail.headOption.getOrElse(0) // gives: 0
  def folded = ns.foldLeft(n)((sum, x) => 0) + 1 // gives: 1
  def matched = ns.map(x => x) match { case Cons(h, t) => t.contains(0) || h > 0; case _ => false } // gives: true
  def harmonised = kind(List(7L, 1).head) // gives: 1
  sealed trait Row[+T] { def ::[U >: T](x: U): Row[U] = Cell(x, this) }
  case class Cell[+T](head: T, tail: Row[T]) extends Row[T]
  case object End extends Row[Nothing]
  def row: Row[BigInt] = 5 :: n :: End
  def outermost = row == Cell(5, Cell(5, End)) // gives: true
  def widened = 1 :: row // unsupported: mixing values
  def twoTypes = { val e = End; val a: Row[Int] = e; val b: Row[Char] = e; 1 } // unsupported: using a
  def onlyCompared = { val none = Nil(); none.size == 0 && none != ns } // gives: true
}
object InferredIntersection {
  sealed trait A
  sealed trait B
  case class X() extends A with B
  case class Y() extends A with B
  def either(c: Boolean) = if (c) X() else Y() // unsupported: has a second type too
  def written(c: Boolean): A = if (c) X() else Y()
}
object Contexts {
  case class Key(n: Int)
  case class Item()
  object Item { extension (item: Item) def rank: Int = 3 }
  extension [T](x: T)(using key: Key) def rank: Int = 1
  implicit class Ranked(i: Int) { def rank: Int = 2 }
  def withKey = { given Key = Key(0); 7.rank } // gives: 1
  def byClass = 7.rank // gives: 2
  def byCompanion = Item().rank // gives: 3
  def read(implicit key: Key) = key.n
  implicit def fromLong(implicit l: Long): Key = Key(1)
  def outranked = { implicit val a: Long = 1; implicit val b: Long = 2; implicit val key: Key = Key(4); read } // gives: 4
  def otherType = { implicit val key: Key = Key(5); val n = read; implicit val c: Char = 'c'; n } // gives: 5
}
object Connectives {
  case class Count(n: Int)
  extension (b: Boolean) def &&(count: Count): Int = count.n
  implicit class Or(b: Boolean) { def ||(count: Count): Int = 7 }
  def and = true && false && Count(3) // gives: 3
  def or = true || Count(3) // gives: 7
  def shortCircuits = false && Nil[Boolean]().head // gives: false
}
object ManyParents {
  trait Root { def f: Int = 0 }
  trait A extends Root { override def f: Int = 1 }
  trait B extends Root { override def f: Int = 2 }
  case class Few() extends A with B { override def f: Int = super.f }
  def last = Few().f // gives: 2
  trait Top { def f: Int = 0 }
  trait D extends Top { override def f: Int = 1 }
  trait E extends Top { override def f: Int = 2 }
  trait F extends Top
  case class Many() extends F with D with E { def g: Int = super.f } // unsupported: this many parents
}
object OverloadedExtensions {
  extension [T](x: T) def rank: Int = 1
  extension (x: Short) def rank: Int = 2
  def widened = (3: Byte).rank // gives: 2
  extension (x: Long) def grade: Int = 1
  extension (x: Byte) def grade: Int = 2
  def notNarrowed = 'a'.grade + 1.grade // gives: 2
  extension (x: BigInt) def level: Int = 1
  implicit class Level(x: Char) { def level: Int = 2 }
  def character = 'a'.level // unsupported: or a character
}
object WiderThanGeneric {
  implicit class Anything[T](x: T) { def rank: Int = 1 }
  implicit class Wide(x: Long) { def rank: Int = 2 }
  def number = 7.rank // unsupported: a wider type of number
  def other = true.rank // gives: 1
}
object UnionOfArguments {
  case class Dot()
  def f[T](a: T, b: T): Int = 1
  def f[T](a: Dot, b: T): Int = 2
  def specific = f(Dot(), Dot()) // gives: 2
}
object ConvertedConstant {
  case class Meters(n: Int)
  object Meters { implicit def fromInt(x: Int): Meters = Meters(1) }
  implicit def fromLong(x: Long): Meters = Meters(2)
  def variable = { val i: Int = 7; (i: Meters).n } // gives: 1
  def constant = (7: Meters).n // unsupported: conversions of a constant
}

object RareForms {
  trait Marker; def afterATrait = { val n = 1; n } // gives: 1
  def ofUnits = Array(())(0) == () // gives: true
  case class Limit(n: Int) {
    def isAt(k: Int) = k match { case this.n => true; case _ => false } // unsupported: `this`
  }
}
