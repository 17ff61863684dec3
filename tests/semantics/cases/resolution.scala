object Overloads {
  def f(x: BigInt) = 1
  def f(x: Long) = 2
  def f[T](x: T) = 3
  def widened = f(7) // gives: 2
  def generic = f(true) // gives: 3
  def g[T](a: Short, b: T) = 1
  def g(a: Int, b: Byte) = 2
  def tied(i: Int) = g(i.toShort, i.toByte) // error: is ambiguous
  def narrow(c: Char): BigInt = c // error: expected `BigInt`
  def mixed(i: Int) = List(2L, i) // unsupported: mixing values
}
object Implicits {
  case class Key(n: Int)
  object Key { implicit val default: Key = Key(1) }
  def read(implicit key: Key) = key.n
  def fromCompanion = read // gives: 1
  def fromBlock = { implicit val own: Key = Key(2); read } // gives: 2
  def twice = { implicit val a: Key = Key(2); implicit val b: Key = Key(3); read } // error: both
  case class Item() { def f(x: BigInt) = 1 }
  implicit class More(item: Item) { def f(x: Boolean) = 2 }
  def member = Item().f(5) // gives: 1
  def fallback = Item().f(true) // gives: 2
  extension (s: String) def trim = 1
  def hidden = "a".trim // unsupported: `trim` on `String`
}
object Visibility {
  object Inner {
    private def f(x: Int) = 3
    def f(x: Long) = 4
    private[Visibility] def near = 5
  }
  def overload = Inner.f(1) // gives: 4
  def qualified = Inner.near // gives: 5
  case class Even private (n: Int) { protected def half = n / 2 }
  def built = Even(3) // error: is private
  def halved(e: Even) = e.half // error: private or protected
}
object Bindings {
  def far = Visibility.Inner.near // error: private or protected
  object A { def k = 1 }
  object B { def k = 2 }
  def named = { import A.k; import B._; k } // gives: 1
  def inner = { import A._; val r = { import B._; k }; r } // gives: 2
  def rivals = { import A._; import B._; k } // error: is ambiguous
  def forward = { val t = x; def x: Int = 1; t } // error: defined after a `val`
  def typo(xs: List[Int]) = xs.lenght // error: did you mean `length`
}
object Desugaring {
  def filtered = (for (case Some(x) <- List[Option[Int]](Some(1), None())) yield x).size // gives: 1
  def pair(a: Int, b: Int) = a
  def order = pair(b = { assert(false); 1 }, a = 1 / (1 - 1)) // fails: assertion
}
object Rejected {
  sealed trait Tree
  case class Leaf() extends Tree
  case class Node() extends Tree
  def held: List[Tree] = { val xs = List(Leaf()); xs } // unsupported: invariant
  def added(xs: List[Leaf]) = Node() :: xs // error: expected `Leaf`
  def unrelated(l: Leaf) = l match { case Node() => 1 } // unsupported: matching a `Leaf`
  def twice(n: BigInt) = BigInt(n) // error: expected `Int`
  def chosen = { val y = choose((y: Int) => y > 0); y > 0 } // unsupported: write `choose[Int]`
  val demanding: Int = { require(false); 1 } // unsupported: a `require` in a `val`
}
object Initialisers {
  enum Side {
    case Port, Starboard
    val isPort: Boolean = this == Port // unsupported: reading `Port` before it is initialised
  }
  case class Small(n: Int) { require(n < Small.limit) }
  object Small {
    val zero = Small(0) // unsupported: reading `limit` before it is initialised
    val limit: Int = 5
  }
  def cast = { val (a, b): (BigInt, Long) = (1, 2); a } // unsupported: a pattern whose type
}
object Extended {
  extension (s: Set[Int]) def size: BigInt = 7
  def own = Set(1).size // gives: 7
}
object Overriding {
  sealed trait Parent { def f(a: Int, b: Int = 2): Int = 0; protected def limit: Int = 3 }
  case class Child() extends Parent {
    private def limit: Int = 1 // error: is private, so it cannot override
    def hashCode: Int = 1 // error: write `override`
  }
}
object Widening {
  extension (i: Int) def rank = 1
  extension (l: Long) def rank = 2
  def nearest = (3: Short).rank // gives: 1
  object More { extension (b: Byte) def rank = 3 }
  def contested = { import More._; (3: Byte).rank } // unsupported: both defined and imported
}
object InferredReceiver {
  def ambiguous(xs: List[BigInt]) = xs.map(x => x).insertAt(BigInt(0), xs) // unsupported: whose type is inferred
  def element(xs: List[BigInt]) = xs.map(x => x).insertAt(BigInt(0), BigInt(1))
}
object Parentheses {
  def one(): Int = 1
  def bare = one + 1 // error: write `one()`
  def local = { def two(): Int = 2; two } // error: write `two()`
  def expanded = { val f = one _; f() } // gives: 1
  sealed trait Sized { def size(): Int }
  case class Box() extends Sized {
    def size: Int = 1 // error: differ in their `()`
    override def toString(): String = "box"
  }
  def shown = Box().toString == "box" // gives: true
}
object LateTypes {
  import stainless.collection._
  def before(ns: List[BigInt]) = Cons(1, ns) // unsupported: write `BigInt(1)`
  def compared(ns: List[BigInt]) = ns == Cons(1, ns) // unsupported: write `BigInt(1)`
  def expected(ns: List[BigInt]): List[BigInt] = Cons(1, ns)
  def outermost: List[BigInt] = 1 :: Nil()
  def inner: List[BigInt] = 1 :: 2 :: Nil() // unsupported: mixing values
  def added = Some(BigInt(1)).getOrElse(0) + 1 // unsupported: mixing values
  def empty: List[BigInt] = { val xs = Nil(); xs } // unsupported: with `Nothing` in it
  def grown = { val xs = Nil(); BigInt(1) :: xs } // unsupported: with `Nothing` in it
  sealed trait Row[+T] { def ::[U >: T](x: U): Row[U] = Cell(x, this) }
  case class Cell[+T](head: T, tail: Row[T]) extends Row[T]
  case object End extends Row[Nothing]
  def covariant: Row[BigInt] = 1 :: 2 :: End // unsupported: mixing values
  def element = Array.fill(3)(1)(0) // error: expects a `ClassTag`
  def literal = Array(BigInt(1))(0) // error: expects a `ClassTag`
  def primitive = Array(1, 2)(1) + Array.fill(3)(1).apply(0) // gives: 3
}
object Erasure {
  def lists(xs: List[Int]) = 1
  def lists(xs: List[Long]) = 2 // error: which the JVM erases
  def results(xs: List[Int]): Int = 1
  def results(xs: List[Long]): Long = 2
  def arrays(xs: Array[Int]) = 1
  def arrays(xs: Array[Long]) = 2
  def functions(f: Int => Int) = 1
  def functions(f: Long => Int) = 2 // error: which the JVM erases
  def defaults(a: Int, b: Int = 1) = 1
  def defaults(a: Long, b: Int = 2) = 2 // error: only one overload
  sealed trait Parent { def pairs(p: (Int, Int)) = 1 }
  case class Child() extends Parent { def pairs(p: (Int, Long)) = 2 } // error: which the JVM erases
}
object LateImplicits {
  case class Key(n: Int)
  case class Lock(n: Int)
  implicit val outer: Key = Key(0)
  def read(implicit key: Key) = key.n
  def open(implicit lock: Lock = Lock(0)) = lock.n
  def value = { val n = read; implicit val key: Key = Key(1); n } // error: used before it is defined
  def itself = { implicit val key: Key = Key(read); key.n } // error: used before it is defined
  def untyped = { val n = read; implicit val key = Key(1); n } // unsupported: has got its type
  def alias = { val n = read; given key: Key = Key(1); n } // error: defined after a `val`
  implicit def lock(implicit key: Key): Lock = Lock(key.n)
  def nested(implicit a: Key, b: Key) = open // error: both `a` and `b`
  extension (n: Int)(using c: Char) def coded = 1
  def lacking = 1.coded // error: expected an implicit `Char`
}
object NamedAndNot {
  def f(a: Int = 1, b: Int = 2, c: Int = 3) = a * 100 + b * 10 + c
  def skipped = f(c = 6, 7) // error: needs a name
  def swapped = f(b = 5, a = 4, 6) // gives: 456
}
object UnstablePatterns {
  def local = { def y = 1; 2 match { case `y` => 1; case _ => 2 } } // error: is a `def`
  def variable = { var y = 1; 2 match { case `y` => 1; case _ => 2 } } // error: can change
  def value = { lazy val y = 2; 2 match { case `y` => 1; case _ => 2 } } // gives: 1
}
object NoWinner {
  case class Rank[T](id: Int)
  sealed trait Low { implicit val ints: Rank[List[Int]] = Rank(1) }
  case object Rank extends Low {
    implicit def list[T](implicit r: Rank[T]): Rank[List[T]] = Rank(2)
    implicit def any[T]: Rank[T] = Rank(3)
  }
  def rank = implicitly[Rank[List[Int]]].id // unsupported: none beats all others
}
