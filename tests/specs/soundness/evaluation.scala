// Scala's own reading of literals, operators and lines; and checks that are easy to lose.
import stainless.lang._

object Evaluation {
  // expect: proved
  def literals = {
    -1.abs == 1 && 0x80000000 == Int.MinValue && 0xFFFFFFFF == -1 && '\u0041' == 'A' &&
    0xFFFFFFFFL == 4294967295L && 1_000 == 1000
  }.holds

  // expect: proved
  def precedence = {
    (1 max 2 + 3) == 5 && (1 << 33) == 2 && (1L << 33) == 8589934592L && (-8 >>> 28) == 15 &&
    (1 + 2 << 3) == 24 && (6 & 3 | 8 ^ 1) == 11
  }.holds

  // expect: proved
  def connectives = {
    (false ==> false ==> false) == false && (!true == false) && (true || false && false) &&
    (true | false & false)
  }.holds

  // expect: proved
  def minusStartsAStatement(a: BigInt, b: BigInt) = { val c = a
    -b
    c == a }.holds

  // expect: proved
  def minusContinuesALine(a: BigInt, b: BigInt) = { val c = a -
    b
    c == a - b }.holds

  // expect: proved
  def noLinesInParentheses(a: BigInt, b: BigInt) = { val c = (a
    - b)
    c == a - b }.holds

  // expect: proved
  def escapes = {
    "a\n" != "a\\n" && """a\n""" == "a\\n" && "\u0041" == "A" && '\'' == 39 && "\t" != "t"
  }.holds

  // expect: proved
  def stablePatterns(x: Int) = {
    val Y = 3; val y = 4
    (x match { case Y => 1; case `y` => 2; case y => 3 }) == (if (x == 3) 1 else if (x == 4) 2 else 3)
  }.holds

  // expect: proved
  def conversions = {
    300.toByte == 44 && (-1).toChar.toInt == 65535 && 'a' + 1 == 98 &&
    BigInt("4294967297").toInt == 1 && 255.toByte >>> 1 == Int.MaxValue && -7 / 2 == -3 &&
    -7 % 2 == -1 && (BigInt(-7) mod 2) == 1
  }.holds

  // expect: refuted
  def leastOverMinusOne(x: Int) = x / -1

  // expect: refuted
  def leastNegated(x: Int) = -x

  // expect: refuted
  def leastAbsolute(x: Int) = x.abs

  // expect: refuted
  def leastByTheLibrary(x: Int) = { stainless.math.abs(x) >= 0 }.holds

  // expect: refuted
  def widenedToLong(x: Int): Long = x * 2

  // expect: refuted
  def widenedInABranch(x: Int): BigInt = if (x > 0) x + 1 else x

  // expect: refuted
  def widenedLiterals: BigInt = 2147483647 + 1

  // expect: refuted
  def widenedNegation: Long = -(-2147483648)

  // expect: refuted
  def widenedOperand(x: BigInt) = x + (2147483647 + 1)

  def f(x: Int) = 1; def f(x: Long) = 2; def f(x: BigInt) = 3

  def g(x: Long) = 2; def g(x: BigInt) = 3

  // expect: proved
  def overloads = { f(1) == 1 && f('a') == 1 && f(1L) == 2 && g(1) == 2 && f(BigInt(1)) == 3 }.holds

  def h(a: BigInt, b: BigInt = 5, c: BigInt = 7) = a * 100 + b * 10 + c

  // expect: proved
  def namedArguments = {
    h(c = 1, a = 2) == 251 && h(1, c = 2) == 152 && h(b = 0, c = 0, a = 1) == 100
  }.holds

  // expect: refuted
  def strictAnd(x: BigInt) = x != 0 & 10 / x > 0

  // expect: refuted
  def cast(o: Option[BigInt]) = o.asInstanceOf[Some[BigInt]].v

  // expect: refuted
  def patternValue(o: Option[BigInt]) = { val Some(x) = o; true }.holds

  // expect: refuted
  def guards(x: BigInt) = x match { case y if y > 0 => 1; case y if y < 0 => 2 }

  // expect: refuted
  def inALambda(x: BigInt) = { val f = (y: BigInt) => { assert(x > 0); y }; x > 0 }.holds

  // expect: refuted
  def localPrecondition(x: BigInt) = { def g(): Boolean = { require(x > 0); true }; x > 0 }.holds

  // expect: refuted
  def hoisted(x: BigInt): BigInt = { g(); assert(x != 0); def g(): BigInt = 10 / x; x }

  // expect: refuted
  def discardedLemma(x: BigInt): Unit = { x > 0 }.holds

  // expect: refuted
  def assertionInATuple(x: BigInt) = { (assert(x > 0), 1); true }.holds

  // expect: refuted
  def discardedTuple(x: BigInt) = { ((), 10 / x); true }.holds

  // expect: refuted
  def unusedValue(x: BigInt) = { val _ = 10 / x; true }.holds

  // expect: refuted
  def certainTypeTest(x: BigInt) = { Some(10 / x).isInstanceOf[Some[BigInt]] }.holds

  // expect: refuted
  def unreadSubject(x: BigInt) = (10 / x, 1) match { case _ => true }

  // expect: refuted
  def ghostCode(x: BigInt) = ghost { assert(x > 0) }

  // expect: refuted
  def measure(x: BigInt): BigInt = { decreases(10 / x); x }

  // expect: refuted
  def beforeThePrecondition(x: BigInt): BigInt = { val y = 10 / x; require(x != 0); y }

  // expect: refuted
  def beforeThePreconditionOfAHole(x: BigInt): BigInt = { val y = 10 / x; require(x != 0); ??? }

  // expect: refuted
  def ownAssert(x: BigInt) = { def assert(b: Boolean): Unit = (); assert(x > 0); x > 0 }.holds

  // expect: refuted
  def lazyValue(x: BigInt) = { lazy val z = 10 / x; if (x >= 0) z else BigInt(0) }

  // expect: refuted
  def uncalledLoop(x: BigInt): BigInt = { def lp(y: BigInt): BigInt = lp(y); 1 }
}
