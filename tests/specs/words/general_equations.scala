import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object GeneralEquations {
  // expect: proved
  def cancelLeft[T](a: List[T], b: List[T], c: List[T]): Boolean = { (a ++ b == a ++ c) == (b == c) }.holds

  // expect: proved
  def cancelRight[T](a: List[T], b: List[T], c: List[T]): Boolean = { (a ++ c == b ++ c) == (a == b) }.holds

  // expect: proved
  def cutAtOneLength[T](a: List[T], b: List[T], c: List[T], d: List[T]): Boolean = {
    require(a ++ b == c ++ d && a.length == c.length)
    a == c && b == d
  }.holds

  // expect: refuted
  def cutAnywhere[T](a: List[T], b: List[T], c: List[T], d: List[T]): Boolean = {
    require(a ++ b == c ++ d)
    a == c
  }.holds

  // expect: refuted
  def appendCommutes[T](a: List[T], b: List[T]): Boolean = { a ++ b == b ++ a }.holds

  // expect: refuted
  def onlyEqualListsCommute[T](a: List[T], b: List[T]): Boolean = {
    require(a ++ b == b ++ a && a.length > 10 && b.length > 20)
    a == b
  }.holds

  // True, and needs an induction on lengths.
  // expect: not-refuted
  def powersCommute[T](a: List[T], b: List[T]): Boolean = {
    require(a ++ a ++ b == b ++ a ++ a)
    a ++ b == b ++ a
  }.holds

  // expect: proved
  def headOfAppend[T](a: List[T], b: List[T]): Boolean = {
    require(a.nonEmpty)
    (a ++ b).head == a.head && (a ++ b).tail == a.tail ++ b && (b ++ a).last == a.last
  }.holds

  // expect: proved
  def mirroredHalves[T](a: List[T], b: List[T]): Boolean = {
    require(a.length == b.length)
    ((a ++ b).reverse == a ++ b) == (b == a.reverse)
  }.holds

  def sum(xs: List[BigInt]): BigInt = xs match {
    case Nil() => BigInt(0)
    case Cons(x, rest) => x + sum(rest)
  }

  // expect: proved
  def sumOfAppend(a: List[BigInt], b: List[BigInt]): Boolean = {
    (a.isEmpty || sumOfAppend(a.tail, b)) && sum(a ++ b) == sum(a) + sum(b)
  }.holds

  // expect: proved
  def sumOfReverse(a: List[BigInt]): Boolean = {
    (a.isEmpty || (sumOfReverse(a.tail) && sumOfAppend(a.tail.reverse, List(a.head)))) &&
    sum(a.reverse) == sum(a)
  }.holds

  def twice[T](x: List[T]): List[T] = x ++ x
  def times32[T](x: List[T]): List[T] = twice(twice(twice(twice(twice(x)))))

  // Its word would have 2^30 symbols.
  // expect: proved
  def doublingIsNotSpelledOut[T](x: List[T]): Boolean = {
    times32(times32(times32(times32(times32(times32(x)))))).length >= x.length
  }.holds
}
