import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Variables {
  def operands = { var v = 1; def bump() = { v += 1; v }; v + bump() * 10 + v } // gives: 23
  def shortCircuit = { var v = 0; false && { v = 1; true }; true || { v = 2; true }; v } // gives: 0
  def patternVars = { var (a, b) = (1, 2); a += b; a } // gives: 3
  def stepped = { var s = 0; for (i <- 9 to 1 by -4) s = s * 10 + i; s } // gives: 951
  def toTheEnd = { var n = 0; for (_ <- Int.MaxValue - 1 to Int.MaxValue) n += 1; n } // gives: 2
  def noStep = for (_ <- 0 until 3 by 0) () // fails: assertion
  def overList = { var s = 0; List(1, 2, 3).foreach(x => s += x); s } // gives: 6
  def leaves: Int = { for (i <- 1 to 5; j <- 1 to 5) if (i * j == 12) return i * 10 + j; 0 } // gives: 34
  def fallback: Int = { val v = None[Int]().getOrElse(return 7); v + 1 } // gives: 7
  def checkedFirst: Int = { (1 / (Variables.shortCircuit), return 1); 2 } // fails: division
  def evenSoAtAReturn: Int = { var i = 0; (while (i < 5) { i += 9; return i }).invariant(i < 6); 0 } // fails: assertion
  def butNotThisOne: Int = { var i = 0; (while (i < 5) { i += 9; return i }).noReturnInvariant(i < 6); 0 } // gives: 9

  def notAVar = { val x = 1; x = 2 } // error: `x` cannot be assigned
  def untypedReturn = { return 1 } // error: written result type
  def fromALambda: Int = { List(1).map(x => return x); 0 } // unsupported: `return` in a function literal
  def inALambda = { var n = 0; List(1).map(x => { n += x; x }) } // unsupported: changing `n` in a function literal
  def afterALambda = { var n = 0; val f = () => n; n = 1; f() } // unsupported: the function value of `() => n` refers to it
  def afterItsUse = { var n = 1; val all = List(1).forall(_ == n); n = 2; all } // gives: true
  def inTheNextIteration = { var n = 0; var f = () => 0; while (n < 2) { n += 1; if (n == 1) f = () => n }; f() } // unsupported: refers to it
  def fromALocalDef = { var n = 0; def make() = () => n; val f = make(); n = 1; f() } // unsupported: refers to it
  case class Last() { def +:(n: Int) = n }
  def toTheRight = { var n = 1; n +: { n = 2; Last() } } // gives: 1
  def inAContract = { var n = 0; assert({ n += 1; true }) } // unsupported: changing `n` in an `assert`
  def lazily = { var n = 0; lazy val m = n; n = 1; m } // unsupported: a `lazy val` that uses `n`
  var global = 0 // unsupported: a `var` in the body of a class or an object
}

object Aliases {
  case class Box(var v: Int)
  case class Two(var left: Box, right: Box)
  case class Chain(var v: Int, var next: Option[Chain])
  case class Positive(var v: Int) { require(v > 0) }
  case class Sum(a: Box, b: Box) { require(a.v <= b.v) }
  def fill(b: Box, v: Int): Unit = b.v = v
  def both(a: Box, b: Box): Unit = { a.v += 1; b.v *= 2 }
  def leftOf(t: Two): Box = t.left
  def keep(t: Two, b: Box): Unit = t.left = b
  def twice[T](x: T): (T, T) = (x, x)
  def reader(b: Box): () => Int = () => b.v
  def constant[T](x: T): () => T = () => x

  def named = { val t = Two(Box(1), Box(2)); val l = t.left; l.v = 5; t.left.v } // gives: 5
  def replaced = { val t = Two(Box(1), Box(2)); val l = t.left; t.left = Box(3); l.v += 4; l.v * 10 + t.left.v } // gives: 53
  def held = { val b = Box(1); val t = Two(b, b); t.left.v = 7; t.right.v + b.v } // gives: 14
  def returned = { val t = Two(Box(1), Box(2)); fill(leftOf(t), 9); t.left.v } // gives: 9
  def chosen = { val a = Box(1); val b = Box(2); (if (a.v > 1) a else b).v = 8; a.v * 10 + b.v } // gives: 18
  def rebound = { val a = Box(1); val b = Box(2); var c = a; c.v = 3; c = b; c.v = 4; a.v * 10 + b.v } // gives: 34
  def optional = { val o: Option[Box] = Some(Box(1)); o.get.v = 6; o.get.v } // gives: 6
  def copied = { val a = Box(1); val b = freshCopy(a); b.v = 2; a.v } // gives: 1
  def sameElements = { val a = Array(1, 2); val was = snapshot(a); a(0) = 3; was.updated(0, 3) == a } // gives: true
  def otherArray = { val a = Array(1, 2); freshCopy(a) == a } // unsupported: by reference
  case class Columns(xs: Array[Int], ys: Array[Int])
  def oneOfTwo = { val c = Columns(Array(1), Array(2)); val d = freshCopy(c); for (i <- d.xs.indices) d.xs(i) = d.ys(i); d.xs(0) } // gives: 2
  def ownRows = { val g = Array.fill(2)(Array.fill(2)(0)); g(0)(0) = 7; g(1)(0) } // gives: 0
  def buffers = { var a = Array(1); var b = Array(2); for (_ <- 1 to 3) { b(0) += a(0); val t = a; a = b; b = t }; a(0) } // gives: 7
  def everyKey = { val m = MutableMap.withDefaultValue[Int, Box](() => Box(5)); m(0).v = 6; m(0).v * 10 + m(1).v } // gives: 65
  def breaksItsOwn = { val p = Positive(1); p.v = 0 } // fails: invariant
  def breaksTheOuter = { val s = Sum(Box(1), Box(2)); fill(s.a, 3) } // fails: invariant

  def sameTwice(b: Box) = both(b, b) // unsupported: the arguments `b` and `b` may share
  def maybeTheSame(r: Array[Box], i: Int, j: Int) = both(r(i), r(j)) // unsupported: `r(i)` and `r(j)` may share
  def sharedRows = { val r = Array(0); val g = Array.fill(2)(r); g(0)(0) = 7; g(1)(0) } // unsupported: the same mutable value twice
  def shallow = { val a = Array(Box(1)); val b = a.clone(); b(0).v = 2; a(0).v } // unsupported: `a` and `b` may share
  def stored = { val t = Two(Box(1), Box(2)); val b = Box(3); keep(t, b); b.v = 4; t.left.v } // unsupported: `t` and `b` may share
  def generic = { val p = twice(Box(1)); p._1.v = 2; p._2.v } // unsupported: the same mutable value twice
  def inALoop = { val a = Array(Box(1), Box(2)); val b = Box(3); for (i <- a.indices) a(i) = b; a(0).v = 4; a(1).v } // unsupported: the same mutable value twice
  def circular = { val c = Chain(1, None()); c.next = Some(c); c.next.get.next.isEmpty } // unsupported: the same mutable value twice
  def captured = { val b = Box(1); val f = reader(b); b.v = 2; f() } // unsupported: the function value of `reader(b)`
  def capturedUnseen = { val b = Box(1); val f = constant(b); b.v = 2; f().v } // unsupported: using a `() => Box`
  def unmarked(bs: List[Box]) = bs.map(b => { b.v = 0; 1 }) // unsupported: is not marked `@mutable`
  def inAGuard(b: Box) = b match { case Box(v) if { b.v = 1; true } => v } // unsupported: in a pattern or a guard
  @pure def notPure(b: Box): Unit = b.v = 1 // error: is `@pure`, but changes `b`

  val table = Array(1, 2)
  def changesAConstant = table(0) = 5 // unsupported: a `val` of an object
  case class Doubled(var n: Int) { val twice = n * 2 } // unsupported: a part of its class that can change
  case class Called(var n: Int) { def f = n; val first = f } // unsupported: a part of its class that can change
  case class Saved(a: Array[Int]) { val first = freshCopy(a) } // unsupported: a part of its class that can change
  case class Sized(var n: Int, max: Int) { def half = max / 2; lazy val limit = half }
  def constantVal = { val s = Sized(1, 10); s.n = 2; s.limit } // gives: 5
}

object Classes {
  sealed trait Counter { var count: Int; def bump(): Unit = count += 1 }
  case class Plain(var count: Int) extends Counter
  case class Scaled(var tens: Int) extends Counter {
    def count: Int = tens / 10
    def count_=(value: Int): Unit = tens = value * 10
  }
  def throughATrait = { val c: Counter = Scaled(20); c.bump(); c.asInstanceOf[Scaled].tens } // gives: 30

  sealed trait Action { def run(b: Plain): Int }
  case class Reads() extends Action { def run(b: Plain): Int = b.count }
  case class Counts(var calls: Int) extends Action { def run(b: Plain): Int = { calls += 1; b.bump(); 0 } }
  def run(a: Action, b: Plain) = a.run(b)
  def mixed = { val b = Plain(4); val c = Counts(0); run(c, b); run(Reads(), b) * 10 + c.calls } // gives: 51

  class Account(var balance: Int) { def pay(n: Int): Unit = balance += n }
  def plain = { val a = new Account(1); val b = a; b.pay(2); a.balance } // gives: 3

  trait Visitor[T] { def visit(value: T): Unit }
  case class Resets() extends Visitor[Plain] { def visit(value: Plain): Unit = value.count = 0 } // unsupported: is not `@mutable`
}

object ThroughGenericCode {
  case class C(var x: Int)
  case class H(var c: C)

  def fill(h: H, f: H => Unit): Unit = { f(h); h.c.x = 5 }
  def stored = { val c = C(0); fill(H(C(1)), h => h.c = c); c.x } // unsupported: stores a mutable value from outside it
  def reset[T](t: T, f: T => C): Unit = f(t).x = 1
  def uncovered = { val c = C(0); reset(c, (d: C) => d); c.x } // unsupported: returns a part of `d`
  def madeAnew = { val c = C(0); reset(c, (d: C) => C(d.x)); c.x } // gives: 0
  def later[T](c: C, hide: C => T, read: T => Int): Int = { val t = hide(c); c.x = 1; read(t) }
  def hidden = later(C(0), (c: C) => c, (d: C) => d.x) // unsupported: returns a part of `c`
  def hiddenByAValue = { val f = (c: C) => c; later(C(0), f, (d: C) => d.x) } // unsupported: returns a part of its argument
  def hiddenInAFunction = later(C(0), (c: C) => () => c.x, (f: () => Int) => f()) // unsupported: may keep a mutable value in a function
  def both[A, B](a: A, f: (A, A) => B): B = f(a, a)
  def doubled = { val r = both(C(0), (p: C, q: C) => (p, q)); r._1.x = 1; r._2.x } // unsupported: the same mutable value twice

  sealed trait Lens[T] { def get(t: T): C }
  case class Itself() extends Lens[C] { def get(t: C): C = t }
  def through[T](t: T, lens: Lens[T]): Unit = lens.get(t).x = 1
  def byASubclass = { val c = C(0); through(c, Itself()); c.x } // unsupported: `Itself` may pass its parent a mutable type
}

object KeptForLater {
  case class C(var x: Int)

  def fromAnIteration = { var c = C(0); var f = () => 0; for (_ <- 0 to 1) { val d = C(1); c = d; f = () => d.x }; c.x = 7; f() } // unsupported: refers to it
  def reader(c: C): () => Int = () => c.x
  def madeInALoop = { val c = C(3); var f = () => 0; for (_ <- 0 to 1) f = reader(c); f() } // gives: 3
  def besideItsReader = { val f = () => { val c = C(0); (c, () => c.x) }; val r = f(); r._1.x = 4; r._2() } // unsupported: refers to it
  def asAKey = { val m = MutableMap.withDefaultValue[C, Int](() => 0); val k = C(1); m(k) = 4; k.x = 2; m(C(1)) } // unsupported: a key of a `MutableMap`

  def set(using c: C): Unit = c.x = 1
  def localGiven = { given c: C = C(0); set; c.x } // gives: 1
  def forcedAfterALiteral = { def add(n: Int)(using c: C) = { c.x += n; c.x }; given c: C = C(1); val a = add(2); a + add(3) } // gives: 9
  def isZero(c: C) = c.x == 0
  def forcedByAnAssertion = { given c: C = C(0); assert(isZero(c)); set; c.x } // gives: 1
  def maybeNotAsserted = { var n = 0; given c: C = C(n); assert(isZero(c)); n = 5; set; c.x } // unsupported: uses `n`, which changes
  def forcedLater = { given c: C = C(0); val n = 1 / 1; set; c.x + n } // unsupported: changing what a `given`
  def maybeForced(b: Boolean) = { given c: C = C(0); if (b) set; 1 } // unsupported: changing what a `given`
  object Outer { given c: C = C(0) }
  def memberGiven = { Outer.c.x = 1; Outer.c.x } // unsupported: changing what a `given`

  sealed abstract class Holder(val c: C)
  case class Own() extends Holder(C(0))
  def inAParent = { val o = Own(); o.c.x = 3; o.c.x } // unsupported: changing what
  sealed abstract class First(val first: Int)
  case class Running(var now: Int) extends First(now) // unsupported: passing a parent something
  sealed abstract class Second(val second: C)
  case class Twice(c: C) extends Second(c) // unsupported: passing a parent something
}

object Defaults {
  case class V(var a: Int, var b: Int) { def first(u: Int = a, v: Int): Int = u }

  def ofCopy = { val v = V(1, 2); v.copy(b = { v.a = 9; 3 }).a } // gives: 9
  def ofAMethod = { val v = V(1, 2); v.first(v = { v.a = 9; 0 }) } // gives: 9
}

object MovedOut {
  case class Box(var v: Int)
  case class Slot(var box: Box)
  def take(s: Slot): Box = { val was = s.box; s.box = Box(0); was }
  def trade(s: Slot, t: Slot): Unit = { val was = s.box; s.box = t.box; t.box = was }
  def byResult(s: Slot): Unit = take(s).v += 1
  def byOutput(s: Slot): Unit = { val t = Slot(Box(7)); trade(s, t); t.box.v += 1 }
  def byLoop(s: Slot): Unit = { var b = Box(0); for (_ <- 0 until 1) { b = s.box; s.box = Box(9) }; b.v += 1 }

  def afterResult = { val x = Box(1); byResult(Slot(x)); x.v } // unsupported: `x`
  def afterOutput = { val x = Box(1); byOutput(Slot(x)); x.v } // unsupported: `x`
  def afterLoop = { val x = Box(1); byLoop(Slot(x)); x.v } // unsupported: `x`
  def withoutAlias = { val s = Slot(Box(1)); byResult(s); byOutput(s); s.box.v } // gives: 7
}
