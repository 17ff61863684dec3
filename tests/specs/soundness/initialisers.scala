import stainless.lang._
import stainless.annotation._

// If a `val` of an object fails, the JVM throws on every use of that object.
object Failing {
  def half(n: BigInt): BigInt = { require(n % 2 == 0); n / 2 }

  // expect: refuted
  val odd: BigInt = half(3)

  // expect: conditional
  def one: BigInt = 1

  // An inner object is initialised by itself.
  object Inner {
    // expect: proved
    def two: BigInt = 2
  }
}

object Caller {
  // expect: conditional
  def isOne: Boolean = { Failing.one == 1 }.holds

  // expect: proved
  def isTwo: Boolean = { Failing.Inner.two == 2 }.holds
}

object Indirect {
  val copy: BigInt = Failing.one

  // expect: conditional
  def three: BigInt = 3
}

// A `val` may need a fact of its own object, which is no circle.
object Sound {
  @opaque def square(n: BigInt): BigInt = n * n

  // expect: proved
  @fact def isNatural(n: BigInt): Boolean = { unfold(square(n)); square(n) >= 0 }.holds

  // expect: proved
  val share: BigInt = 10 / (square(3) + 1)
}

// A `lazy val` keeps what it read when an initialiser forced it.
object Forced {
  val first: Int = cached

  // expect: unsupported
  lazy val cached: Int = late
  val late: Int = 1 + 1

  // expect: proved
  lazy val unforced: Int = late

  case class Built() {
    val first: Int = cached
    lazy val cached: Int = late
    val late: Int = 1 + 1
  }

  // expect: not-proved
  def keeps(built: Built): Boolean = { built.cached == 2 }.holds

  // It is true on the JVM, where `first` is 0.
  // expect: not-refuted
  def readsZero: Boolean = { Built().first == 0 }.holds
}
