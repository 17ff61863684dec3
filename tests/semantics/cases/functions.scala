import stainless.collection._
import stainless.lang._

object Functions {
  type Pair[T] = (T, T)
  def add(a: BigInt, b: BigInt = 10)(c: BigInt = a + b): BigInt = a + b + c
  def defaults = add(1)() + add(b = 2, a = 1)(0) // gives: 25
  def swap[T](p: Pair[T]): Pair[T] = p.swap
  def tupled = swap(1, 2)._1 // gives: 2

  def kind(n: Int) = 1
  def kind(n: Long) = 2
  def kind(n: BigInt) = 3
  def kind[T](xs: List[T]) = 4
  def kind(xs: Cons[Int]) = 5
  def overloads = List(kind(1.toByte), kind(1L), kind(BigInt(1)), kind(Nil()), kind(Cons(1, Nil()))) == List(1, 2, 3, 4, 5) // gives: true
  def noOverload = kind(true) // error: `kind` does not fit these arguments

  def orElse(flag: Boolean, other: => Int) = if (flag) 0 else other + other
  def unevaluated = orElse(true, 1 / 0) // gives: 0
  def evaluated = orElse(false, 4) // gives: 8

  def fallbacks = Some(1).getOrElse(1 / 0) + None[Int]().orElse(Some(2)).getOrElse(0) // gives: 3
  def ofEither = Left[Int, Int](1).getOrElse(2) + Left[Int, Int](1).orElse(Right(4)).get // gives: 5
  def lazily = { lazy val a = 2; lazy val b = a * a; lazy val no = 1 / 0; if (b > 0) b else no } // gives: 4

  def scaled(n: BigInt)(implicit factor: BigInt) = n * factor
  def passesOn(implicit factor: BigInt) = scaled(2)
  def implicitValue = { implicit val three: BigInt = 3; passesOn + scaled(1)(5) } // gives: 11
  def leading(using factor: BigInt)(n: BigInt) = n * factor
  def skipsTheList(using factor: BigInt) = leading(2)
  def leadingList = skipsTheList(using 4) // gives: 8
  def noImplicit = scaled(1) // error: expected an implicit `BigInt`

  def inc(n: BigInt) = n + 1
  def eta = List[BigInt](1, 2).map(inc).map(add(0, 1)).foldLeft(BigInt(0))(_ + _) // gives: 7
  def composed = ((inc _) andThen (_ * 2) compose inc)(1) // gives: 6
  def untupled = List((1, 2)).map((a, b) => a + b).head // gives: 3
  def accumulator = List(1, 2).foldLeft(Nil[Int]())((acc, x) => x :: acc).head // gives: 2
  def comprehension = (for { // gives: true
    a <- List(1, 2, 3)
    twice = a * 2
    if twice != 4
    (b, _) <- List((10, 0), (20, 0))
  } yield twice + b) == List(12, 22, 16, 26)
  def options = (for (a <- Some(1); b <- Option(2) if a < b) yield a + b).get // gives: 3
  def skips(xs: List[Option[Int]]) = for (Some(x) <- xs) yield x // unsupported: may not match

  def locals = { // gives: 12
    val base = BigInt(10)
    def start[T](xs: List[T]): BigInt = even(xs)
    def even[T](xs: List[T]): BigInt = if (xs.isEmpty) base else odd(xs.tail) + 1
    def odd[T](xs: List[T]): BigInt = { def deeper = even(xs) + base - 10; deeper }
    lazy val never = base / 0
    start(List('a', 'b'))
  }
  def shadows = { val x = 1; val f = (y: Int) => { val x = 2; x + y }; f(x) } // gives: 3
  def forward = {
    val a = later // error: is defined after a `val`
    val b = 1
    def later: Int = b
    a
  }
  def own = { val x: Int = x + 1; x } // error: `x` is used before it is defined
  def loops(n: Int) = loops(n) // error: needs a result type
  def untyped = { val f = x => x; 1 } // error: cannot infer the type of `x`
  def tooMany = inc(1, 2) // error: `inc` takes 1 argument, not 2
  def tooFew = inc() // error: `inc` needs an argument for `n: BigInt`
  def wrongName = inc(m = 1) // error: `inc` has no parameter `m`
  def notAFunction = inc(1)(2) // error: a value of type `BigInt` takes no arguments
  def two = (inc(true), missing) // error: expected `BigInt`, found `Boolean` // error: cannot find the value `missing`
  def same(m: BigInt) = m
  def same(p: BigInt) = p // error: `same` is already defined
}
