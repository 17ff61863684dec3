import stainless.lang._
import stainless.collection._

// Lists with one content and one length can differ only in the order of their elements.
object Rearrangements {
  // expect: refuted
  def atMostThree(a: List[BigInt], b: List[BigInt], c: List[BigInt], d: List[BigInt]): Boolean = {
    require(a.content == b.content && b.content == c.content && c.content == d.content)
    require(a.length == b.length && b.length == c.length && c.length == d.length)
    a == b || a == c || a == d || b == c || b == d || c == d
  }.holds

  // expect: refuted
  def atMostFour[T](a: List[T], b: List[T], c: List[T], d: List[T], e: List[T]): Boolean = {
    require(a.content == b.content && b.content == c.content && c.content == d.content && d.content == e.content)
    require(a.length == b.length && b.length == c.length && c.length == d.length && d.length == e.length)
    a == b || a == c || a == d || a == e || b == c || b == d || b == e || c == d || c == e || d == e
  }.holds

  // expect: proved
  def oneElementHasOneOrder(a: List[BigInt], b: List[BigInt]): Boolean = {
    require(a.content == b.content && a.length == b.length && a.content.size <= 1)
    a == b
  }.holds

  // expect: proved
  def twoElementsHaveTwoOrders(a: List[BigInt], b: List[BigInt], c: List[BigInt]): Boolean = {
    require(a.content == b.content && b.content == c.content)
    require(a.length == 2 && b.length == 2 && c.length == 2)
    a == b || a == c || b == c
  }.holds
}
