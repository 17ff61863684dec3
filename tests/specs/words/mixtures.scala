import stainless.lang._
import stainless.collection._
import stainless.annotation._
import consequent._

object Mixtures {
  // expect: proved
  def backIsASuffix[T](a: List[T], b: List[T], c: List[T]): Boolean = {
    b.isSuffixOf(a ++ b) && (b ++ c).isSuffixOf(a ++ b ++ c) && c.isSuffixOf((a ++ c).commonSuffix(b ++ c))
  }.holds

  // expect: refuted
  def frontIsASuffix[T](a: List[T], b: List[T]): Boolean = { a.isSuffixOf(a ++ b) }.holds

  // expect: proved
  def suffixesGrowTogether[T](a: List[T], b: List[T], x: T, y: T): Boolean = {
    (a :+ x).isSuffixOf(b :+ y) == (x == y && a.isSuffixOf(b))
  }.holds

  // expect: proved
  def suffixesShareTheirLast[T](a: List[T], b: List[T]): Boolean = {
    require(a.nonEmpty && a.isSuffixOf(b))
    a.last == b.last
  }.holds

  // expect: refuted
  def reverseKeepsSuffixes[T](a: List[T], b: List[T]): Boolean = {
    require(a.isSuffixOf(b))
    a.reverse.isSuffixOf(b.reverse)
  }.holds

  // expect: proved
  def lastIsAnElement[T](a: List[T]): Boolean = { a.isEmpty || a.contains(a.last) }.holds

  // expect: proved
  def suffixOfReverse[T](a: List[T], b: List[T]): Boolean = {
    require(a.isSuffixOf(b.reverse))
    a.content.subsetOf(b.content)
  }.holds

  // expect: proved
  def tailOfAppend[T](a: List[T], b: List[T]): Boolean = {
    require(a.nonEmpty)
    b.content.subsetOf((a ++ b).tail.content)
  }.holds

  // expect: refuted
  def tailOfAppendKeepsAll[T](a: List[T], b: List[T]): Boolean = {
    require(a.nonEmpty)
    a.content.subsetOf((a ++ b).tail.content)
  }.holds

  // expect: refuted
  def palindromesHoldLittle(a: List[BigInt]): Boolean = {
    require(a == a.reverse && a.contains(BigInt(701)) && a.contains(BigInt(802)))
    !a.contains(BigInt(903))
  }.holds

  // expect: proved
  def shortPalindromesDo[T](a: List[T]): Boolean = {
    require(a == a.reverse && a.length <= 4)
    a.content.size <= 2
  }.holds

  // expect: proved
  def aPeriodHoldsItsRoot[T](x: T, y: T, a: List[T]): Boolean = {
    require(x :: a == (a :+ x) && a.contains(y))
    x == y
  }.holds

  // expect: refuted
  def longPeriodWithContent(a: List[Char]): Boolean = {
    require('a' :: 'b' :: a == (a :+ 'b' :+ 'a') && a.contains('b'))
    a.length != 3001
  }.holds

  case class Queue(front: List[BigInt], back: List[BigInt]) {
    require(front.nonEmpty || back.isEmpty)
    def toList: List[BigInt] = front ++ back.reverse
  }

  // expect: proved
  def pop(q: Queue): Queue = {
    require(q.toList.nonEmpty)
    if (q.front.tail.isEmpty) Queue(q.back.reverse, Nil()) else Queue(q.front.tail, q.back)
  }.ensuring(r => r.toList == q.toList.tail && r.toList.content.subsetOf(q.toList.content))

  // expect: refuted
  def popWithoutTurning(q: Queue): Queue = {
    require(q.toList.nonEmpty)
    if (q.front.tail.isEmpty) Queue(q.back, Nil()) else Queue(q.front.tail, q.back)
  }.ensuring(r => r.toList.content.subsetOf(q.toList.content) && r.toList == q.toList.tail)
}
