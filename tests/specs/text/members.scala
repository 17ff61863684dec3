import stainless.annotation._
import stainless.collection._
import stainless.lang._
import stainless.math.wrapping

object StringMembers {
  // expect: proved
  def halvesJoin(s: String, i: Int): Boolean = {
    require(0 <= i && i <= s.length)
    s.substring(0, i) + s.substring(i) == s
  }.holds

  // expect: refuted
  def pastTheEnd(s: String): String = s.substring(1)

  // expect: proved
  def prefixComesBack(a: String, b: String): Boolean = { (a + b).startsWith(a) && (a + b).endsWith(b) }.holds

  // expect: proved
  def strips(name: String): Boolean = { ("id:" + name).drop(3) == name }.holds

  // expect: proved
  def lengthIsNatural(s: String): Boolean = { s.length >= 0 && s.isEmpty == (s.length() == 0) }.holds

  // expect: proved
  def pairsSplit: Boolean = { "😀".charAt(0) == '\ud83d' && "😀".take(1) + "😀".drop(1) == "😀" }.holds

  // expect: refuted
  def noSuchWord(s: String): Boolean = { s + "lo" != "hel" + s.drop(3) + "lo" || s.length != 5 }.holds

  // expect: refuted
  def keysMeet(m: Map[String, BigInt], a: String): Boolean = {
    require(m.contains("user7") && m("user7") == 1)
    m.updated("user" + a, 2)("user7") == 1
  }.holds

  // expect: proved
  def oneUnit(a: String, b: String): Boolean = {
    require(a.length == 1 && b.length == 1 && a(0) == b(0))
    a == b
  }.holds
}

object Interpolation {
  // expect: proved
  def splices(name: String, n: BigInt): Boolean = { s"<$name:${n + 1}>" == "<" + name + ":" + (n + 1).toString + ">" }.holds

  // expect: proved
  def escapes: Boolean = { s"$$\t$"${"}"}" == "$\t\"}" && raw"\n${1}" == "\\n1" && s"""a"b${'c'}""" == "a\"bc" }.holds

  // expect: refuted
  def spliceCanFail(n: BigInt): String = s"${10 / n}"

  // expect: unsupported
  def formatted(n: Int): String = f"$n%3d"
}

object ToString {
  enum Colour { case Red, Green }
  case class Point(x: Int, colour: Colour)
  sealed trait Shape
  case class Dot() extends Shape
  case class Named(name: String) extends Shape { override def toString = name }

  // expect: proved
  def asOnTheJvm: Boolean = {
    (-120).toString == "-120" && Point(7, Colour.Green).toString == "Point(7,Green)" && "" + (true, 'c', ()) == "(true,c,())"
  }.holds

  // expect: proved
  def runsOverrides(s: String): Boolean = { (Named(s): Shape).toString == s && (Dot(): Shape).toString == "Dot()" }.holds

  // expect: proved
  def numbersDiffer(a: BigInt, b: BigInt): Boolean = { require(a.toString == b.toString); a == b }.holds

  // expect: refuted
  def neverThat(n: BigInt): Boolean = { s"#$n" != "#42" }.holds

  def shown[T](x: T): String = x.toString

  // expect: proved
  def isAFunction[T](a: T, b: T): Boolean = { require(a == b); shown(a) == shown(b) }.holds

  // expect: not-proved
  def knowsTheType: Boolean = { shown('a') == shown(97) }.holds

  // expect: not-refuted
  def inventsNothing: Boolean = { shown(97) == "97" }.holds

  // expect: unsupported
  def unordered(s: Set[Int]): String = s.toString
}

object Failing {
  // expect: proved
  def guarded(n: BigInt): BigInt = {
    require(n != 0)
    if (n == 0) throw new IllegalArgumentException(s"$n") else 10 / n
  }

  // expect: refuted
  def reached(xs: List[Int]): Int = xs match {
    case Cons(x, _) => x
    case Nil() => throw new NoSuchElementException
  }

  // expect: proved
  def wraps(a: Int): Boolean = { wrapping(a + 1) > a || a == Int.MaxValue }.holds

  // expect: refuted
  def stillDivides(a: Int, b: Int): Int = wrapping(a / b)

  // expect: proved
  @wrapping def hash(a: Int, b: Int): Int = 31 * a - b

  // expect: proved
  def powers(n: BigInt): Boolean = { n.pow(2) == n * n && BigInt(12).gcd(-18) == 6 }.holds
}
