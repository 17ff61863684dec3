import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object Disequations {
  def commutes(x: List[Char]): Boolean = 'a' :: 'b' :: x == (x :+ 'a' :+ 'b')

  // expect: proved
  def onePeriodicWordPerLength(x: List[Char], y: List[Char]): Boolean = {
    require(commutes(x) && 'a' :: 'b' :: 'a' :: 'b' :: y == (y :+ 'a' :+ 'b' :+ 'a' :+ 'b'))
    (x.length == y.length) ==> (x == y)
  }.holds

  // expect: proved
  def shiftedPeriods(x: List[Char], y: List[Char]): Boolean = {
    require(commutes(x) && 'b' :: 'a' :: y == (y :+ 'b' :+ 'a') && x.length == y.length)
    (x :+ 'a') == 'a' :: y && x.reverse == y
  }.holds

  // expect: proved
  def equalAtAnyLength(x: List[Char], y: List[Char]): Boolean = {
    require(commutes(x) && commutes(y) && x.length == y.length && x.length > BigInt("1000000000000"))
    x == y
  }.holds

  // Periods 2 and 3 leave one letter, but only from length 4 on.
  // expect: proved
  def fineAndWilf[T](a: T, b: T, c: T, d: T, e: T, f: T, g: T, h: T, i: T, j: T, x: List[T]) = {
    require(a :: b :: x == (x :+ c :+ d) && e :: f :: g :: x == (x :+ h :+ i :+ j))
    x.length < 4 || a == b
  }.holds

  // expect: refuted
  def fineAndWilfIsSharp[T](a: T, b: T, c: T, d: T, e: T, f: T, g: T, h: T, i: T, j: T, x: List[T]) = {
    require(a :: b :: x == (x :+ c :+ d) && e :: f :: g :: x == (x :+ h :+ i :+ j))
    x.length < 3 || a == b
  }.holds

  // expect: proved
  def shortListsArePalindromes[T](x: List[T]): Boolean = { x.length > 1 || x == x.reverse }.holds

  // expect: refuted
  def palindromesOfOneLengthAgree[T](x: List[T], y: List[T]): Boolean = {
    require(x == x.reverse && y == y.reverse && x.length == 5000 && y.length == 5000)
    x == y
  }.holds

  // expect: proved
  def palindromeEnds[T](x: List[T]): Boolean = {
    require(x.nonEmpty && x == x.reverse)
    x.head == x.last
  }.holds

  // expect: refuted
  def firstIsLast[T](x: List[T]): Boolean = {
    require(x.nonEmpty)
    x.head == x.last
  }.holds

  // expect: proved
  def reverseIsInjective[T](x: List[T], y: List[T]): Boolean = { (x.reverse == y.reverse) == (x == y) }.holds

  // The one element of x must be a letter that the lemma does not mention.
  // expect: refuted
  def singletonsCommuteWithA(x: List[Char]): Boolean = { x.length != 1 || 'a' :: x == (x :+ 'a') }.holds

  @extern def weight(x: List[Char]): BigInt = ???

  // expect: proved
  def equalWordsAreEqualArguments(x: List[Char]): Boolean = {
    require('a' :: x == (x :+ 'a'))
    weight(x) == weight(x.reverse)
  }.holds

  // expect: refuted
  def otherWordsAreNot(x: List[Char]): Boolean = {
    require(commutes(x))
    weight(x) == weight(x.reverse)
  }.holds
}
