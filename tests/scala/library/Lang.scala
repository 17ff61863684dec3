package stainless.lang

// The forms that the checker knows without a definition. What cannot be run is `???`.

def forall[A](p: A => Boolean): Boolean = ???
def forall[A, B](p: (A, B) => Boolean): Boolean = ???
def forall[A, B, C](p: (A, B, C) => Boolean): Boolean = ???
def forall[A, B, C, D](p: (A, B, C, D) => Boolean): Boolean = ???
def forall[A, B, C, D, E](p: (A, B, C, D, E) => Boolean): Boolean = ???
def choose[A](p: A => Boolean): A = ???
def choose[A, B](p: (A, B) => Boolean): (A, B) = ???
def choose[A, B, C](p: (A, B, C) => Boolean): (A, B, C) = ???
def because(reason: Boolean): Boolean = reason

def decreases(measure: Any*): Unit = ()
def unfold[T](call: T): Unit = ()
def inline[T](call: T): T = call
def specialize[T](call: T): T = call
def partialEval[T](value: T): T = value
def error[T](reason: String): T = throw IllegalStateException(reason)

/** Unlike in Stainless, ghost code is run, so that its checks can fail. */
def ghost[T](code: => T): Unit = code

def ghostExpr[T](code: => T): Unit = code
def old[T](value: T): T = ???
def snapshot[T](value: T): T = ???
def freshCopy[T](value: T): T = ???

def swap[T](a: Array[T], i: Int, b: Array[T], j: Int): Unit = {
  val (first, second) = (a(i), b(j))
  a(i) = second
  b(j) = first
}

def swap[T](a: Cell[T], b: Cell[T]): Unit = {
  val first = a.v
  a.v = b.v
  b.v = first
}

/** An invariant is not run. */
implicit class LoopDecorations(loop: Unit) {
  def invariant(condition: => Boolean): Unit = ()
  def noReturnInvariant(condition: => Boolean): Unit = ()
  def inline: Unit = ()
  def opaque: Unit = ()
}

implicit class BooleanDecorations(claim: Boolean) {
  def holds: Boolean = { assert(claim); true }
  def holds(reason: Boolean): Boolean = (reason && claim).holds
  def ==>(conclusion: => Boolean): Boolean = !claim || conclusion
  def &&&(other: => Boolean): Boolean = claim && other
}

implicit class StringDecorations(text: String) {
  def bigLength(): scala.BigInt = text.length
  def bigSubstring(start: scala.BigInt): String = bigSubstring(start, text.length)
  def bigSubstring(start: scala.BigInt, end: scala.BigInt): String =
    text.substring(start.bigInteger.intValueExact, end.bigInteger.intValueExact)
}

implicit class Passes[A, B](example: (A, B)) {
  def passes(cases: A => B): Boolean =
    try example._2 == cases(example._1)
    catch { case _: MatchError => true }
}

object BigInt {
  def apply(value: Int): scala.BigInt = scala.BigInt(value)
  def apply(value: Long): scala.BigInt = scala.BigInt(value)
  def apply(digits: String): scala.BigInt = scala.BigInt(digits)
  def unapply(value: scala.BigInt): scala.Option[Int] = scala.Option.when(value.isValidInt)(value.toInt)
}

/** Unlike in Stainless, these are checked at run time too. */
object StaticChecks {
  def require(condition: => Boolean): Unit = Predef.require(condition)
  def require(condition: => Boolean, message: => String): Unit = Predef.require(condition)
  def assert(condition: => Boolean): Unit = Predef.assert(condition)
  def assert(condition: => Boolean, message: => String): Unit = Predef.assert(condition)

  implicit class Ensuring[A](result: A) {
    def ensuring(condition: A => Boolean): A = { assert(condition(result)); result }
    def ensuring(condition: A => Boolean, message: => String): A = ensuring(condition)
  }
}
